package dev.sonde.goals.draws;

import dev.sonde.config.text.TextFormat;
import dev.sonde.model.mcmc.DrawSummary;
import java.util.List;
import java.util.Locale;

/** The figures of a {@link DrawSummary}, with no more digits than its spread warrants. */
public final class DrawText {
  private DrawText() {}

  /** Its name, mean, sd, interval, R̂ and effective draws, and then the shift. */
  public static List<String> row(DrawSummary estimate, double shift) {
    return List.of(
        estimate.name(),
        rounded(estimate.mean(), estimate),
        TextFormat.rounded(estimate.sd(), 2),
        interval(estimate),
        rhat(estimate.rhat()),
        Long.toString(Math.round(estimate.ess())),
        TextFormat.rounded(shift, 2));
  }

  public static List<String> header() {
    return List.of("parameter", "mean", "sd", "95% interval", "R̂", "draws", "shift");
  }

  public static String rhat(double rhat) {
    return Double.isFinite(rhat) ? String.format(Locale.ROOT, "%.3f", rhat) : "stuck";
  }

  public static String interval(DrawSummary estimate) {
    return rounded(estimate.q025(), estimate) + " to " + rounded(estimate.q975(), estimate);
  }

  /** Rounds a value to the place of the second digit of the estimate's standard deviation. */
  public static String rounded(double value, DrawSummary estimate) {
    return TextFormat.within(value, estimate.sd());
  }
}
