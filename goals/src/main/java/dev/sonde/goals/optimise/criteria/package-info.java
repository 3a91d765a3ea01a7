/** Expected improvement in logarithms, and the search for its maximum. */
package dev.sonde.goals.optimise.criteria;
