package dev.sonde.config.hocon;

/** Where a study comes from, which decides what is checked. */
public enum StudyOrigin {
  /** A user's study file or table. */
  USER,
  /** A Java program, which has the simulator at hand as a function. */
  JAVA,
  /** The journal. The study's files may be long gone. */
  STORED
}
