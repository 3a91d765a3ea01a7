/** A posterior's draws in words and as chart data, for any goal that has them. */
package dev.sonde.goals.draws;
