/** What a history match asks: its targets, and the rule by which an input is ruled out. */
package dev.sonde.goals.match.problem;
