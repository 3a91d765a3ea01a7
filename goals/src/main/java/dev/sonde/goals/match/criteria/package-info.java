/** Criteria that place runs in the NROY space and on its boundary. */
package dev.sonde.goals.match.criteria;
