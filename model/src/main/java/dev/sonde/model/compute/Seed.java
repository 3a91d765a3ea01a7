package dev.sonde.model.compute;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/** Names a stream of random numbers. Branches are independent, whatever order they are used in. */
public record Seed(long value) {
  public Seed branch(long index) {
    long mixed = RandomSource.SPLIT_MIX_64.create(value).nextLong();
    return new Seed(RandomSource.SPLIT_MIX_64.create(mixed + index).nextLong());
  }

  public Seed branch(String label) {
    return branch(label.hashCode());
  }

  public UniformRandomProvider rng() {
    return RandomSource.XO_SHI_RO_256_PP.create(value);
  }
}
