/** An optimisation's answer in words, tables and chart data. */
package dev.sonde.goals.optimise.report;
