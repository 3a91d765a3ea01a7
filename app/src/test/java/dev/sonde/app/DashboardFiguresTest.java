package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.app.run.OpenStudy;
import dev.sonde.app.web.StudyServer;
import dev.sonde.config.table.Table;
import dev.sonde.engine.requests.StudyClient;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.store.ControlFiles;
import dev.sonde.store.Journal;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** What the page says, beside what {@code predict} and {@code export} say. */
@Timeout(300)
@Tag("system")
class DashboardFiguresTest {
  @TempDir Path scratch;

  @Test
  void aPageInTheBackgroundGetsTheEnding() throws Exception {
    try (Browser browser = new Browser();
        Live live = new Live(scratch, "")) {
      browser.open(live.address);
      live.learn();
      browser.awaitText("tbody tr", "running");
      String clock = "tbody tr td:nth-last-child(4)";
      String before = browser.text(clock);
      Live.patiently().until(() -> !browser.text(clock).equals(before));
      browser.type("//select[@data-key='Up']", "y");
      assertThat(
              browser.ofChart(
                  "Points",
                  "chart.getOption().series[2].data.map(({run, value}) => [run.run, chart.containPixel('grid', chart.convertToPixel('grid', value))]).join()"))
          .isEqualTo("3,true");

      browser.script(
          "Object.defineProperty(document, 'hidden', {value: true, configurable: true}); document.dispatchEvent(new Event('visibilitychange'))");
      Cli.sonde("stop", live.dir).expect(0);
      assertThat(live.exit()).isZero();
      browser.script(
          "delete document.hidden; document.dispatchEvent(new Event('visibilitychange'))");

      browser.awaitText("header", "done", "final figures", "report.html", "2 cancelled");
      browser.awaitText("tbody", "cancelled");
      assertThat(browser.text("tbody")).doesNotContain("running");
      browser.press("Why run 3 failed");
      browser.awaitText("dialog", "diverged");
      browser.press("Close");
      browser.press("Emulator");
      assertThat(browser.ofChart("Leave one out", "chart.getOption().rows().length - 1"))
          .isEqualTo((long) Cli.sonde("export", live.dir, "loo").table(scratch).rowCount() / 2);
      assertThat(browser.text(".basis")).isEqualTo("From 13 runs.");
      assertThat(live.printed()).contains("--port 0");
    }
  }

  @Test
  @SuppressWarnings("try") // The folder only has to be locked.
  void aChangeOfStateShowsAndSilenceMarksTheFiguresAsOld() throws Exception {
    Path dir = fitted();
    try (Browser browser = new Browser();
        StudyServer server = serve(dir);
        StallingProxy proxy = new StallingProxy(URI.create(server.address()).getPort());
        OpenStudy open = OpenStudy.at(dir, notice -> {})) {
      browser.open(proxy.address() + "#emulator");
      browser.awaitCharts("Leave one out");
      HttpClient client = HttpClient.newHttpClient();
      HttpRequest status =
          HttpRequest.newBuilder(URI.create(server.address() + "api/v1/status")).build();
      assertThat(client.send(status, HttpResponse.BodyHandlers.ofString()).body())
          .contains("\"state\":\"done\"");
      open.journal().save(Journal.Fact.STATE, "running");
      assertThat(client.send(status, HttpResponse.BodyHandlers.ofString()).body())
          .contains("\"state\":\"running\"");
      new ControlFiles(open.folder()).stop(true);
      browser.awaitText(".state", "stopping");

      proxy.stall();

      browser.awaitText("header", "no contact", "how the study last stood");
      browser.awaitText(".basis", "Old");
    }
  }

  @Test
  void numbersHaveTheirDigitsAndAreThoseOfTheCommands() throws Exception {
    Path dir = fitted();
    try (Browser browser = new Browser();
        StudyServer server = serve(dir)) {
      browser.open(server.address());
      browser.awaitText("tbody", "1000.001");
      assertThat(
              Arrays.stream(
                  browser
                      .script(
                          "return [...document.querySelectorAll('tbody td:nth-child(3)')].map((cell) => cell.innerText).join()")
                      .toString()
                      .split(",", -1)))
          .hasSize(15)
          .doesNotHaveDuplicates();
      browser.type("//select[@data-key='Colour']", "leak");
      assertThat(browser.texts("Points")).anyMatch(text -> text.matches("leak +1e-6"));

      browser.press("Emulator");
      browser.awaitCharts("Prediction along narrow");
      browser.type(
          "//input[@aria-label='Value of narrow']",
          Keys.chord(Keys.CONTROL, "a"),
          "1000.00123456",
          Keys.ENTER);
      browser.type("//input[@aria-label='leak']", Keys.ARROW_RIGHT);
      String typed =
          browser
              .script(
                  "return [...document.querySelectorAll('.dial input[type=number]')].map((box) => box.value).join()")
              .toString();
      assertThat(typed).startsWith("1000.00123456,");
      Table predicted = predict(dir, typed);
      Live.patiently()
          .untilAsserted(
              () ->
                  assertThat(number(browser.text("output").replace("y = ", "")))
                      .isCloseTo(
                          predicted.numbers("y_mean")[0],
                          within(0.5 * predicted.numbers("y_sd")[0])));

      String[] cell =
          browser
              .ofChart("Response over two inputs", "chart.getOption().rows()[500].join()")
              .toString()
              .split(",", -1);
      assertThat(number(cell[2]))
          .isCloseTo(predict(dir, cell[0] + "," + cell[1]).numbers("y_mean")[0], within(1e-4));
      browser.awaitText(".reading", "Median");
      assertThat(number(browser.text(".reading").replaceAll("Median (.*);.*", "$1")))
          .isCloseTo(
              Cli.sonde("export", dir, "risk").table(scratch).numbers("p50")[0], within(0.01));

      browser.block("*output=1*");
      browser.type("//select[@data-key='Output']", "z");
      browser.awaitText("main", "does not answer");
      assertThat(browser.text("main")).doesNotContain("y =", "Q² >", "Q² 0", "Median");
    }
  }

  @Test
  void aMapIsNorthUpAndInProportionAndASeriesHasTips() throws Exception {
    Path dir = fitted();
    try (Browser browser = new Browser();
        StudyServer server = serve(dir)) {
      browser.open(server.address() + "#fields");
      browser.type("//select[@data-key='Field']", "pressure");

      assertThat(browser.ofChart("Mean", "chart.getOption().rows()[0].join()"))
          .isEqualTo("lon,lat,pressure");
      double[] step =
          Arrays.stream(
                  browser
                      .ofChart(
                          "Mean",
                          "chart.convertToPixel('grid', [1, 61]).map((at, k) => at - chart.convertToPixel('grid', [0, 60])[k]).join()")
                      .toString()
                      .split(",", -1))
              .mapToDouble(Double::parseDouble)
              .toArray();
      assertThat(step[1] / step[0])
          .as("a degree north is up, and at 60° twice as long")
          .isCloseTo(-2, within(0.05));
      double[] shown =
          Arrays.stream(
                  browser
                      .ofChart(
                          "Mean", "chart.getOption().rows().slice(1).map((row) => row[2]).join()")
                      .toString()
                      .split(",", -1))
              .mapToDouble(Double::parseDouble)
              .toArray();
      assertThat(shown)
          .containsExactly(
              Cli.sonde("export", dir, "maps", "--field", "pressure")
                  .table(scratch)
                  .numbers("mean"),
              within(1e-3));

      browser.type("//select[@data-key='Field']", Keys.END);
      Live.patiently()
          .until(() -> browser.ofChart("Mean", "chart.getOption().rows()[0][0]").equals("hour"));
      browser.ofChart(
          "Mean", "chart.dispatchAction({type: 'showTip', seriesIndex: 1, dataIndex: 2}) ?? 0");
      browser.awaitText("[aria-label=Mean]", "hour 12", "mean");
      assertThat(browser.console()).isEmpty();
    }
  }

  @Test
  void aChartIsSavedInEachFormat() throws Exception {
    Path dir = fitted();
    Path saved = Files.createDirectory(scratch.resolve("saved"));
    try (Browser browser = new Browser();
        StudyServer server = serve(dir)) {
      browser.downloadTo(saved);
      browser.open(server.address() + "#emulator");
      browser.press("Dark");
      browser.press("Enlarge or save: Leave one out");
      browser.awaitCharts("Enlarged");
      Function<String, Path> file =
          ending -> saved.resolve("each-run-s-y-predicted-from-all-the-others." + ending);
      for (String format : List.of("svg", "png", "csv")) {
        browser.press("Save " + format.toUpperCase(Locale.ROOT));
        Live.patiently().until(() -> file.apply(format).toFile().length() > 0);
      }

      assertThat(Plots.texts(file.apply("svg")))
          .contains("Each run's y, predicted from all the others", "From 24 runs.", "simulated y");
      assertThat(ImageIO.read(file.apply("png").toFile()).getRGB(3, 3)).as("white").isEqualTo(-1);
      Table loo = Cli.sonde("export", dir, "loo").table(scratch);
      double[] means = loo.numbers("mean");
      assertThat(Table.read(file.apply("csv")).numbers("mean"))
          .containsExactly(
              IntStream.range(0, means.length)
                  .filter(row -> loo.text(row, "output").equals("y"))
                  .mapToDouble(row -> means[row])
                  .toArray(),
              within(1e-9));
      assertThat(browser.console()).isEmpty();
    }
  }

  @Test
  void longNamesAreToldApartAndHideNoFigure() throws Exception {
    List<String> names =
        IntStream.range(10, 22).mapToObj(k -> "hydraulic_conductivity_zone_" + k).toList();
    Random random = new Random(1);
    StringBuilder runs = new StringBuilder(String.join(",", names) + ",head\n");
    for (int i = 0; i < 30; i++) {
      double[] x = random.doubles(12).toArray();
      Arrays.stream(x).forEach(value -> runs.append(value).append(','));
      runs.append(Arrays.stream(x).sum()).append('\n');
    }
    Path dir = scratch.resolve("long");
    Cli.sonde(
            "fit",
            Files.writeString(scratch.resolve("long.csv"), runs),
            "--dir",
            dir,
            "--set=emulator.inference=map",
            "--set=emulator.structure=smooth")
        .expect(0);
    try (Browser browser = new Browser();
        StudyServer server = serve(dir)) {
      browser.open(server.address());
      browser.awaitText("tbody", "succeeded");
      assertThat(
              browser.script(
                  "return document.querySelector('tbody td:nth-child(15)').getBoundingClientRect().right < document.querySelector('.scroll').getBoundingClientRect().right"))
          .isEqualTo(true);

      browser.press("Emulator");
      assertThat(browser.texts("Sobol indices")).containsAll(names);
      assertThat(browser.fitsAPhone()).isTrue();
    }
  }

  private Table predict(Path dir, String point) throws IOException {
    return Cli.sonde(
            "predict",
            dir,
            Files.writeString(scratch.resolve("point.csv"), "narrow,leak\n" + point + "\n"))
        .table(scratch);
  }

  private static double number(String text) {
    return Double.parseDouble(text.replace('−', '-'));
  }

  private static StudyServer serve(Path dir) {
    return StudyServer.start(
        new StudyClient(StoredStudy.read(dir).folder()), "127.0.0.1", Optional.of(0));
  }

  /**
   * With a narrow input, one over three decades, a map near 101,325 whose table has lat before lon,
   * and a series with an id.
   */
  private Path fitted() throws IOException {
    StringBuilder runs = new StringBuilder("narrow,leak,y,z\n");
    StringBuilder pressure = new StringBuilder("a,b,c,d,e,f\n");
    StringBuilder gauge = new StringBuilder("a,b,c\n");
    for (int i = 0; i < 24; i++) {
      double u = i / 23.0;
      double v = i * 7 % 24 / 23.0;
      runs.append(
          "%s,%s,%s,%s\n"
              .formatted(
                  1000.001 + 0.001 * u,
                  Math.pow(10, 3 * v - 6),
                  Math.sin(7 * u) + Math.abs(v - 0.3),
                  u * v));
      pressure.append(
          IntStream.range(0, 6)
              .mapToObj(k -> "" + (101_325 + 0.01 * k * (1 + u)))
              .collect(Collectors.joining(",", "", "\n")));
      gauge.append("%s,%s,%s\n".formatted(u, u + v, 2 * v));
    }
    Files.writeString(scratch.resolve("runs.csv"), runs);
    Files.writeString(scratch.resolve("pressure.csv"), pressure);
    Files.writeString(scratch.resolve("gauge.csv"), gauge);
    Files.writeString(
        scratch.resolve("map.csv"), "lat,lon\n60.5,0\n60.5,1\n60.5,2\n59.5,0\n59.5,1\n59.5,2\n");
    Files.writeString(
        scratch.resolve("times.csv"), "id,date,hour\n1,20240131,0\n2,20240201,6\n3,20240202,12\n");
    Path study =
        Files.writeString(
            scratch.resolve("digits.conf"),
            """
        name = digits, budget.runs = 0, emulator { inference = map, structure = smooth }
        inputs = [{ name = narrow, range = [1000.001, 1000.002] }, { name = leak, range = [1e-6, 1e-3], scale = log }]
        outputs = [{ name = y }, { name = z }, { name = pressure, field = true, cells = map.csv }, { name = gauge, field = true, cells = times.csv }]
        data { runs = runs.csv, fields { pressure = pressure.csv, gauge = gauge.csv } }
        """);
    Path dir = scratch.resolve("digits");
    Cli.run(study, dir).expect(0);
    return dir;
  }
}
