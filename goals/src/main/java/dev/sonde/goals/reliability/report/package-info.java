/** A reliability study's answer in words, tables and chart data. */
package dev.sonde.goals.reliability.report;
