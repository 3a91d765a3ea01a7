package dev.sonde.app.cli;

import dev.sonde.actors.WorkerPool;
import dev.sonde.actors.cluster.coordinator.Coordinator;
import dev.sonde.app.run.OpenStudy;
import dev.sonde.app.status.FidelityText;
import dev.sonde.app.status.StudyStatus;
import dev.sonde.app.terminal.Activity;
import dev.sonde.app.terminal.LogFile;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.app.views.HtmlReport;
import dev.sonde.app.views.ViewBundle;
import dev.sonde.app.web.StudyServer;
import dev.sonde.config.reader.StudyFile;
import dev.sonde.config.study.RangeNotes;
import dev.sonde.config.study.Study;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.CampaignEvent;
import dev.sonde.engine.requests.OfflineRequests;
import dev.sonde.engine.resume.ImportedRuns;
import dev.sonde.engine.resume.SimulatorFiles;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.engine.study.SizeCheck;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.goals.plugin.GoalPlugins;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.TextFile;
import dev.sonde.store.Run;
import dev.sonde.store.StudyFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "run",
    header = "Starts a study, or goes on with it, until it is done.",
    description = {
      "Keeps every slot busy, and learns from each result as it comes in. Ctrl-C ends only sonde: the simulations go on, and the next run of the same study takes them up. To go further when it is done, raise budget.runs and run it again."
    })
final class RunCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(paramLabel = "STUDY", description = "The study file.")
  Path file = Path.of("");

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "The study folder; by default <name>.sonde, here.")
  @Nullable Path dir;

  @Mixin OverrideOptions overrides = new OverrideOptions();

  @Option(
      names = "--same-simulator",
      description =
          "Goes on although the command or a template has changed: you vouch that the results have not.")
  boolean sameSimulator;

  @Option(
      names = "--no-serve",
      description =
          "Serves no dashboard or API. With an external simulator, it only sets up the study folder.")
  boolean noServe;

  @Mixin ServeOptions serve = new ServeOptions();

  @Mixin NodeOptions node = new NodeOptions();

  RunCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  @SuppressWarnings("try") // The log and the server only have to be open.
  public Integer call() throws IOException, InterruptedException {
    Study written = StudyFile.read(file, overrides.values);
    Optional<Coordinator.Settings> cluster = node.coordinator(written);
    ImportedRuns earlier = ImportedRuns.of(written, terminal::say);
    CampaignPlans.checkSize(written, earlier.inputs());
    Path path = dir == null ? Path.of(written.name() + ".sonde") : dir;
    if (written.budget().runs() == 0 && earlier.rows().isEmpty() && !Files.exists(path)) {
      throw new BadInputException(
          file + ": budget.runs is 0 and there are no earlier runs; raise it, or add data.runs.");
    }
    try (OpenStudy open = OpenStudy.at(path, this::tell);
        LogFile log = new LogFile(open.folder().log())) {
      refuseToStrandWorkers(open, cluster.isPresent());
      Study study =
          open.admit(
              written,
              earlier,
              sameSimulator,
              TextFile.read(file)
                  + overrides.values.stream()
                      .map(value -> "\n# --set " + value.replace('\n', ' '))
                      .collect(Collectors.joining())
                  + "\n");
      SimulatorFiles.warnings(study).forEach(this::tell);
      RangeNotes.beforeRunning(study.space()).forEach(this::tell);
      if (study.isExternal() && noServe) {
        return setUp(study, open);
      }
      try (StudyServer server = noServe ? null : serve.start(open.client(), terminal)) {
        ForegroundRun foreground = new ForegroundRun(terminal, open, again());
        CampaignEvent.Ended ended =
            cluster.isPresent()
                ? foreground.coordinate(study, cluster.get())
                : foreground.run(study, WorkerPool.NONE);
        return ended.verdict() == CampaignEvent.Verdict.FAULT
            ? concludeFault(ended, open.folder())
            : conclude(ended, open.stored(), Optional.ofNullable(server));
      }
    }
  }

  private static void refuseToStrandWorkers(OpenStudy open, boolean listening) {
    long away =
        open.journal().runs().stream()
            .filter(run -> run.status() == Run.Status.RUNNING && run.isRemote())
            .count();
    if (away > 0 && !listening) {
      throw new BadInputException(
          "Workers have %s of this study. Add --listen and --credentials to take them up, or give them up with: %s"
              .formatted(
                  TextFormat.count(away, "run"), Terminal.command("stop", open.folder().path())));
    }
  }

  private int setUp(Study study, OpenStudy open) {
    new OfflineRequests(open.folder(), open.journal(), this::tell).refit(true);
    tell(new StudyStatus(open.stored(), false).text());
    terminal.say("Next:\n" + NextSteps.exchanging(open.folder().path(), study));
    return 0;
  }

  /** It reads no journal, which may be what has failed. */
  private int concludeFault(CampaignEvent.Ended ended, StudyFolder folder) {
    tell(
        "sonde cannot go on: %s\nRunning simulations continue, and no result is lost."
            .formatted(ended.reason()));
    // With the old --dir, the same command would start a new study.
    terminal.say(
        Files.exists(folder.path())
            ? "When that is mended: " + again()
            : "Move it back, or give its new place: " + again(Optional.of("NEW_PLACE")));
    return 1;
  }

  private int conclude(
      CampaignEvent.Ended ended, StoredStudy stored, Optional<StudyServer> server) {
    tell(new StudyStatus(stored, false).text());
    report(stored, server);
    terminal.say(nextSteps(ended, stored));
    return ended.verdict() == CampaignEvent.Verdict.DONE
            || ended.verdict() == CampaignEvent.Verdict.STOPPED
        ? 0
        : 1;
  }

  /** The study's own ending must not depend on it. */
  @SuppressWarnings("try") // The activity only has to be open.
  private void report(StoredStudy stored, Optional<StudyServer> server) {
    try (Activity activity = new Activity(terminal, "Writing the report")) {
      ViewBundle views = ViewBundle.of(stored, false);
      server.ifPresent(own -> own.handOver(views));
      HtmlReport.write(views, stored.folder().report());
      tell("The report is " + stored.folder().report() + ".");
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      log().warn("The report failed", e);
      tell(
          "Warning: the report could not be written (%s); try %s."
              .formatted(e, Terminal.command("report", stored.folder().path())));
    }
  }

  private String nextSteps(CampaignEvent.Ended ended, StoredStudy stored) {
    int budget = stored.study().budget().runs();
    int round = stored.study().batch().orElse(1);
    List<String> raised = new ArrayList<>();
    if (stored.made() >= budget) {
      int most =
          SizeCheck.mostRuns(CampaignPlans.of(stored.study()), stored.runs())
              - (stored.runs().size() - stored.made());
      raised.addAll(
          List.of(
              "--set",
              "budget.runs="
                  + Math.min(
                      most, budget + round * Math.max(1, Math.max(10, budget / 2) / round))));
    }
    if (FidelityText.of(stored, Optional.empty()).filter(FidelityText::isSpent).isPresent()) {
      raised.addAll(
          List.of(
              "--set",
              "budget.cost="
                  + TextFormat.rounded(1.5 * stored.study().budget().cost().orElseThrow(), 3)));
    }
    boolean spent = !raised.isEmpty();
    String more = again(raised.toArray(String[]::new));

    if (ended.verdict() == CampaignEvent.Verdict.OUTAGE) {
      return "Next: mend the simulator, try it, and go on:\n  %s\n  %s"
          .formatted(Terminal.command("check", file, "--try"), more);
    }
    String first =
        spent || ended.verdict() == CampaignEvent.Verdict.STOPPED
            ? ""
            : "   # with "
                + (ended.reason().contains("time")
                    ? "a higher budget.time"
                    : GoalPlugins.of(stored.study()).stricterTarget());
    return "Next:\n"
        + NextSteps.using(stored)
        + (stored.study().simulation().isPresent() ? "\n  " + more + first : "");
  }

  /** This command once more, with any further options. */
  private String again(String... options) {
    return again(Optional.ofNullable(dir), options);
  }

  private String again(Optional<?> folder, String... options) {
    List<Object> words = new ArrayList<>(List.of("run", file));
    folder.ifPresent(place -> words.addAll(List.of("--dir", place)));
    overrides.values.stream()
        .filter(
            value ->
                Arrays.stream(options)
                    .noneMatch(option -> option.startsWith(value.split("\\s*=", 2)[0] + "=")))
        .forEach(value -> words.addAll(List.of("--set", value)));
    words.addAll(noServe ? List.of("--no-serve") : serve.words());
    words.addAll(node.words());
    words.addAll(List.of(options));
    return Terminal.command(words.toArray());
  }

  private void tell(String message) {
    log().info("{}", message);
    terminal.say(message);
  }

  /** Not a constant, or every command would start the logging. */
  private static Logger log() {
    return LoggerFactory.getLogger(RunCommand.class);
  }
}
