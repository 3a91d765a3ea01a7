/** Makes sure that what an attempt's folder holds belongs to the attempt's inputs. */
package dev.sonde.simulators.adoption;
