package dev.sonde.store;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulation.Accuracy;
import dev.sonde.model.emulation.Fit;
import dev.sonde.model.emulation.Method;
import dev.sonde.model.emulation.Recipe;
import dev.sonde.model.emulation.TrainingSet;
import dev.sonde.model.emulation.Transform;
import dev.sonde.model.fields.Basis;
import dev.sonde.model.fields.FieldFit;
import dev.sonde.model.sampling.Parallel;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.zip.CRC32;

/**
 * The hyper-parameters of the last fit. With the journal's runs they give the emulators back. The
 * file is only a cache: one that is damaged, of another format or of another study is passed over.
 *
 * @param key names the study's inputs, outputs and emulator settings
 */
public record SavedSnapshot(String key, List<Output> outputs, List<Field> fields) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Raise it with any change to these records or to their meaning. */
  private static final int FORMAT = 1;

  private record Envelope(int format, long checksum, SavedSnapshot snapshot) {}

  public record Output(
      int fittedOn, Accuracy accuracy, Method method, List<String> warnings, List<Recipe> parts) {
    public static Output of(Fit fit) {
      return new Output(
          fit.fittedOn(), fit.accuracy(), fit.method(), fit.warnings(), Recipe.of(fit.emulator()));
    }

    /** With these hyper-parameters, on runs that may be more than they have seen. */
    public Fit fit(TrainingSet data, Parallel parallel) {
      return new Fit(Recipe.emulator(parts, data, parallel), fittedOn, accuracy, method, warnings);
    }
  }

  /** A {@link FieldFit} without its modes' shapes, which the runs give again. */
  public record Field(
      int fittedOn,
      int cells,
      Transform transform,
      double[] shares,
      Accuracy accuracy,
      double medianQ2,
      List<String> warnings,
      List<Output> modes) {
    static Field of(FieldFit fit) {
      Basis basis = fit.emulator().basis();
      return new Field(
          fit.fittedOn(),
          basis.cells(),
          basis.transform(),
          basis.shares(),
          fit.accuracy(),
          fit.medianQ2(),
          fit.warnings(),
          fit.emulator().modes().stream().map(Output::of).toList());
    }
  }

  public static SavedSnapshot of(String key, Snapshot snapshot) {
    return new SavedSnapshot(
        key,
        snapshot.outputs().stream().map(Output::of).toList(),
        snapshot.fields().stream().map(Field::of).toList());
  }

  /** The fewest runs that any of its fits has seen. */
  public int fittedOn() {
    return IntStream.concat(
            outputs.stream().mapToInt(Output::fittedOn), fields.stream().mapToInt(Field::fittedOn))
        .min()
        .orElse(0);
  }

  public void write(StudyFolder folder) {
    folder.replace(
        folder.snapshot(), JSON.valueToTree(new Envelope(FORMAT, checksum(), this)).toString());
    Learning.note(folder, this);
  }

  public static Optional<SavedSnapshot> read(StudyFolder folder, String key) {
    try {
      Envelope envelope = JSON.readValue(folder.snapshot().toFile(), Envelope.class);
      return Optional.ofNullable(envelope)
          .filter(
              found ->
                  found.format == FORMAT
                      && found.snapshot != null
                      && found.checksum == found.snapshot.checksum())
          .map(Envelope::snapshot)
          .filter(
              snapshot ->
                  snapshot.key.equals(key)
                      && !(snapshot.outputs.isEmpty() && snapshot.fields.isEmpty()));
    } catch (IOException missingOrDamaged) {
      return Optional.empty();
    }
  }

  private long checksum() {
    CRC32 crc = new CRC32();
    crc.update(JSON.valueToTree(this).toString().getBytes(StandardCharsets.UTF_8));
    return crc.getValue();
  }
}
