package dev.sonde.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.model.compute.Seed;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Tag("system")
class SoakTest {
  @Test
  @Timeout(500)
  void mishapsAtRandomMomentsSpoilLoseAndRepeatNothing() throws Exception {
    Soak soak = Soak.of(240, Soak.CYCLE.size(), new Seed(1));

    assertThat(soak.succeeded()).as(soak.toString()).isEqualTo(240);
    assertThat(soak.mishaps()).containsOnlyKeys(SoakMishaps.Kind.values());
    assertThat(List.of((long) soak.stops(), soak.wrong(), soak.lost(), soak.repeated()))
        .as(soak.toString())
        .containsOnly(0L);
  }
}
