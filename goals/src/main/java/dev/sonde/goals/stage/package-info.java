/** How a goal splits a study into stages, each of which the engine runs as one campaign. */
package dev.sonde.goals.stage;
