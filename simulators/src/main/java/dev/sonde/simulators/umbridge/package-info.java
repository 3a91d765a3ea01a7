/** Has a model on a UM-Bridge server evaluate runs, over HTTP. */
package dev.sonde.simulators.umbridge;
