package dev.sonde.app.views;

import dev.sonde.app.status.MatchSummary;
import dev.sonde.goals.match.nroy.MatchAnswer;
import dev.sonde.goals.match.nroy.PairTable;
import dev.sonde.goals.match.problem.MatchProblem;
import dev.sonde.model.space.Input;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A history match's NROY space, by input and by pair of inputs. */
record MatchView(MatchProblem problem, MatchAnswer answer) {
  private static final int BEST_RUNS = 10;

  Object data() {
    return Json.object(
        "cutoff",
        problem.cutoff(),
        "rank",
        problem.rank(),
        "fraction",
        answer.fraction(),
        "diagnosis",
        answer.fraction() == 0 ? new MatchSummary(problem, answer, false).diagnosis() : List.of(),
        "doubt",
        answer.doubt(),
        "history",
        answer.history(),
        "inputs",
        IntStream.range(0, problem.space().dimension()).mapToObj(this::input).toList(),
        "pairs",
        answer.pairs().stream()
            .map(
                pair ->
                    Json.object(
                        "x",
                        pair.x(),
                        "y",
                        pair.y(),
                        "least",
                        brief(pair.least()),
                        "depth",
                        brief(pair.depth())))
            .toList(),
        "targets",
        answer.targets().stream().map(MatchView::target).toList(),
        "best",
        answer.runs().stream().limit(BEST_RUNS).toList());
  }

  private static Object target(MatchAnswer.Standing target) {
    return Json.object(
        "name",
        target.name(),
        "set_aside",
        target.setAside(),
        "rules_out",
        target.rulesOut(),
        "at_best",
        target.atBest(),
        "needed",
        Double.isFinite(target.reconciling())
            ? MatchSummary.roundedUp(target.reconciling())
            : null);
  }

  private Object input(int k) {
    Input input = problem.space().inputs().get(k);
    double[] shares = new double[PairTable.BINS];
    answer
        .sample()
        .forEach(
            scored -> shares[PairTable.bin(scored.point()[k])] += 1.0 / answer.sample().size());
    boolean empty = answer.sample().isEmpty();
    return Json.object(
        "centres",
        IntStream.range(0, shares.length).mapToDouble(bin -> PairTable.value(input, bin)).toArray(),
        "shares",
        Json.brief(Arrays.stream(shares)),
        "lower",
        empty ? null : input.fromUnit(answer.span(k).getMin()),
        "upper",
        empty ? null : input.fromUnit(answer.span(k).getMax()));
  }

  private static List<double[]> brief(double[][] table) {
    return Arrays.stream(table).map(row -> Json.brief(Arrays.stream(row))).toList();
  }
}
