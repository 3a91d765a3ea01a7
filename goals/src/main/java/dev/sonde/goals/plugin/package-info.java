/**
 * What a goal gives the rest of sonde: {@link dev.sonde.goals.plugin.GoalPlugin} and its parts.
 * Commands, routes and the dashboard know goals only through this package.
 */
package dev.sonde.goals.plugin;
