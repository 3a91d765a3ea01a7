/** A study folder as the commands read it, and refit it, with no campaign running. */
package dev.sonde.engine.study;
