package dev.sonde.app.cli;

import dev.sonde.app.terminal.InterruptHandler;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.reader.StudyFile;
import dev.sonde.config.study.RangeNotes;
import dev.sonde.config.study.Study;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.RunText;
import dev.sonde.engine.resume.ImportedRuns;
import dev.sonde.engine.resume.SimulatorFiles;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.goals.plugin.GoalPlugins;
import dev.sonde.model.BadInputException;
import dev.sonde.model.fields.FieldMask;
import dev.sonde.model.fields.FieldSettings;
import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.Simulator;
import dev.sonde.simulators.pest.InstructionFile;
import dev.sonde.simulators.slurm.SlurmSettings;
import dev.sonde.simulators.text.FieldMismatchText;
import dev.sonde.simulators.text.NumberText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    header = "Validates a study file, and can try one run.",
    description = "Reports every error at once, with its line. No study folder is touched.")
final class CheckCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(paramLabel = "STUDY", description = "The study file.")
  Path file = Path.of("");

  @Option(
      names = "--try",
      description =
          "Makes one run at the inputs' medians, in a temporary folder, and shows what was read.")
  boolean tryRun;

  @Mixin OverrideOptions overrides = new OverrideOptions();

  CheckCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Study study = StudyFile.read(file, overrides.values);
    ImportedRuns imported = ImportedRuns.of(study, terminal::say);
    int earlier = imported.rows().size();
    CampaignPlans.checkSize(study, imported.inputs());
    SimulatorFiles.warnings(study).forEach(terminal::say);
    RangeNotes.beforeRunning(study.space()).forEach(terminal::say);
    terminal.say(
        "%s is valid: %s, %s, a budget of %s%s."
            .formatted(
                file,
                TextFormat.count(study.space().dimension(), "input"),
                TextFormat.count(study.outputs().size() + study.fields().size(), "output"),
                TextFormat.count(study.budget().runs(), "run"),
                earlier == 0 ? "" : ", " + TextFormat.count(earlier, "earlier run")));
    GoalPlugins.of(study).checkLine(study).ifPresent(terminal::say);
    if (tryRun && !tryOneRun(study)) {
      return 1;
    }
    terminal.say(
        "Next: "
            + (tryRun || study.simulation().isEmpty()
                ? Terminal.command("run", file)
                : Terminal.command("check", file, "--try")));
    return 0;
  }

  @SuppressWarnings("try") // The interrupt handler only has to be open.
  private boolean tryOneRun(Study study) throws IOException {
    if (study.simulation().isEmpty()) {
      throw new BadInputException(file + " has no simulator to try; add one, or drop --try.");
    }
    double[][] middle = new double[1][study.space().dimension()];
    Arrays.fill(middle[0], 0.5);
    Attempt attempt =
        new Attempt(
            1,
            1,
            study.runSeed(1),
            study.space().fromUnit(study.space().distribute(middle)[0]),
            // The nodes of a cluster seldom share its temporary folder.
            study.simulation().get().coupling() instanceof SlurmSettings
                ? Files.createTempDirectory(study.text().folder(), "sonde-try-")
                : Files.createTempDirectory("sonde-try-"));
    terminal.say(
        "Trying %s in %s"
            .formatted(
                TextFormat.assignments(study.space().shown(attempt.inputs())), attempt.folder()));
    Instant started = Instant.now();
    Outcome outcome;
    try (Simulator simulator = CampaignPlans.simulator(study, terminal::say);
        InterruptHandler interrupt = new InterruptHandler(() -> simulator.cancel(attempt))) {
      outcome = simulator.run(attempt).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
    if (outcome instanceof Outcome.Succeeded success) {
      Optional<String> code = CampaignPlans.failedValues(study).fault(success.outputs());
      if (code.isPresent()) {
        terminal.say("It failed: " + code.get() + ".");
        return false;
      }
      for (InstructionFile instructions :
          study.program().map(program -> program.formats().instructions()).orElse(List.of())) {
        instructions
            .cuts(attempt.folder().resolve(instructions.read()))
            .forEach(cut -> terminal.say("Warning: " + cut));
      }
      if (!success.rounded().isEmpty()) {
        terminal.say(
            "The templates had room for %s."
                .formatted(
                    success.rounded().entrySet().stream()
                        .map(input -> input.getKey() + " = " + NumberText.format(input.getValue()))
                        .collect(Collectors.joining(", "))));
      }
      terminal.say(
          "It succeeded after %s, and this was read:"
              .formatted(TextFormat.duration(Duration.between(started, Instant.now()))));
      success
          .outputs()
          .forEach(
              (name, value) -> terminal.out().println(name + " = " + NumberText.format(value)));
      boolean fieldsValid = true;
      for (Study.Field field : study.fields()) {
        fieldsValid &=
            show(field.settings(), success.fields().getOrDefault(field.name(), new double[0]));
      }
      terminal.out().flush();
      return fieldsValid;
    }
    terminal.say(
        "It failed: "
            + (outcome instanceof Outcome.Failed failure
                ? RunText.failure(failure.reason(), failure.errorOutput())
                : "it was killed"));
    return false;
  }

  private boolean show(FieldSettings field, double[] values) {
    FieldMask own = FieldMask.of(values);
    var span = Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    terminal
        .out()
        .println(
            "%s = %s from %s to %s, and %s"
                .formatted(
                    field.name(),
                    TextFormat.count(span.getCount(), "value"),
                    TextFormat.rounded(span.getMin(), 6),
                    TextFormat.rounded(span.getMax(), 6),
                    TextFormat.count(own.holes().cardinality(), "hole")));
    Optional<String> fault =
        FieldMismatchText.of(field.name(), own, FieldMask.usual(List.of(own), field.cells()));
    fault.ifPresent(why -> terminal.say("In a study it would fail: " + why + "."));
    return fault.isEmpty();
  }
}
