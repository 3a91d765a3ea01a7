package dev.sonde.api;

import java.util.Map;

/** One run of a model. It is called on as many threads at once as the study has slots. */
@FunctionalInterface
public interface Simulator {
  /**
   * From inputs to outputs, both by name. An exception, or an output that is missing or not finite,
   * makes a failed run. The thread is interrupted if the run is cancelled.
   */
  Map<String, ? extends Number> run(Map<String, Double> inputs) throws Exception;
}
