package dev.sonde.app.toy;

import dev.sonde.model.analysis.Answer;

/** Where along the only input the emulator of the first output is highest, and its mean there. */
public record PeakAnswer(int fittedOn, double position, double height) implements Answer {
  @Override
  public boolean finished() {
    return true;
  }

  @Override
  public String progress() {
    return "the peak is found";
  }
}
