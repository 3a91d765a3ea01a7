package dev.sonde.store;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Accuracy;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.FitMethod;
import dev.sonde.model.emulator.GpParameters;
import dev.sonde.model.emulator.OutputStructure;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.emulator.Validation;
import dev.sonde.model.fields.FieldFit;
import dev.sonde.model.fields.PodBasis;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The hyper-parameters of the last fit. With the journal's runs they give the emulators back. The
 * file is only a cache: one that is damaged, of another format or of another study is passed over.
 *
 * @param key names the study's inputs, outputs and emulator settings
 * @param survival the emulator of which runs fail; null until some have and some have not
 */
public record SavedSnapshot(
    @JsonProperty("key") String key,
    @JsonProperty("outputs") List<Output> outputs,
    @JsonProperty("fields") List<Field> fields,
    @JsonProperty("survival") @Nullable Output survival) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Raise it with any change to the JSON or its meaning, except a new optional property. */
  private static final int FORMAT = 1;

  private record Envelope(
      @JsonProperty("format") int format,
      @JsonProperty("checksum") long checksum,
      @JsonProperty("snapshot") JsonNode snapshot) {}

  /**
   * One emulator.
   *
   * @param structure null for a smooth output
   * @param validation null in a snapshot of the first release
   * @param seen how many runs the emulator had been conditioned on; 0 if that is not known
   */
  public record Output(
      @JsonProperty("fittedOn") int fittedOn,
      @JsonProperty("accuracy") Accuracy accuracy,
      @JsonProperty("method") FitMethod method,
      @JsonProperty("warnings") List<String> warnings,
      @JsonProperty("parts") List<GpParameters> parts,
      @JsonProperty("structure") @Nullable OutputStructure structure,
      @JsonProperty("validation") @Nullable Validation validation,
      @JsonProperty("seen") int seen) {
    public static Output of(EmulatorFit fit) {
      return new Output(
          fit.fittedOn(),
          fit.accuracy(),
          fit.method(),
          FitWarningText.of(fit.warnings()),
          GpParameters.of(fit.emulator()),
          fit.emulator().structure().unlessSmooth(),
          fit.validation(),
          fit.emulator().data().size());
    }

    /** See {@link Emulator#isApproximate}. */
    @JsonIgnore
    public boolean isApproximate() {
      return parts.stream().anyMatch(part -> part.vecchia() != null);
    }

    /** With these hyper-parameters, on runs that may be more than they have seen. */
    public EmulatorFit fit(TrainingSet data, Parallel parallel) {
      return new EmulatorFit(
          GpParameters.emulator(parts, structure, data, parallel),
          fittedOn,
          accuracy,
          method,
          FitWarningText.restored(warnings),
          validation == null ? Validation.NONE : validation);
    }
  }

  /** A {@link FieldFit} without its modes' shapes, which the runs give again. */
  public record Field(
      @JsonProperty("fittedOn") int fittedOn,
      @JsonProperty("cells") int cells,
      @JsonProperty("transform") OutputTransform transform,
      @JsonProperty("shares") double[] shares,
      @JsonProperty("accuracy") Accuracy accuracy,
      @JsonProperty("medianQ2") double medianQ2,
      @JsonProperty("warnings") List<String> warnings,
      @JsonProperty("modes") List<Output> modes) {
    static Field of(FieldFit fit) {
      PodBasis basis = fit.emulator().basis();
      return new Field(
          fit.fittedOn(),
          basis.cells(),
          basis.transform(),
          basis.shares(),
          fit.accuracy(),
          fit.medianQ2(),
          FitWarningText.of(fit.warnings()),
          fit.emulator().modes().stream().map(Output::of).toList());
    }
  }

  public static SavedSnapshot of(String key, Snapshot snapshot) {
    return new SavedSnapshot(
        key,
        snapshot.outputs().stream().map(Output::of).toList(),
        snapshot.fields().stream().map(Field::of).toList(),
        snapshot.survival().map(Output::of).orElse(null));
  }

  /** The fewest runs that any of its fits has seen. */
  public int fittedOn() {
    return IntStream.concat(
            outputs.stream().mapToInt(Output::fittedOn), fields.stream().mapToInt(Field::fittedOn))
        .min()
        .orElse(0);
  }

  /** As {@link Snapshot#unhelpfulLevels}. */
  public List<Integer> unhelpfulLevels() {
    return Validation.unhelpfulInAll(
        Stream.concat(
                outputs.stream(), fields.stream().flatMap(field -> field.modes.stream().limit(1)))
            .filter(output -> output.parts.stream().anyMatch(part -> part.fidelity() != null))
            .map(output -> Objects.requireNonNullElse(output.validation, Validation.NONE)));
  }

  public void write(StudyFolder folder) {
    JsonNode tree = JSON.valueToTree(this);
    folder.replace(
        folder.snapshot(), JSON.valueToTree(new Envelope(FORMAT, checksum(tree), tree)).toString());
    LearningCurve.note(folder, this);
  }

  public static Optional<SavedSnapshot> read(StudyFolder folder, String key) {
    try {
      Envelope envelope = JSON.readValue(folder.snapshot().toFile(), Envelope.class);
      if (envelope == null
          || envelope.format != FORMAT
          || envelope.snapshot == null
          || envelope.checksum != checksum(envelope.snapshot)) {
        return Optional.empty();
      }
      return Optional.ofNullable(JSON.treeToValue(envelope.snapshot, SavedSnapshot.class))
          .filter(
              snapshot ->
                  snapshot.key.equals(key)
                      && !(snapshot.outputs.isEmpty() && snapshot.fields.isEmpty()));
    } catch (IOException missingOrDamaged) {
      return Optional.empty();
    }
  }

  /** Of the JSON as stored, so that a file stays valid when the records gain a property. */
  private static long checksum(JsonNode tree) {

    return TextChecksum.of(tree.toString());
  }
}
