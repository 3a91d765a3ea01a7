package dev.sonde.simulators.dakota;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/**
 * Writes a parameters file in the JSON format of Dakota 6.21. Keys are sorted and indented as in
 * Dakota's own, for drivers that read it line by line.
 */
final class JsonParametersFile {
  private static final DefaultIndenter INDENTER = new DefaultIndenter("    ", "\n");
  private static final ObjectWriter WRITER =
      new ObjectMapper()
          .writer(
              new DefaultPrettyPrinter(
                      Separators.createDefaultInstance()
                          .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                          .withArrayEmptySeparator(""))
                  .withObjectIndenter(INDENTER)
                  .withArrayIndenter(INDENTER));

  private JsonParametersFile() {}

  static String text(
      AnalysisDriver driver,
      String program,
      List<DakotaVariable> variables,
      List<Integer> derivativeIds,
      int evaluation) {
    ObjectNode root = JsonNodeFactory.instance.objectNode();
    ArrayNode components = root.putArray("analysis_components");
    driver
        .components()
        .forEach(
            component -> components.addObject().put("component", component).put("driver", program));
    derivativeIds.forEach(root.putArray("derivative_variables")::add);
    root.put("eval_id", Integer.toString(evaluation));
    root.putArray("metadata");
    ArrayNode responses = root.putArray("responses");
    driver
        .functions()
        .forEach(function -> responses.addObject().put("active_set", 1).put("label", function));
    ArrayNode values = root.putArray("variables");
    variables.forEach(
        variable ->
            values.addObject().put("label", variable.descriptor()).set("value", variable.json()));
    try {
      return WRITER.writeValueAsString(root);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("A tree of plain values could not be written as JSON.", e);
    }
  }
}
