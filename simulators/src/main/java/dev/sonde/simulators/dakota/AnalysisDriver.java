package dev.sonde.simulators.dakota;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * How an analysis driver of Dakota's fork interface is called.
 *
 * @param verbatim the names of the two files are not appended to the command
 * @param responses in the order of the results file
 */
public record AnalysisDriver(
    boolean aprepro,
    String parametersFile,
    String resultsFile,
    boolean verbatim,
    List<String> components,
    List<DakotaResponse> responses) {
  public static final String PARAMETERS = "PARAMETERS";
  public static final String RESULTS = "RESULTS";

  /** Whether Dakota would go on to read the results: it minds only a signal, and status 255. */
  public static boolean tolerates(int status) {
    return status <= 128 || (status > 192 && status != 255);
  }

  public Map<String, String> placeholders() {
    return Map.of(PARAMETERS, parametersFile, RESULTS, resultsFile);
  }

  /** The whole call, with its environment, of a program and its own arguments. */
  public List<String> call(List<String> command) {
    var words =
        new ArrayList<>(
            List.of(
                "env",
                "DAKOTA_PARAMETERS_FILE=" + parametersFile,
                "DAKOTA_RESULTS_FILE=" + resultsFile));
    if (command.get(0).contains("=")) {
      // A path such as Re=100/driver would be one more variable to env.
      words.addAll(List.of("/bin/sh", "-c", "exec \"$@\"", "sonde"));
    }
    words.addAll(command);
    if (!verbatim) {
      words.addAll(List.of(parametersFile, resultsFile));
    }
    return words;
  }

  List<String> functions() {
    return responses.stream().flatMap(DakotaResponse::functions).toList();
  }
}
