/** An inversion's answer, its diagnostics, and how far the emulators' error moves it. */
package dev.sonde.goals.invert.posterior;
