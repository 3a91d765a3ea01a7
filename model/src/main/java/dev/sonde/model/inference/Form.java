package dev.sonde.model.inference;

import dev.sonde.model.emulation.Transform;
import dev.sonde.model.inference.EmulatorSettings.TrendKind;
import dev.sonde.model.kriging.Kernel;

/** The discrete choices behind a Gaussian process. */
record Form(Kernel kernel, TrendKind trend, Transform transform) {}
