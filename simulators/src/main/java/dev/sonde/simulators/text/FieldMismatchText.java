package dev.sonde.simulators.text;

import dev.sonde.model.fields.FieldMask;
import dev.sonde.model.fields.FieldMask.Mismatch;
import java.util.Optional;

/** Words the reason why a run's field is refused. */
public final class FieldMismatchText {
  private FieldMismatchText() {}

  /** Empty if the field with this name and mask agrees with the usual mask. */
  public static Optional<String> of(String name, FieldMask mask, FieldMask usual) {
    return mask.mismatch(usual).map(mismatch -> "field " + name + " has " + describe(mismatch));
  }

  private static String describe(Mismatch mismatch) {
    if (mismatch instanceof Mismatch.WrongLength length) {
      return "%d values, and should have %d".formatted(length.cells(), length.expected());
    }
    if (mismatch instanceof Mismatch.ExtraHoles holes) {
      return "holes that other runs lack: %d, the first at cell %d"
          .formatted(holes.count(), holes.firstCell() + 1);
    }
    return "no value in any cell";
  }
}
