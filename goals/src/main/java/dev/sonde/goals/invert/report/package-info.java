/** An inversion's answer as users see it: in words, as tables, and as chart data. */
package dev.sonde.goals.invert.report;
