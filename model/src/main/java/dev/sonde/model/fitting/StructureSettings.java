package dev.sonde.model.fitting;

import dev.sonde.model.emulator.Bounds;
import dev.sonde.model.gp.Regression;
import dev.sonde.model.space.Categories;
import java.util.Optional;

/**
 * What is known of an output before any run, and how far its emulator may depart from one
 * stationary process.
 *
 * @param stochastic whether the simulator is known to give another result each time
 * @param bounds that the user stated
 * @param categories the inputs whose levels have no order
 * @param covariate of a {@link FidelityFactor}
 */
public record StructureSettings(
    Search search,
    boolean stochastic,
    Bounds bounds,
    Categories categories,
    Optional<Regression> covariate) {
  public static final StructureSettings AUTO =
      new StructureSettings(Search.AUTO, false, Bounds.NONE);

  public static final StructureSettings SMOOTH = AUTO.with(Search.SMOOTH);

  public enum Search {
    /** Floors, regimes, local features, bad runs, ridges and varying noise are all looked for. */
    AUTO,
    /**
     * For a goal that needs a differentiable emulator. Floors and regimes are looked for, but only
     * to warn of them.
     */
    DIFFERENTIABLE,
    /** One stationary process, with every run taken as true. */
    SMOOTH
  }

  public StructureSettings(Search search, boolean stochastic, Bounds bounds) {
    this(search, stochastic, bounds, Categories.NONE);
  }

  public StructureSettings(
      Search search, boolean stochastic, Bounds bounds, Categories categories) {
    this(search, stochastic, bounds, categories, Optional.empty());
  }

  public StructureSettings with(Regression other) {
    return new StructureSettings(search, stochastic, bounds, categories, Optional.of(other));
  }

  public StructureSettings with(Search other) {
    return new StructureSettings(other, stochastic, bounds, categories, covariate);
  }

  public StructureSettings with(Categories others) {
    return new StructureSettings(search, stochastic, bounds, others, covariate);
  }

  public StructureSettings with(Bounds stated) {
    return new StructureSettings(search, stochastic, stated, categories, covariate);
  }
}
