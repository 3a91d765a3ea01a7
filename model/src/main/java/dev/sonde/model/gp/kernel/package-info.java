/**
 * Correlation functions, as products of factors that own their parameters, and their Karhunen–Loève
 * expansion.
 */
package dev.sonde.model.gp.kernel;
