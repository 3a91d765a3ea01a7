/** Opens a study folder to run it, and packs the study for workers. */
package dev.sonde.app.run;
