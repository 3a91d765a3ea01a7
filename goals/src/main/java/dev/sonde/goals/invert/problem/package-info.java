/**
 * The inverse problem of Fu, Couplet and Bousquet: observations whose unobserved inputs are drawn
 * from N(m, C), and the conjugate prior of m and C. A position is one observation's unobserved
 * inputs, as shares of their ranges.
 */
package dev.sonde.goals.invert.problem;
