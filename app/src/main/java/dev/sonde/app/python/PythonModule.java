package dev.sonde.app.python;

import dev.sonde.config.study.Study;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.Bounds;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.MixtureComponent;
import dev.sonde.model.emulator.MixtureMember;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.emulator.OutputStructure;
import dev.sonde.model.fields.FieldEmulator;
import dev.sonde.model.gp.noise.LevelNoise;
import dev.sonde.model.gp.noise.NoiseShape;
import dev.sonde.model.gp.plain.ProcessData;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.Scale;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** A study's emulators as one Python file: the code of emulator.py, and then their data. */
public final class PythonModule {
  public static final String NAME = "python";

  private PythonModule() {}

  public static void write(Study study, Snapshot snapshot, PrintWriter out) {
    Map<String, Object> outputs = new LinkedHashMap<>();
    for (int j = 0; j < snapshot.outputs().size(); j++) {
      EmulatorFit fit = snapshot.outputs().get(j);
      outputs.put(study.outputNames().get(j), scalar(fit.emulator().pruned(), fit.accuracy().q2()));
    }
    for (int j = 0; j < snapshot.fields().size(); j++) {
      outputs.put(study.fieldNames().get(j), field(snapshot.fields().get(j).emulator()));
    }
    Map<String, Object> inputs = new LinkedHashMap<>();
    study.space().inputs().forEach(input -> inputs.put(input.name(), input(input)));
    out.print(code());
    out.print(
        "\n\n# What the runs gave. A long array is base64 of its little-endian doubles.\n_STUDY.update(");
    new PythonLiteral(out)
        .write(ProcessData.object("name", study.name(), "inputs", inputs, "outputs", outputs), "");
    out.print(")\nINPUTS.extend(_STUDY[\"inputs\"])\nOUTPUTS.extend(_STUDY[\"outputs\"])\n");
  }

  private static String code() {
    try (InputStream bytes =
        Objects.requireNonNull(PythonModule.class.getResourceAsStream("/python/emulator.py"))) {
      return new String(bytes.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Map<String, Object> input(Input input) {
    return input
        .category()
        .map(own -> ProcessData.object("levels", own.labels(), "fidelity", own.isFidelity()))
        .orElseGet(
            () ->
                ProcessData.object(
                    "range",
                    List.of(input.lower(), input.upper()),
                    "log",
                    input.scale() == Scale.LOG));
  }

  private static Map<String, Object> field(FieldEmulator emulator) {
    FieldEmulator.Parts parts = emulator.parts();
    return ProcessData.object(
        "transform",
        word(parts.transform()),
        "magnitude",
        parts.magnitude(),
        "bounds",
        bounds(parts.bounds()),
        "varying",
        IntStream.range(0, parts.varying().length)
            .mapToDouble(cell -> parts.varying()[cell] ? 1 : 0)
            .toArray(),
        "centres",
        parts.centres(),
        "loadings",
        parts.loadings(),
        "dropped",
        parts.dropped(),
        "modes",
        emulator.modes().stream()
            .map(mode -> scalar(mode.emulator(), mode.accuracy().q2()))
            .toList());
  }

  private static Map<String, Object> scalar(Emulator emulator, double q2) {
    OutputStructure structure = emulator.structure();
    NoiseShape noise = structure.noise();
    return ProcessData.object(
        "q2",
        q2,
        "bounds",
        bounds(structure.bounds()),
        "censored",
        structure.censored(),
        "border",
        structure.border().map(PythonModule::word).orElse(null),
        "noise_shape",
        noise == null
            ? null
            : ProcessData.object(
                "mean",
                ProcessData.of(noise.mean()),
                "log_variance",
                ProcessData.of(noise.logVariance())),
        "classifiers",
        emulator.classifier().stream()
            .flatMap(own -> own.processes().stream())
            .map(ProcessData::of)
            .toList(),
        "regimes",
        emulator.regimes().stream()
            .map(regime -> regime.members().stream().map(PythonModule::member).toList())
            .toList());
  }

  private static Map<String, Object> member(MixtureMember member) {
    MixtureComponent own = member.component();
    OutputScale scale = own.scale();
    return ProcessData.object(
        "weight",
        own.weight(),
        "transform",
        word(scale.transform()),
        "magnitude",
        scale.magnitude(),
        "centre",
        scale.centre(),
        "spread",
        scale.spread(),
        "variance",
        member.processVariance(),
        "calibration",
        own.calibration(),
        "nuggets",
        own.noise().values(),
        "nugget_input",
        own.noise() instanceof LevelNoise levels ? levels.fidelity().input() : 0,
        "process",
        ProcessData.of(member.process()));
  }

  private static List<Double> bounds(Bounds bounds) {
    return List.of(bounds.lower(), bounds.upper());
  }

  private static String word(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
