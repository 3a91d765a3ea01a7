package dev.sonde.model.fields;

import dev.sonde.model.emulator.Bounds;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.fitting.EmulatorSettings;
import dev.sonde.model.fitting.StructureSettings;
import java.util.Optional;

/**
 * What the user asked of a field's emulator.
 *
 * @param cells how many it has, if its layout says
 * @param emulator for each mode; its transform is the field's
 * @param varianceKept the share of the variance that the modes are to hold
 * @param bounds on every value
 */
public record FieldSettings(
    String name,
    Optional<Integer> cells,
    EmulatorSettings emulator,
    double varianceKept,
    Bounds bounds) {
  public static final double USUAL_SHARE = 0.999;

  /** The levels of a fidelity differ little, and the top one has few runs to claim modes by. */
  public static final double SHARE_WITH_FIDELITY = 0.9999;

  public static FieldSettings usual(String name) {
    return new FieldSettings(
        name, Optional.empty(), EmulatorSettings.AUTO, USUAL_SHARE, Bounds.NONE);
  }

  /** With this transform, if the runs allow it. */
  public FieldSettings trying(OutputTransform transform) {
    return new FieldSettings(
        name, cells, emulator.withTransform(Optional.of(transform)), varianceKept, bounds);
  }

  public boolean hasUsualShare() {
    return varianceKept
        == (emulator.categories().fidelity().isPresent() ? SHARE_WITH_FIDELITY : USUAL_SHARE);
  }

  public FieldSettings keeping(double share) {
    return new FieldSettings(name, cells, emulator, share, bounds);
  }

  /** A mode's coefficient has either sign, and a variance of its own. */
  EmulatorSettings forModes() {
    return new EmulatorSettings(
        emulator.kernel(),
        emulator.trend(),
        Optional.of(OutputTransform.NONE),
        emulator.warp(),
        emulator.inference(),
        emulator.prior(),
        emulator.particles(),
        emulator.nugget(),
        emulator.lengthScales(),
        Optional.empty(),
        StructureSettings.SMOOTH.with(emulator.categories()));
  }
}
