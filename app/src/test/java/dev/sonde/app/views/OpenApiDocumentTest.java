package dev.sonde.app.views;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

class OpenApiDocumentTest {
  private final JsonNode document =
      Json.readObject(
          DashboardAssets.read(OpenApiDocument.FILE)
              .orElseThrow()
              .getBytes(StandardCharsets.UTF_8));

  @Test
  void theStatusHasTheGoalsFieldsWithTheirTypes() {
    JsonNode status = document.at("/components/schemas/Status/properties");

    assertThat(status.at("/converged/type").asText()).isEqualTo("boolean");
    for (String key :
        List.of(
            "rhat",
            "ess",
            "shift",
            "nroy_fraction",
            "nroy_error",
            "nroy_doubt",
            "least_implausibility")) {
      assertThat(status.path(key).path("type")).as(key).hasToString("[\"number\",\"null\"]");
    }
  }

  @Test
  void predictionsAreDescribedWithTheGoalsColumns() {
    assertThat(document.at("/paths/~1predict").toString())
        .contains("_q975; for a history match, also implausibility and nroy");
  }
}
