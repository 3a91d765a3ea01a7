package dev.sonde.simulators.slurm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.AlphaChars;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ParsersTest {
  @Property(seed = "7")
  void aLineOfSqueueRoundTrips(
      @ForAll @IntRange(max = 40_000_000) int seconds, @ForAll @AlphaChars String name) {
    Duration used = Duration.ofSeconds(seconds);
    String time =
        String.format(
            Locale.ROOT,
            "%d-%02d:%02d:%02d",
            used.toDays(),
            used.toHoursPart(),
            used.toMinutesPart(),
            used.toSecondsPart());
    assertThat(SqueueEntry.parse("12|" + name + "|RUNNING|" + time + "|None"))
        .contains(new SqueueEntry("12", name, "RUNNING", used, "None"));
  }

  @Property(seed = "7")
  void noTextBreaksAParser(
      @ForAll @Chars({'0', '9', ' ', '|', ':', '-', '.', '/', '\n', '=', 'M'}) String text) {
    assertThatCode(
            () -> {
              SqueueEntry.parse("1|a|RUNNING|" + text);
              ExitFile.parse("0\n" + text + "\nend\n");
              SbatchOptions.faults(List.of(text, "-" + text));
              SbatchOptions.clusters(List.of(text, "-" + text));
            })
        .doesNotThrowAnyException();
  }

  @Test
  void noPartOfAnExitFilePassesForTheWhole() {
    String whole = "0\n42 7 ./a b\n  3000000 ./1 2\n3000000 total\nend\n";
    assertThat(ExitFile.parse(whole).orElseThrow().files())
        .containsExactly(
            new ExitFile.Item("a b", 7, OptionalLong.of(42)),
            new ExitFile.Item("1 2", 3_000_000, OptionalLong.empty()));
    assertThat(
            IntStream.range(0, whole.length())
                .mapToObj(end -> ExitFile.parse(whole.substring(0, end))))
        .allMatch(Optional::isEmpty);
  }
}
