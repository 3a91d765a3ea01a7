package dev.sonde.config.reader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.config.study.Study;
import dev.sonde.model.BadInputException;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.space.Input;
import dev.sonde.simulators.pest.InstructionFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyFileTest {
  private static final String STUDY =
      """
      name = river
      inputs = [
        { name = bed, range = [45, 55] }
        { name = flow, range = [300, 3500], scale = log }
      ]
      outputs = [{ name = level, transform = log }]
      simulator { command = "echo {bed} {flow}", timeout = 1.5 hours }
      budget { runs = 60 }
      """;

  @TempDir Path folder;

  @Test
  void allErrorsComeAtOnceWithFileLineKeyAndRemedy() {
    String wrong =
        STUDY
                .replace("[45, 55]", "[55, 45]")
                .replace("scale", "scael")
                .replace("1.5 hours", "600")
                .replace("{flow}", "{flwo}")
            + "gaol { }\n";
    String file = folder.resolve("study.conf").toString();
    assertThat(
            catchThrowableOfType(BadInputException.class, () -> read(wrong)).getMessage().lines())
        .containsExactly(
            file + ":3: inputs.bed.range has min 55 above max 45; swap them.",
            file + ":4: inputs.flow.scael is not a known key; did you mean scale?",
            file + ":7: simulator.command has {flwo}, which is not an input; did you mean flow?",
            file
                + ":7: simulator.timeout is 600; give a time with its unit, such as 90 seconds, 10 minutes, 8 hours or 3 days.",
            file + ":9: gaol is not a known key; did you mean goal?");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      budget.runs=100001                | from 0 to 100000
      budget.runs=2.5                   | whole number
      budget.runs=null                  | budget.runs is missing
      simulator.slots=4097              | from 0 to 4096
      simulator.command=./absent.sh     | there is no file
      simulator.command=echo {bed} > f  | script
      simulator.files=[absent]          | does not exist
      goal.criterion=imes               | did you mean imse?
      emulator.length-scales=[1]        | each of the 2 inputs
      inputs.flow.range=[0, 1]          | no logarithm
      inputs.bed.range=[1,5, 2,5]       | decimal points
      inputs.bed.name=flow              | a second time
      inputs.bed.name=status            | sonde uses itself
      inputs.bde.scale=log              | did you mean bed?
      inputs.bed.distribution={type=normal, mean=5, sd=1} | no probability
      name=../up                        | no slashes
      budget.runs                       | needs a key and a value
      """)
  void aBadValueIsNamed(String override, String message) {
    assertThatThrownBy(() -> read(STUDY, override))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      type=uniform                       | 50
      type=normal, mean=48, sd=0.1       | 48
      type=lognormal, mu=3.9, sigma=0.01 | 49.40245
      type=lognormal, mean=50, sd=0.5    | 49.99750
      type=triangular, mode=45           | 47.92893
      type=beta, alpha=2, beta=1         | 52.07107
      type=gumbel, location=48, scale=0.3| 48.10995
      """)
  void eachDistributionHasItsKnownMedian(String keys, double median) throws IOException {
    Input bed = read(STUDY, "inputs.bed.distribution={" + keys + "}").space().inputs().get(0);
    assertThat(bed.fromUnit(bed.unitQuantile(0.5))).isCloseTo(median, within(1e-5));
  }

  @Test
  void aStudySavedOnWindowsReadsLikeACleanOne() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("windows.conf"),
            "\uFEFF" + STUDY.replace("\n", "\r\n"),
            StandardCharsets.UTF_16LE);
    Study study = StudyFile.read(file, List.of());
    assertThat(study.text().json()).isEqualTo(read(STUDY).text().json());
    assertThat(study.program().orElseThrow().timeout()).hasValue(Duration.ofMinutes(90));
    assertThat(study.outputs().get(0).emulator().transform()).hasValue(OutputTransform.LOG);
  }

  @Test
  void aStoredStudyOpensWithoutItsFilesAndKnowsWhatChanged() throws IOException {
    Path mesh = Files.writeString(folder.resolve("mesh"), "");
    Files.writeString(folder.resolve("files.conf"), "simulator.files = mesh");
    Study first = read(STUDY + "include \"files.conf\"");
    Study second =
        read(STUDY + "include \"files.conf\"", "budget.runs=80", "inputs.bed.range=[40, 55]");
    Files.delete(mesh);

    Study stored = StudyFile.stored(first.text().json(), folder, Optional.empty());
    assertThat(stored.emulatorKey())
        .isEqualTo(first.emulatorKey())
        .isNotEqualTo(second.emulatorKey());
    assertThat(second.text().changesSince(stored.text()))
        .map(Object::toString)
        .containsExactly("budget.runs from 60 to 80", "inputs.bed.range from [45,55] to [40,55]");
  }

  @Test
  void aMangledStudyIsReadOrRefusedInWords() throws IOException {
    Random random = new Random(1);
    String junk = "{}[]\"=:,.$#\n -0e9x\\";
    int refused = 0;
    for (int i = 0; i < 2000; i++) {
      StringBuilder text = new StringBuilder(STUDY);
      int at = random.nextInt(text.length());
      text.replace(
          at, at + random.nextInt(6), String.valueOf(junk.charAt(random.nextInt(junk.length()))));
      try {
        read(text.toString());
      } catch (BadInputException e) {
        assertThat(e).hasMessageMatching("(?s).*study\\.conf:\\d+: .*");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(1000);
  }

  @Test
  void aJavaStudyIsRefusedByLineWithItsOtherErrors() {
    String wrong =
        STUDY
            .replace("transform = log", "field = true")
            .replaceFirst("simulator .*", "simulator.slots = 0")
            .replace("60", "-1");
    assertThat(
            catchThrowableOfType(
                    BadInputException.class, () -> StudyFile.inProcess(wrong, List.of()))
                .getMessage()
                .lines())
        .containsExactly(
            "the study:6: outputs.level is a field, which a Java simulator cannot give; make the simulator a command.",
            "the study:7: simulator.slots is 0, so nothing would run; raise it.",
            "the study:8: budget.runs is -1; give a whole number from 0 to 100000.");
    assertThatThrownBy(() -> StudyFile.inProcess(STUDY + "simulator.type = slurm", List.of()))
        .hasMessage(
            "the study:9: simulator.type is set, but the simulator is the Java function; remove that key.");
  }

  @Test
  void aJavaStudyHasItsSlotsWhenItIsStored() {
    Study study =
        StudyFile.inProcess(STUDY.replaceFirst("simulator .*", ""), List.of("simulator.slots=6"));
    Study stored = StudyFile.stored(study.text().json(), folder, Optional.empty());

    assertThat(study.simulation()).isEqualTo(stored.simulation());

    assertThatThrownBy(() -> read(study.text().hocon()))
        .hasMessageContaining("only a Java program");
  }

  @Test
  void aTemplateMayBeTheProgramInAnySpellingButNeverAFieldsFile() throws IOException {
    Files.writeString(folder.resolve("run.tpl"), "echo {bed} {flow}");
    String study =
        STUDY + "simulator { templates = [{ from = run.tpl, to = ./run.sh }], command = run.sh }";

    assertThat(read(study).program()).isPresent();
    assertThatThrownBy(() -> read(study, "outputs.level={field=true, file=run.sh}"))
        .hasMessageContaining("gets run.sh as an input, so results cannot be read from it");
  }

  @Test
  void aMirrorMovesTheFilesAndNothingElseThatStartsWithASlash() throws IOException {
    Path file = Files.writeString(folder.resolve("out.ins"), "pif @\nl1 !level!\n");
    Study study =
        read(
            STUDY,
            "simulator.instructions=[{from=\"%s\", read=out, delimiters=\"/\"}]".formatted(file));

    Study mirrored =
        StudyFile.mirrored(
            study.text().json(), Path.of("/mirror"), folder, study.measurements().json());

    assertThat(mirrored.program().orElseThrow().formats().instructions())
        .containsExactly(
            new InstructionFile(
                Path.of("/mirror" + file), "out", Optional.empty(), Optional.of("/")));
  }

  private Study read(String text, String... overrides) throws IOException {
    return StudyFile.read(
        Files.writeString(folder.resolve("study.conf"), text), List.of(overrides));
  }
}
