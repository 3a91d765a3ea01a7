/**
 * What every goal provides to the engine: a criterion, a stopping rule and any inference; and the
 * budget.
 */
package dev.sonde.model.goal;
