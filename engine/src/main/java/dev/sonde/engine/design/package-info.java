/** The queue of proposals: the initial design, then the points that the criterion chooses. */
package dev.sonde.engine.design;
