package dev.sonde.model.mcmc;

import org.apache.commons.statistics.descriptive.Quantile;

/**
 * The one rule for the quantiles of draws: Hyndman and Fan's type 7, which is R's and NumPy's
 * default.
 */
final class SampleQuantiles {
  static final Quantile RULE =
      Quantile.withDefaults().with(Quantile.EstimationMethod.HF7).withCopy(true);

  private SampleQuantiles() {}
}
