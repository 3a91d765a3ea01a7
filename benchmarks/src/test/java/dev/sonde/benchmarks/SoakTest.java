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
  @Timeout(400)
  void killsAtRandomMomentsLoseAndRepeatNothing() throws Exception {
    Soak soak = Soak.of(120, 8, new Seed(1));

    assertThat(soak.succeeded()).isEqualTo(120);
    assertThat(soak.workerKills()).isPositive();
    assertThat(List.of(soak.lost(), soak.foreign(), soak.repeated()))
        .as(soak.toString())
        .containsOnly(0L);
  }
}
