package dev.sonde.api;

import dev.sonde.actors.WorkerPool;
import dev.sonde.app.run.OpenStudy;
import dev.sonde.app.status.BackendWarning;
import dev.sonde.app.status.EmulatorChecks;
import dev.sonde.app.status.InputWarnings;
import dev.sonde.app.status.OutputWarnings;
import dev.sonde.app.status.RunNames;
import dev.sonde.app.status.StudyStatus;
import dev.sonde.config.reader.StudyFile;
import dev.sonde.config.reader.TableStudy;
import dev.sonde.config.study.RangeNotes;
import dev.sonde.config.study.Study;
import dev.sonde.engine.CampaignEvent;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.engine.analysis.Analysis;
import dev.sonde.engine.resume.ImportedRuns;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.BadInputException;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.diagnostics.RepeatedPoints;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.structure.EmulatorFitting;
import dev.sonde.simulators.InProcessCoupling;
import dev.sonde.store.FailedValues;
import dev.sonde.store.SavedSnapshot;
import dev.sonde.store.StoreException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Joins the offered types to the rest of sonde. */
final class Bridge implements Engine {
  private static final System.Logger LOG = System.getLogger("dev.sonde");

  private static final Parallel COMMON_POOL =
      new Parallel() {
        @Override
        public <T> List<T> map(int count, IntFunction<T> task) {
          return IntStream.range(0, count).parallel().mapToObj(task).toList();
        }
      };

  static {
    BackendWarning.sendTo(Bridge::warn);
  }

  private interface Call<T, X extends Exception> {
    T make() throws X;
  }

  @Override
  public Emulator fit(double[][] points, double[] values, List<String> settings) {
    return translated(
        () -> {
          if (points.length == 0 || points.length != values.length) {
            throw new BadInputException(
                "There are %d points and %d values; give one value for each point, and at least one."
                    .formatted(points.length, values.length));
          }
          for (int i = 0; i < points.length; i++) {
            if (points[i].length != points[0].length
                || !Double.isFinite(values[i])
                || !Arrays.stream(points[i]).allMatch(Double::isFinite)) {
              throw new BadInputException(
                  "Run %d is %s with the value %s; each needs %d finite inputs and a finite value."
                      .formatted(i, Arrays.toString(points[i]), values[i], points[0].length));
            }
          }
          Study study = TableStudy.of(points, settings);
          CampaignPlans.checkSize(
              study, Arrays.stream(points).map(point -> named(study.space(), point)).toList());
          return fitted(study, points, values.clone());
        });
  }

  /** A value that the settings list among the output's failed-values is a failed run. */
  private static Emulator fitted(Study study, double[][] points, double[] values) {
    Study.Output output = study.outputs().get(0);
    FailedValues codes = CampaignPlans.failedValues(study);
    double[][] unit = unit(study.space(), points);
    RunResults results =
        new RunResults(
            IntStream.range(0, values.length)
                .mapToObj(
                    i ->
                        codes.matches(output.name(), values[i])
                            ? RunResults.Result.failure(i, unit[i])
                            : new RunResults.Result(i, unit[i], new double[] {values[i]}))
                .toList());
    TrainingSet runs =
        results
            .output(0)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "Every value is one of the failed-values; give a run that succeeded."));
    double[][] succeeded =
        results.successes().stream().map(result -> points[result.run()]).toArray(double[][]::new);
    List<String> faults =
        new OutputWarnings(
                output, runs.values(), RepeatedPoints.of(succeeded), RunNames.of(results))
            .all();
    faults.forEach(Bridge::warn);
    InputWarnings.of(study.space().names(), succeeded)
        .unexplainedBy(study.space())
        .ofFit()
        .forEach(Bridge::warn);

    try (ComputeThreads threads = new ComputeThreads()) {
      Seed seed = new Seed(study.seed());
      EmulatorFit fit =
          EmulatorFitting.of(output.emulator(), seed, runs).settle(threads).result(threads);
      new EmulatorChecks(
              output,
              study.space(),
              SavedSnapshot.Output.of(fit),
              runs::points,
              RunNames.of(results),
              !faults.isEmpty())
          .warnings()
          .forEach(Bridge::warn);
      Optional<EmulatorFit> survival =
          results
              .survival()
              .map(
                  labels ->
                      Analysis.chain(CampaignPlans.of(study), 1, labels)
                          .settle(threads)
                          .result(threads));
      return offered(
          study.space(), fit, new Snapshot(results, List.of(fit), survival, results.size()));
    }
  }

  @Override
  public StudyResult run(String text, Path path, LabelledSimulator simulator, List<String> settings)
      throws InterruptedException {
    CampaignEvent.Ended ended =
        translated(
            () -> {
              Study written = StudyFile.inProcess(text, settings);
              ImportedRuns earlier = ImportedRuns.of(written, note -> {});
              CampaignPlans.checkSize(written, earlier.inputs());
              RangeNotes.beforeRunning(written.space()).forEach(Bridge::tell);
              try (OpenStudy open = OpenStudy.at(path, Bridge::tell);
                  var runs =
                      new InProcessCoupling.Calls(
                          (inputs, seed) ->
                              doubles(
                                  simulator.run(
                                      inputs, LevelLabels.of(written.space(), inputs), seed)),
                          written.outputNames())) {
                return open.run(
                    open.admit(written, earlier, false, written.text().hocon()),
                    runs,
                    WorkerPool.NONE,
                    event -> {
                      if (event instanceof CampaignEvent.Notice notice) {
                        tell(notice.text());
                      }
                    });
              }
            });
    if (ended.verdict() != CampaignEvent.Verdict.DONE
        && ended.verdict() != CampaignEvent.Verdict.STOPPED) {
      throw new IllegalStateException(
          ended.verdict() == CampaignEvent.Verdict.OUTAGE
              ? new StudyStatus(StoredStudy.read(path), false).text()
              : ended.reason());
    }
    StudyResult result = open(path);
    result.warnings().forEach(Bridge::warn);
    return result;
  }

  @Override
  public StudyResult open(Path path) {
    return translated(
        () -> {
          StoredStudy stored = StoredStudy.read(path);
          Iterator<String> names = stored.study().outputNames().iterator();
          Map<String, Emulator> emulators = new LinkedHashMap<>();
          Snapshot snapshot = stored.snapshot();
          snapshot
              .outputs()
              .forEach(
                  fit ->
                      emulators.put(names.next(), offered(stored.study().space(), fit, snapshot)));
          StudyStatus status = new StudyStatus(stored, stored.folder().isInUse());
          return new StudyResult(emulators, status.warnings(), status.text());
        });
  }

  private static Map<String, Double> doubles(@Nullable Map<String, ? extends Number> outputs) {
    Map<String, Double> values = new HashMap<>();
    if (outputs != null) {
      outputs.forEach(
          (name, value) -> {
            if (value != null) {
              values.put(name, value.doubleValue());
            }
          });
    }
    return values;
  }

  private static Emulator offered(InputSpace space, EmulatorFit fit, Snapshot snapshot) {
    var pruned = fit.emulator().pruned();
    return new Emulator(
        space.names(),
        fit.accuracy().q2(),
        points ->
            pruned.predict(unit(space, points), COMMON_POOL).stream()
                .map(
                    one ->
                        new Prediction(
                            one.mean(), one.sd(), fit.isNoisy() ? one.noiseSd() : 0, one::quantile))
                .toList(),
        points -> pruned.means(unit(space, points), COMMON_POOL),
        points -> snapshot.successProbabilities(unit(space, points)),
        (input, label) -> LevelLabels.value(space, input, label));
  }

  private static Map<String, Double> named(InputSpace space, double[] point) {
    return IntStream.range(0, point.length)
        .boxed()
        .collect(Collectors.toMap(k -> space.inputs().get(k).name(), k -> point[k]));
  }

  private static double[][] unit(InputSpace space, double[][] points) {
    double[][] unit = new double[points.length][space.dimension()];
    for (int i = 0; i < points.length; i++) {
      for (int k = 0; k < space.dimension(); k++) {
        if (k < points[i].length) {
          LevelLabels.check(space.inputs().get(k), points[i][k], i);
        }
        if (points[i].length != space.dimension()
            || !Double.isFinite(points[i][k])
            || !space.inputs().get(k).admits(points[i][k])) {
          throw new IllegalArgumentException(
              "Point %d is %s; it needs a finite value for each of %s, and one above 0 on a log scale."
                  .formatted(i, Arrays.toString(points[i]), space.names()));
        }
        unit[i][k] = space.inputs().get(k).toUnit(points[i][k]);
      }
    }
    return unit;
  }

  private static <T, X extends Exception> T translated(Call<T, X> call) throws X {
    try {
      return call.make();
    } catch (BadInputException e) {
      throw new IllegalArgumentException(withoutFlags(e), e);
    } catch (StoreException e) {
      throw new IllegalStateException(withoutFlags(e), e);
    }
  }

  /** A Java caller has settings and a folder where the command line has flags. */
  private static String withoutFlags(RuntimeException e) {
    return String.valueOf(e.getMessage())
        .replace("--set:", "settings:")
        .replace("--set ", "")
        .replace(" with --dir", "");
  }

  private static void warn(String message) {
    LOG.log(System.Logger.Level.WARNING, () -> message);
  }

  private static void tell(String message) {
    LOG.log(System.Logger.Level.INFO, () -> message);
  }
}
