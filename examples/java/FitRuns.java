package demo;

import dev.sonde.api.Emulator;
import dev.sonde.api.Prediction;
import dev.sonde.api.Sonde;

/** An emulator of runs that exist already: the period of a pendulum of 1 m, by its swing in degrees. */
public final class FitRuns {
  private FitRuns() {}

  public static void main(String[] arguments) {
    double[][] swings = {{10}, {30}, {50}, {70}, {90}, {110}, {130}};
    double[] periods = {2.0099, 2.0410, 2.1060, 2.2109, 2.3678, 2.5986, 2.9483};

    Emulator emulator = Sonde.fit(swings, periods);

    Prediction at60 = emulator.predict(60);
    System.out.printf("%.2f s, and from %.3f to %.3f with 95%%%n", at60.mean(), at60.quantile(0.025), at60.quantile(0.975));
  }
}
