/** What a goal needs to read its keys, and the registry that finds goals without naming any. */
package dev.sonde.config.goal;
