package dev.sonde.simulators.dakota;

import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes the file that asks a driver for one evaluation: every value, and no derivative. */
public final class ParametersFile {
  private final boolean aprepro;
  private final StringBuilder text = new StringBuilder();

  private ParametersFile(boolean aprepro) {
    this.aprepro = aprepro;
  }

  /**
   * The derivative variables are the continuous inputs, as Dakota's are the active continuous ones.
   */
  public static String text(
      AnalysisDriver driver,
      String program,
      List<DakotaVariable> inputs,
      List<DakotaVariable> constants,
      int evaluation) {
    List<DakotaVariable> variables = ordered(driver, inputs, constants);
    List<Integer> derivativeIds =
        IntStream.rangeClosed(1, variables.size())
            .filter(
                id ->
                    variables.get(id - 1).kind() == DakotaVariable.Kind.CONTINUOUS
                        && inputs.contains(variables.get(id - 1)))
            .boxed()
            .toList();
    if (driver.format() == AnalysisDriver.Format.JSON) {
      return JsonParametersFile.text(driver, program, variables, derivativeIds, evaluation);
    }
    var file = new ParametersFile(driver.format() == AnalysisDriver.Format.APREPRO);
    file.header("variables", "DAKOTA_VARS", variables.size());
    for (DakotaVariable variable : variables) {
      file.line(
          variable.descriptor(),
          variable.kind() == DakotaVariable.Kind.STRING
              ? file.quoted(variable.text())
              : variable.text());
    }
    List<String> functions = driver.functions();
    file.header("functions", "DAKOTA_FNS", functions.size());
    for (int i = 0; i < functions.size(); i++) {
      file.line("ASV_" + (i + 1) + ":" + functions.get(i), "1");
    }
    file.header("derivative_variables", "DAKOTA_DER_VARS", derivativeIds.size());
    for (int i = 0; i < derivativeIds.size(); i++) {
      int id = derivativeIds.get(i);
      file.line("DVV_" + (i + 1) + ":" + variables.get(id - 1).descriptor(), Integer.toString(id));
    }
    file.header("analysis_components", "DAKOTA_AN_COMPS", driver.components().size());
    for (int i = 0; i < driver.components().size(); i++) {
      // Readers take the last word of a line for its tag.
      file.line(
          "AC_" + (i + 1) + ":" + program.replaceAll("\\s", "_"),
          file.quoted(driver.components().get(i)));
    }
    file.header("eval_id", "DAKOTA_EVAL_ID", evaluation);
    file.header("metadata", "DAKOTA_METADATA", 0);
    return file.text.toString();
  }

  /**
   * In the driver's order if it has one. Otherwise the inputs stand as Dakota's design variables
   * do, and the constants as its state variables.
   */
  public static List<DakotaVariable> ordered(
      AnalysisDriver driver, List<DakotaVariable> inputs, List<DakotaVariable> constants) {
    return Stream.of(inputs, constants)
        .flatMap(category -> category.stream().sorted(Comparator.comparing(DakotaVariable::kind)))
        .sorted(
            Comparator.comparingInt(
                variable -> driver.variableOrder().indexOf(variable.descriptor())))
        .toList();
  }

  private String quoted(String string) {
    // Dakota aligns the opening quote, not the string.
    return aprepro ? " ".repeat(21) + '"' + string + '"' : string;
  }

  private void header(String standardTag, String apreproTag, int value) {
    line(aprepro ? apreproTag : standardTag, Integer.toString(value));
  }

  private void line(String tag, String value) {
    String right = padding(value, 22) + value;
    text.append(
        aprepro
            ? " ".repeat(20) + "{ " + tag + padding(tag, 15) + " = " + right + " }\n"
            : " ".repeat(21) + right + " " + tag + "\n");
  }

  /** Dakota counts bytes. */
  private static String padding(String item, int width) {
    return " ".repeat(Math.max(0, width - item.getBytes(StandardCharsets.UTF_8).length));
  }
}
