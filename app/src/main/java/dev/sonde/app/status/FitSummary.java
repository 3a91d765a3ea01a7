package dev.sonde.app.status;

import dev.sonde.config.text.TextFormat;
import dev.sonde.model.emulator.Accuracy;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.FitMethod;
import dev.sonde.model.emulator.MixtureComponent;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.mcmc.Convergence;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What was chosen for one output, and whether to trust it, in plain words.
 *
 * @param tested its accuracy on runs that it has not seen
 * @param data of which the caller prints those about the inputs, once for all outputs
 */
public record FitSummary(
    String output,
    List<String> inputs,
    EmulatorFit fit,
    Optional<Accuracy> tested,
    EmulatorChecks checks,
    DataWarnings data) {
  /** A warp this curved makes one end of a range count e times as much as the other. */
  private static final double NOTABLE_WARP = 1;

  /** Leave-one-out on fewer runs than this for each input says little. */
  private static final int RUNS_PER_INPUT = 5;

  private static final int MOST_TERMS_SHOWN = 12;

  public String text() {
    List<String> lines = new ArrayList<>();
    checks.structure().ifPresent(found -> lines.add("Structure:  " + found));
    if (!fit.method().equals(FitMethod.NONE)) {
      lines.add("Kernel:     " + shares(part -> part.kernelName()));
      lines.add("Trend:      " + shares(part -> trend(part.trend())));
      lines.add(
          "Transform:  "
              + shares(part -> part.scale().transform().name().toLowerCase(Locale.ROOT)));
      warps().ifPresent(warps -> lines.add("Warps:      it changes faster at " + warps));
      LevelLikeness.of(checks.space(), fit.emulator())
          .forEach(clause -> lines.add("Levels:     " + clause));
      lines.add("Inference:  " + inference());
      fit.emulator().components().stream()
          .flatMap(part -> part.vecchia().stream())
          .findFirst()
          .ifPresent(
              tuning ->
                  lines.add(
                      "Many runs:  each prediction rests on its %d nearest runs (a Vecchia process); the form was found, and is checked, on samples of the runs"
                          .formatted(tuning.neighbours())));
      Optional.ofNullable(fit.method().convergence())
          .ifPresent(found -> lines.add("Chains:     " + chains(found)));
    }
    if (fit.accuracy().count() > 0) {
      lines.add("Left out:   " + accuracy(fit.accuracy()));
    }
    checks.heldOut().ifPresent(figures -> lines.add("Refitted:   " + figures + refittedError()));
    tested.ifPresent(accuracy -> lines.add("Test runs:  " + accuracy(accuracy)));
    lines.addAll(verdict());
    return output + "\n" + String.join("\n", lines).indent(2).stripTrailing();
  }

  /** Only with categories, where it is well above that of leave-one-out. */
  private String refittedError() {
    return checks.space().categories().isEmpty()
        ? ""
        : "; RMS error " + TextFormat.rounded(fit.refittedAccuracy().rmse(), 3);
  }

  private String shares(Function<MixtureComponent, String> choice) {
    Map<String, Double> weights = new TreeMap<>();
    fit.emulator()
        .components()
        .forEach(
            part ->
                weights.merge(
                    choice.apply(part),
                    part.weight() / fit.emulator().regimes().size(),
                    Double::sum));
    return weights.entrySet().stream()
        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
        .map(
            share ->
                share.getKey()
                    + (weights.size() == 1 ? "" : " " + TextFormat.percent(share.getValue())))
        .collect(Collectors.joining(", "));
  }

  private String trend(Trend trend) {
    if (trend.size() == 1) {
      return "constant";
    }
    if (trend.size() == inputs.size() - checks.space().categories().counts().size() + 1
        && trend.terms().stream()
            .allMatch(term -> term.inputs().size() <= 1 && term.harmonic() == 0)) {
      return "linear";
    }
    return trend.size() > MOST_TERMS_SHOWN
        ? trend.size() + " terms"
        : trend.terms().stream().map(this::term).collect(Collectors.joining(" + ", "(", ")"));
  }

  private String term(Trend.Term term) {
    String product =
        term.inputs().isEmpty()
            ? "1"
            : term.inputs().stream().map(inputs::get).collect(Collectors.joining("·"));
    return term.harmonic() == 0
        ? product
        : "%s%d(%s)"
            .formatted(term.harmonic() > 0 ? "sin" : "cos", Math.abs(term.harmonic()), product);
  }

  private Optional<String> warps() {
    List<String> ends = new ArrayList<>();
    for (int k : IntStream.range(0, inputs.size()).toArray()) {
      double curvature =
          fit.emulator().components().stream()
              .mapToDouble(part -> part.weight() / fit.emulator().regimes().size() * part.warp(k))
              .sum();
      if (Math.abs(curvature) > NOTABLE_WARP) {
        ends.add((curvature < 0 ? "low " : "high ") + inputs.get(k));
      }
    }
    return ends.isEmpty() ? Optional.empty() : Optional.of(String.join(", ", ends));
  }

  private String inference() {
    FitMethod method = fit.method();
    String how =
        switch (method.name()) {
          case FitMethod.PINNED -> "none, as the length scales are given";
          case "mle" -> "mle, the likeliest hyper-parameters";
          case "map" -> "map, the most probable hyper-parameters";
          case "aims-opt" ->
              "aims-opt, hyper-parameters near the modes, whose intervals can be too narrow";
          default -> method.name() + ", a sample of the hyper-parameters";
        };
    int members = fit.emulator().members().size();
    return how
        + (members == 1 ? "" : "; a mixture of %d processes".formatted(members))
        + (Double.isFinite(method.logEvidence())
            ? "; log evidence %.1f".formatted(method.logEvidence())
            : "");
  }

  private static String chains(Convergence found) {
    return "%s (R-hat %.3f, effective draws %.0f in the bulk and %.0f in the tails, Brooks-Gelman %.2f)"
        .formatted(
            found.converged()
                ? "converged"
                : found.mixing() ? "short, but mixing" : "not converged",
            found.rhat(),
            found.bulk(),
            found.tail(),
            found.brooksGelman());
  }

  private static String accuracy(Accuracy accuracy) {
    return "Q² %s, RMS error %s; %d of %d inside their 95%% intervals (%s)"
        .formatted(
            TextFormat.q2(accuracy.q2()),
            TextFormat.rounded(accuracy.rmse(), 3),
            Math.round(accuracy.coverage() * accuracy.count()),
            accuracy.count(),
            TextFormat.percent(accuracy.coverage()));
  }

  /** The warnings or, with none, the verdict. Test runs, if any, outweigh leave-one-out. */
  private List<String> verdict() {
    List<String> warnings = new ArrayList<>(data.of(output));
    warnings.addAll(checks.warnings(tested.filter(accuracy -> !Double.isNaN(accuracy.q2()))));
    if (warnings.isEmpty()
        && tested.isEmpty()
        && fit.emulator().distinct().size() < RUNS_PER_INPUT * inputs.size()) {
      warnings.add(
          "The runs are few for so many inputs, so these figures may flatter it; check it with --test.");
    }
    if (!warnings.isEmpty()) {
      return warnings.stream().map(warning -> "Warning:    " + warning).toList();
    }
    if (!data.inputs().isEmpty()) {
      return List.of(
          "Verdict:    It predicts only runs like these; see the warning about the inputs.");
    }
    List<String> coarse = tested.isPresent() ? List.of() : checks.coarseInputs();
    if (!coarse.isEmpty()) {
      return List.of(
          "Verdict:    No check fails, but the runs have only a few values of %s, so nothing checks it between those; check it with --test."
              .formatted(TextFormat.list(coarse)));
    }
    if (tested.isEmpty() && !checks.vouchesForIntervals()) {
      return List.of(
          "Verdict:    No check fails, but these runs cannot confirm its error bars; check it with --test.");
    }
    Convergence chains = fit.method().convergence();
    return List.of(
        "Verdict:    It passes its checks, within the ranges of the runs."
            + (chains == null || chains.mixing()
                ? ""
                : " The chains were short, so the error bars are approximate; --set emulator.inference=hmc runs longer ones."));
  }
}
