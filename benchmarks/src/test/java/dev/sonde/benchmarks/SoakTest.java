package dev.sonde.benchmarks;
import org.junit.jupiter.api.Timeout;
import dev.sonde.model.sampling.Seed;
import org.junit.jupiter.api.Test;
import java.util.List;
import static org.assertj.core.api.Assertions.assertThat;

class SoakTest {
  @Test
  @Timeout(400)
  void killsAtRandomMomentsLoseAndRepeatNothing() throws Exception {
    Soak soak = Soak.of(120, 8, new Seed(1));

    assertThat(soak.succeeded()).isEqualTo(120);
    assertThat(soak.workerKills()).isPositive();
    assertThat(List.of(soak.lost(), soak.foreign(), soak.repeated())).as(soak.toString()).containsOnly(0L);
  }
}
