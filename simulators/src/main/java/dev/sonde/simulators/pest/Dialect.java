package dev.sonde.simulators.pest;

/**
 * The program whose rules an instruction file is read by. PEST++'s are those of its
 * model_interface.cpp.
 */
public enum Dialect {
  PEST,
  PESTPP
}
