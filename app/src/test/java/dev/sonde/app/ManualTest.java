package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.config.reader.StudyFile;
import dev.sonde.config.table.Table;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(400)
class ManualTest {
  /** What a page's excerpt leaves out. */
  private static final String REST =
      """
      name = excerpt, budget.runs = 20
      inputs = [{ name = strickler, range = [10, 60] }, { name = bed, range = [45, 54.5] }, { name = flow, range = [300, 3500] }]
      outputs = [{ name = level }, { name = velocity }%s]
      %s
      """;

  @TempDir Path scratch;

  @Test
  @Tag("system")
  void theTutorialRunsAsItIsWritten() throws Exception {
    Path bin = Files.createDirectory(scratch.resolve("bin"));
    Files.writeString(
            bin.resolve("sonde"),
            Cli.command(List.of()).command().stream()
                .collect(Collectors.joining("' '", "#!/bin/sh\nexec '", "' \"$@\"\n")))
        .toFile()
        .setExecutable(true);
    ProcessBuilder shell =
        new ProcessBuilder(
                "sh",
                "-ec",
                String.join("", blocks(Needs.PROJECT.resolve("docs/tutorial.md"), "sh")))
            .directory(scratch.toFile())
            .redirectErrorStream(true);
    shell.environment().merge("PATH", bin.toString(), (path, own) -> own + ":" + path);

    Process tutorial = shell.start();
    String printed = new String(tutorial.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

    assertThat(tutorial.waitFor()).as(printed).isZero();
    // By the tutorial's own formula.
    assertThat(Table.read(scratch.resolve("predicted.csv")).numbers("loss_mean")[0])
        .isCloseTo(56.76, within(0.5));
    assertThat(Table.read(scratch.resolve("ranges.csv")).numbers("lower")[0])
        .isCloseTo(42.6, within(3.0));
    assertThat(scratch.resolve("pipe.sonde/report.html")).isNotEmptyFile();
  }

  @Test
  void everyStudyInTheManualAndTheExamplesLoads() throws IOException {
    for (String file :
        List.of(
            "flood/flood.sh",
            "dakota/driver.sh",
            "pest/well.sh",
            "pest/well.tpl",
            "pest/well.ins")) {
      Files.copy(
          Needs.PROJECT.resolve("examples").resolve(file),
          scratch.resolve(Path.of(file).getFileName()));
    }
    Files.copy(scratch.resolve("flood.sh"), scratch.resolve("solve.sh"));
    for (String file : List.of("mesh.dat", "tables", "deck.tpl", "survey.txt")) {
      Files.writeString(scratch.resolve(file), "1 2 3\n");
    }
    Files.writeString(
        scratch.resolve("gaugings.csv"), "flow,level,velocity\n1000,52,1.4\n1200,52.5,1.5\n");
    int loaded = 0;

    for (Path page : files("docs", ".md")) {
      for (String excerpt : blocks(page, "hocon")) {
        Path study =
            Files.writeString(
                scratch.resolve(page.getFileName() + ".conf"),
                REST.formatted(
                        excerpt.contains("output = depth")
                            ? ", { name = depth, field = true }"
                            : "",
                        excerpt.contains("simulator") ? "" : "simulator.command = ./flood.sh")
                    + excerpt);
        // With no slots, a program that this machine lacks is no obstacle.
        assertThat(
                StudyFile.read(
                        study, excerpt.contains("slurm") ? List.of("simulator.slots=0") : List.of())
                    .name())
            .isNotEmpty();
        loaded++;
      }
    }
    for (Path study : files("examples", ".conf")) {
      assertThat(StudyFile.read(study, List.of("simulator.slots=0")).budget().runs()).isPositive();
    }
    assertThat(loaded).isGreaterThan(10);
  }

  @Test
  void everyLinkLeadsToAPageAndAHeading() throws IOException {
    for (Path page :
        Stream.concat(files("docs", ".md").stream(), Stream.of(Needs.PROJECT.resolve("README.md")))
            .toList()) {
      Matcher link =
          Pattern.compile("]\\((?!http)([^)#]*)#?([^)]*)\\)").matcher(Files.readString(page));
      while (link.find()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertThat(target).as(page + ": " + link.group()).exists();
        if (!link.group(2).isEmpty()) {
          assertThat(
                  Files.readAllLines(target).stream()
                      .filter(line -> line.startsWith("#"))
                      .map(
                          line ->
                              line.replaceFirst("#+ ", "")
                                  .toLowerCase(Locale.ROOT)
                                  .replaceAll("[^\\p{L}\\d -]", "")
                                  .replace(' ', '-')))
              .as(page + ": " + link.group())
              .contains(link.group(2));
        }
      }
    }
  }

  private static List<String> blocks(Path page, String language) throws IOException {
    return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```")
        .matcher(Files.readString(page))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  private static List<Path> files(String folder, String ending) throws IOException {
    try (Stream<Path> files = Files.walk(Needs.PROJECT.resolve(folder), 2)) {
      return files
          .filter(file -> file.toString().endsWith(ending) && !file.toString().contains(".sonde"))
          .toList();
    }
  }
}
