/** The emulators and the goal's answer: fitting them, conditioning them, and saving them. */
package dev.sonde.engine.analysis;
