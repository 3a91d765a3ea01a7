package dev.sonde.model.gp;

import dev.sonde.model.gp.Trend.Term;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.linalg.ThinQr;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses a trend by least squares: forward selection, then backward elimination. The candidates
 * are each input, its square and its first two harmonics, and each chosen monomial times an input,
 * up to degree 3.
 */
public final class StepwiseTrend {
  private static final int HIGHEST_DEGREE = 3;
  private static final int RUNS_PER_TERM = 5;
  private static final int MOST_TERMS = 40;

  private record Choice(Term term, double squares) {}

  private final double[][] points;
  private final double[] values;
  private final List<Term> chosen = new ArrayList<>(Trend.CONSTANT.terms());

  /** Residual squares below this are rounding, and must not let more terms in. */
  private final double floor;

  private StepwiseTrend(double[][] points, double[] values) {
    this.points = points;
    this.values = values;
    floor = 1e-20 * squares(values) + Double.MIN_NORMAL;
  }

  public static Trend select(double[][] points, double[] values) {
    StepwiseTrend search = new StepwiseTrend(points, values);
    search.forward();
    search.backward();
    return new Trend(search.chosen);
  }

  private void forward() {
    ThinQr span = span(chosen);
    while (chosen.size() < Math.min(MOST_TERMS, 1 + values.length / RUNS_PER_TERM)) {
      Optional<Choice> best = bestAddition(span);
      // Lenient, since a term may pay only once another is in; elimination is the strict step.
      if (best.isEmpty()
          || gain(squares(span.residual(values)), best.get().squares) < Math.log(values.length)) {
        return;
      }
      chosen.add(best.get().term);
      span = span.with(best.get().term.column(points));
    }
  }

  private Optional<Choice> bestAddition(ThinQr span) {
    double[] residual = span.residual(values);
    return candidates().stream()
        .filter(term -> span.isIndependent(term.column(points)))
        .map(
            term -> {
              double[] rest = span.residual(term.column(points));
              double explained =
                  Math.pow(RowOps.dot(rest, residual, rest.length), 2) / squares(rest);
              return new Choice(term, Math.max(0, squares(residual) - explained));
            })
        .min(Comparator.comparingDouble(Choice::squares));
  }

  /** A term stays if it beats BIC, and what the best of so many candidates gains by chance. */
  private void backward() {
    double price = Math.log(values.length) + 2 * Math.log(candidates().size() + chosen.size());
    while (chosen.size() > 1) {
      Choice weakest =
          chosen.stream()
              .skip(1)
              .map(term -> new Choice(term, squaresWithout(term)))
              .min(Comparator.comparingDouble(Choice::squares))
              .orElseThrow();
      if (gain(weakest.squares, squares(span(chosen).residual(values))) > price) {
        return;
      }
      chosen.remove(weakest.term);
    }
  }

  private double squaresWithout(Term left) {
    return squares(
        span(chosen.stream().filter(term -> !term.equals(left)).toList()).residual(values));
  }

  private Set<Term> candidates() {
    Set<Term> terms = new LinkedHashSet<>();
    for (int k : IntStream.range(0, points[0].length).toArray()) {
      terms.addAll(List.of(Term.of(k), Term.of(k, k)));
      Stream.of(1, -1, 2, -2).forEach(harmonic -> terms.add(new Term(List.of(k), harmonic)));
      for (Term term : chosen) {
        if (term.harmonic() == 0 && term.inputs().size() < HIGHEST_DEGREE) {
          terms.add(
              new Term(Stream.concat(term.inputs().stream(), Stream.of(k)).sorted().toList(), 0));
        }
      }
    }
    chosen.forEach(terms::remove);
    return terms;
  }

  /** Twice the log-likelihood ratio. */
  private double gain(double before, double after) {
    return values.length * Math.log((before + floor) / (after + floor));
  }

  private ThinQr span(List<Term> terms) {
    return ThinQr.of(terms.stream().map(term -> term.column(points)).toArray(double[][]::new));
  }

  private static double squares(double[] vector) {
    return RowOps.dot(vector, vector, vector.length);
  }
}
