package dev.sonde.app.views;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sonde.app.export.PredictionTable;
import dev.sonde.goals.plugin.GoalPlugin;
import dev.sonde.goals.plugin.GoalPlugins;
import dev.sonde.goals.plugin.StatusField;
import java.nio.charset.StandardCharsets;

/** Completes the API's description with what the goals add to the status and the predictions. */
final class OpenApiDocument {
  static final String FILE = "openapi.json";

  private static final String GOAL_COLUMNS = "{goal columns}";

  private OpenApiDocument() {}

  static String completed(String template) {
    String columns =
        new String(
            JsonStringEncoder.getInstance().quoteAsString(PredictionTable.goalColumnsHelp()));
    JsonNode document =
        Json.readObject(template.replace(GOAL_COLUMNS, columns).getBytes(StandardCharsets.UTF_8));
    ObjectNode status = (ObjectNode) document.at("/components/schemas/Status/properties");
    for (GoalPlugin goal : GoalPlugins.all()) {
      for (StatusField field : goal.statusFields()) {
        ObjectNode schema = status.putObject(field.key());
        if (field.jsonTypes().size() == 1) {
          schema.put("type", field.jsonTypes().get(0));
        } else {
          field.jsonTypes().forEach(schema.putArray("type")::add);
        }
      }
    }
    return document.toPrettyString();
  }
}
