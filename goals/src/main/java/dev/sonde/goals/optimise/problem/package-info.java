/** What is to be optimised, and how the runs compare. */
package dev.sonde.goals.optimise.problem;
