package dev.sonde.engine.resume;

import dev.sonde.config.study.Study;
import dev.sonde.simulators.program.CommandSettings;
import dev.sonde.simulators.program.FixedParameter;
import dev.sonde.simulators.program.Placeholders;
import dev.sonde.simulators.umbridge.UmBridgeSettings;
import dev.sonde.store.Run;
import java.util.List;
import java.util.Optional;

/** Whether a study gives its simulator each run's seed, and whether that fits its other keys. */
final class SeedUse {
  private SeedUse() {}

  /** A likely slip: a seed with no {@code stochastic = true}, or the reverse. */
  static Optional<String> warning(Study study) {
    if (study.budget().runs() == 0 || study.space().names().contains(Placeholders.SEED)) {
      return Optional.empty();
    }
    boolean passed = isPassed(study);
    if (passed && !study.stochastic()) {
      return Optional.of(
          "Warning: {seed} gives each run another seed, but simulator.stochastic is not true, so no point will be run twice; set it if the seed changes the results.");
    }
    if (passed || !study.stochastic()) {
      return Optional.empty();
    }
    return whereToPass(study)
        .map(
            "Warning: simulator.stochastic is true, but nothing gives the simulator {seed}. With a fixed seed its repeats are copies, and with one from the clock no run can be made again; %s."
                ::formatted);
  }

  /** Why the study's seed cannot change now, if it cannot: the runs' own seeds follow from it. */
  static Optional<String> refusal(Study before, Study now, List<Run> runs) {
    boolean seeded = before.stochastic() || isPassed(before);
    return seeded && before.seed() != now.seed() && !runs.stream().allMatch(Run::isGiven)
        ? Optional.of(
            "seed was %d, and the runs' own seeds follow from it.".formatted(before.seed()))
        : Optional.empty();
  }

  /** Empty where the study file has no say: a Java function, or runs that are made elsewhere. */
  private static Optional<String> whereToPass(Study study) {
    if (study.program().isPresent()) {
      // The run's number will do as a seed.
      return Optional.of("put {seed} in the command or a template")
          .filter(any -> !fills(study.program().get(), "run"));
    }
    return study
        .simulation()
        .map(Study.Simulation::coupling)
        .filter(UmBridgeSettings.class::isInstance)
        .map(
            any ->
                "add seed = \"{seed}\" to simulator.config, under the name that the model reads");
  }

  private static boolean isPassed(Study study) {
    return !study.space().names().contains(Placeholders.SEED)
        && (study.simulation().filter(own -> own.coupling().passesSeed()).isPresent()
            || study
                .program()
                .filter(
                    program ->
                        fills(program, Placeholders.SEED)
                            || program.formats().constants().stream()
                                .anyMatch(FixedParameter::isSeed))
                .isPresent());
  }

  private static boolean fills(CommandSettings program, String placeholder) {
    return PlaceholderUse.in(program).contains(placeholder);
  }
}
