package dev.sonde.goals.draws;

import dev.sonde.model.mcmc.DrawSummary;
import java.util.List;

/** The columns in which every export gives a {@link DrawSummary}. */
public final class DrawColumns {
  public static final List<String> NAMES = List.of("mean", "sd", "q025", "median", "q975");

  private DrawColumns() {}

  public static List<Double> of(DrawSummary estimate) {
    return List.of(
        estimate.mean(), estimate.sd(), estimate.q025(), estimate.median(), estimate.q975());
  }
}
