package dev.sonde.model.fitting;

import dev.sonde.model.optimisation.Lbfgs;

/**
 * The highest point that was found of one form's posterior.
 *
 * @param weight the form's share of the mixture
 */
record PosteriorMode(
    ModelStructure structure,
    HyperparameterPosterior posterior,
    Lbfgs peak,
    double weight,
    LooScore looScore) {}
