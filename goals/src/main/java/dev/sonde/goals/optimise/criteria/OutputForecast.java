package dev.sonde.goals.optimise.criteria;

import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.OutputTransform;
import java.util.List;

/** An output's law at any one point, as a mixture of normals with their gradients. */
interface OutputForecast {
  List<TransformedNormal> at(double[] point, boolean withGradient);

  /** If it is {@code noisy}, the law is that of the mean; if not, of a run. */
  static OutputForecast of(Emulator emulator, boolean noisy) {
    return emulator.regimes().size() == 1
        ? new MemberForecast(emulator, noisy)
        : new RegimeForecast(emulator, noisy);
  }

  /** With no doubt left: the members' medians, averaged. */
  default OutputForecast certain() {
    return (point, withGradient) -> {
      double value = 0;
      double[] gradient = LogValue.FLAT;
      for (TransformedNormal member : at(point, withGradient)) {
        double share = Math.exp(member.weight().log());
        value += share * member.value();
        gradient = LogValue.blend(1, gradient, share, member.valueGradient());
        gradient = LogValue.blend(1, gradient, share * member.value(), member.weight().gradient());
      }
      return List.of(
          new TransformedNormal(
              LogValue.ONE, OutputTransform.NONE, 1, value, gradient, 0, LogValue.FLAT, 0));
    };
  }
}
