/** The tables of {@code export}, {@code predict} and {@code fit --test} that every goal has. */
package dev.sonde.app.export;
