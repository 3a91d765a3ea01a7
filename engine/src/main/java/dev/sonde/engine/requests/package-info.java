/** Ask, tell and a raised budget, and their ways to a study that is running or is not. */
package dev.sonde.engine.requests;
