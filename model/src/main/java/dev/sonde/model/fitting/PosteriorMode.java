package dev.sonde.model.fitting;

import dev.sonde.model.optimisation.Lbfgs;

/**
 * The highest point that was found of one structure's posterior.
 *
 * @param weight the structure's share of the mixture
 */
record PosteriorMode(
    ModelStructure structure,
    HyperparameterPosterior posterior,
    Lbfgs peak,
    double weight,
    LooScore looScore) {}
