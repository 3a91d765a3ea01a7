package dev.sonde.simulators.dakota;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * How an analysis driver of Dakota's fork interface is called.
 *
 * @param variableOrder the descriptors of all inputs and constants; empty for sonde's own order
 * @param verbatim the names of the two files are not appended to the command
 * @param responses in the order of the results file
 */
public record AnalysisDriver(
    Format format,
    List<String> variableOrder,
    String parametersFile,
    String resultsFile,
    boolean verbatim,
    List<String> components,
    List<DakotaResponse> responses) {
  /** Of the parameters file. That of the results file is told from its text. */
  public enum Format {
    STANDARD("dakota"),
    APREPRO("dakota-aprepro"),
    JSON("dakota-json");

    private final String label;

    Format(String label) {
      this.label = label;
    }

    /** As in simulator.format. */
    public String label() {
      return label;
    }
  }

  public static final String PARAMETERS = "PARAMETERS";
  public static final String RESULTS = "RESULTS";

  /** Whether Dakota would go on to read the results: it minds only a signal, and status 255. */
  public static boolean tolerates(int status) {
    return status <= 128 || (status > 192 && status != 255);
  }

  public Map<String, String> placeholders() {
    return Map.of(PARAMETERS, parametersFile, RESULTS, resultsFile);
  }

  /**
   * What Dakota puts before a driver's PATH: the working folder, and the folder that Dakota was
   * started in, which here is the study file's. A PATH cannot hold a name with a colon.
   */
  public static String pathPrefix(Path studyFolder) {
    return studyFolder.toString().contains(":") ? ".:" : ".:" + studyFolder + ":";
  }

  /**
   * The whole call, with its environment, of a program and its own arguments. If {@code path} is
   * empty, the caller sets the PATH.
   */
  public List<String> call(List<String> command, Optional<String> path) {
    var words =
        new ArrayList<>(
            List.of(
                "env",
                "DAKOTA_PARAMETERS_FILE=" + parametersFile,
                "DAKOTA_RESULTS_FILE=" + resultsFile));
    path.ifPresent(folders -> words.add("PATH=" + folders));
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
