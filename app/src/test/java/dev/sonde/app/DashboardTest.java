package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.app.web.StudyServer;
import dev.sonde.engine.requests.StudyClient;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.goals.plugin.DashboardTab;
import dev.sonde.goals.plugin.GoalPlugins;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

@Timeout(300)
@Tag("system")
class DashboardTest {
  private static final String[] EMULATOR = {
    "Leave one out",
    "Q² against runs",
    "Sobol indices",
    "Shapley effects",
    "Prediction along a",
    "Prediction along b"
  };
  private static final String[] FIELD = {
    "Mean",
    "Percentile",
    "Probability",
    "R²",
    "Sobol map",
    "Shapley map",
    "The field's Q² against runs"
  };

  @TempDir Path scratch;

  @Test
  void aStudyIsWatchedAndSteeredByKeyboard() throws Exception {
    try (Browser browser = new Browser();
        Live live = new Live(scratch, "")) {
      browser.open(live.address + "#emulator");
      browser.awaitText("main", "no emulator yet");
      browser.script("window.loadedOnce = true");
      live.learn();
      browser.awaitCharts(EMULATOR);
      browser.awaitText("header", "14 of 40", "1 failed", "Q²");
      assertThat(browser.fitsAPhone()).isTrue();

      browser.type("//input[@aria-label='b']", Keys.END);
      Live.patiently()
          .untilAsserted(
              () ->
                  assertThat(Double.parseDouble(browser.text("output").replaceAll("y = | m", "")))
                      .isCloseTo(1.5, within(0.05)));

      browser.press("Runs");
      browser.awaitCharts("Timeline", "Points");
      browser.press("run");
      browser.awaitText("tbody tr:nth-child(3)", "failed");
      browser.press("Why run 3 failed");
      browser.awaitText("dialog", "7", "diverged " + Live.MARKUP, "a (" + Live.MARKUP);
      browser.press("Close");
      assertThat(browser.fitsAPhone()).isTrue();

      browser.press("Pause");
      browser.type("//input", live.token(), Keys.ENTER);
      Live.patiently().until(() -> live.printed().contains("Paused"));
      browser.awaitText(".state", "paused");
      live.allow(15);
      browser.awaitText("tbody tr:nth-child(15)", "succeeded");
      browser.press("Next");
      browser.press("Cancel run 16");
      browser.press("Cancel the run");
      browser.awaitText("tbody", "cancelled on request");
      assertThat(live.get("api/v1/runs").ok().path("runs")).hasSize(16);

      browser.press("Add runs");
      browser.press("Add them");
      browser.awaitText("header", "16 of 50", "paused");
      browser.press("Resume");
      browser.awaitText("tbody", "18");
      assertThat(browser.script("return window.loadedOnce && document.images.length === 0"))
          .isEqualTo(true);
      assertThat(browser.console()).isEmpty();

      browser.press("Stop");
      browser.press("Stop the study");
      browser.awaitText(".state", "done");
      assertThat(live.exit()).isZero();
      browser.awaitText("header", "report.html");

      // The page finds the next sonde on its port by itself.
      try (StudyServer again =
          StudyServer.start(
              new StudyClient(StoredStudy.read(live.dir).folder()),
              "127.0.0.1",
              Optional.of(live.address.getPort()))) {
        assertThat(again.address()).isEqualTo(live.address.toString());
        Live.patiently().until(() -> !browser.text("header").contains("report.html"));
        assertThat(browser.script("return window.loadedOnce")).isEqualTo(true);
        checkReport(browser, live.dir.resolve("report.html"), EMULATOR);
      }
      browser.type("//input[@aria-label='a (%s)']".formatted(Live.MARKUP), Keys.HOME);
      browser.awaitText("output", "y = 0.2");
      browser.press("Runs");
      browser.type("//select[@data-key='Status']", "failed");
      browser.press("Why run 3 failed");
      browser.awaitText("dialog", Live.MARKUP);
      assertThat(browser.console()).isEmpty();
    }
  }

  @Test
  void anInversionShowsItsPosterior() throws Exception {
    Files.writeString(
        scratch.resolve("seen.csv"),
        "b,y,z\n0.1,0.41,0.7\n0.5,0.75,0.5\n0.9,1.26,0\n0.3,0.64,0.8\n0.7,0.91,0.14\n");
    check(
        "goal { type = invert, observations = seen.csv, noise { y = 0.02, z = 0.02 }, prior = [{ input = a, mean = 0.5, sd = 0.1 }], effective-draws = 100 }",
        "Inversion",
        "Predicted against observed",
        "Prior and posterior of mean_a (%s)".formatted(Live.MARKUP),
        "Traces of sd_a (%s)".formatted(Live.MARKUP));
  }

  @Test
  void aCalibrationShowsItsPosteriorAndFit() throws Exception {
    Files.writeString(scratch.resolve("seen.csv"), "y,z\n0.75,0.5\n0.77,0.52\n");
    check(
        "goal { type = calibrate, parameters = [a, b], observations = seen.csv, noise { y = 0.02, z = 0.02 }, effective-draws = 100 }",
        "Calibration",
        "Prior and posterior of a (%s)".formatted(Live.MARKUP),
        "The posterior's band over the measurements",
        "Joint draws of a pair of parameters, 1");
  }

  @Test
  void anOptimisationShowsItsProgressAndItsFront() throws Exception {
    check(
        "goal { type = optimise, minimise = y, maximise = z }",
        "Optimum",
        "The best against runs",
        "The front");
  }

  @Test
  void aReliabilityStudyShowsItsEstimateAndItsLimitState() throws Exception {
    check(
        "goal { type = reliability, failure = [{ output = y, above = 1.5 }] }",
        "Reliability",
        "The failure probability against runs");
  }

  @Test
  void aHistoryMatchShowsWhatIsLeft() throws Exception {
    check(
        "goal { type = history-match, targets = [{ output = y, value = 0.8, sd = 0.05 }] }",
        "History match",
        "Implausibility and depth",
        "The fraction left against runs");
  }

  @Test
  void theReportOfAnEmptySpaceSaysWhy() throws Exception {
    Files.writeString(
        scratch.resolve("runs.csv"),
        IntStream.range(0, 16)
            .mapToObj(i -> "%s,%s,%1$s,%1$s,%2$s".formatted(i / 15.0, i * 7 % 16 / 15.0))
            .collect(Collectors.joining("\n", "u,v,a,b,c\n", "")));
    Path dir = scratch.resolve("void");
    Path report = scratch.resolve("void.html");
    Cli.sonde(
            "fit",
            scratch.resolve("runs.csv"),
            "--dir",
            dir,
            "--output",
            "a,b,c",
            "--set",
            "emulator.inference=map",
            "--set",
            "goal.type=history-match",
            "--set",
            "goal.rank=2",
            "--set",
            "goal.targets=[{output=a,value=0.4,sd=0.01},{output=b,value=0.6,sd=0.01},{output=c,value=3,sd=0.01}]")
        .expect(0);
    Cli.sonde("report", dir, "--out", report).expect(0);

    try (Browser browser = new Browser()) {
      browser.open(report.toUri());
      browser.awaitText("header", "is empty", "with 1 target allowed to miss");
      browser.awaitText(
          "main",
          "Why nothing is left",
          "Allowed to miss: c.",
          "each can be met alone",
          "u = 0.5",
          "0.033");
      assertThat(browser.fitsAPhone()).isTrue();
      assertThat(browser.console()).isEmpty();
    }
  }

  @Test
  void fieldsShowAsMapsAndCurves() throws Exception {
    check(
        "outputs = [{ name = map, field = true, file = map.txt, shape = [3, 4] }, { name = profile, field = true, file = profile.txt }]",
        "Fields",
        FIELD);
  }

  /** The view fills with no reload, follows a new result, and is the same in a report. */
  private void check(String settings, String view, String... charts) throws Exception {
    try (Browser browser = new Browser();
        Live live = new Live(scratch, settings)) {
      browser.open(live.address + "?token=" + live.token());
      browser.press(view);
      live.allow(14);
      browser.awaitText("header", "14 of 40");
      browser.awaitCharts(charts);
      assertThat(browser.fitsAPhone()).isTrue();
      if (view.equals("Fields")) {
        browser.type("//select[@data-key='Field']", "profile");
        Live.patiently()
            .until(
                () ->
                    browser
                        .script(
                            "return echarts.getInstanceByDom(document.querySelector('[aria-label=Mean]')).getOption().series.at(-1).type")
                        .equals("line"));
      }
      live.allow(15);
      browser.awaitText("header", "15 of 40");
      browser.press("Pause");
      browser.awaitText(".state", "paused");
      assertThat(browser.script("return location.href").toString()).doesNotContain(live.token());
      assertThat(browser.console()).isEmpty();

      Path report = scratch.resolve("for a colleague.html");
      Cli.sonde("report", live.dir, "--out", report).expect(0);
      assertThat(Files.readString(report)).doesNotContain(live.token());
      checkReport(browser, report, charts);
      Path plots = scratch.resolve("plots");
      String prefix =
          GoalPlugins.of(StoredStudy.read(live.dir).study())
              .tab()
              .map(DashboardTab::id)
              .orElse("map-sobol");
      assertThat(Plots.of(live.dir, plots).keySet())
          .contains("runs-timeline.svg")
          .anyMatch(name -> name.startsWith(prefix));
    }
  }

  private static void checkReport(Browser browser, Path report, String... charts) {
    browser.open("about:blank");
    browser.console();
    browser.open(report.toUri());
    browser.awaitCharts(charts);
    assertThat(browser.text("header"))
        .contains("This report is from")
        .doesNotContain("Pause", "Resume");
    assertThat(
            browser.script(
                "return performance.getEntriesByType('resource').filter((entry) => entry.name.startsWith('http')).length + document.images.length"))
        .isEqualTo(0L);
    assertThat(browser.console()).isEmpty();
  }
}
