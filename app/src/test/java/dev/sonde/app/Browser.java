package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.simulators.program.CommandLine;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium, which can reach nothing but loopback. */
final class Browser implements AutoCloseable {
  private static final String CHARTS_WITH_DATA =
      """
      return [...document.querySelectorAll('.chart')]
        .filter((chart) => echarts.getInstanceByDom(chart)?.getOption().series.some((series) => series.data.length > 0))
        .map((chart) => chart.getAttribute('aria-label'));
      """;

  private final ChromeDriver driver;

  Browser() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(program("chromium"))
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--window-size=1280,1600");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(program("chromedriver"))
                .build(),
            options);
  }

  private static File program(String name) {
    Needs.program(name);
    return CommandLine.locate(name, Needs.PROJECT).orElseThrow().toFile();
  }

  void open(Object address) {
    driver.get(address.toString());
  }

  /** By the keyboard: the link or button with this text or label, in the dialog if one is open. */
  void press(String label) {
    type(
        "//*[self::a or self::button][.='%1$s' or @aria-label='%1$s']".formatted(label),
        Keys.ENTER);
  }

  void type(String xpath, CharSequence... keys) {
    Live.patiently()
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .until(
            () -> {
              driver
                  .findElement(
                      By.xpath(
                          (driver.findElements(By.tagName("dialog")).isEmpty() ? "" : "//dialog")
                              + xpath))
                  .sendKeys(keys);
              return true;
            });
  }

  String text(String selector) {
    return String.valueOf(
        script("return document.querySelector(arguments[0])?.innerText ?? ''", selector));
  }

  void awaitText(String selector, String... parts) {
    Live.patiently().untilAsserted(() -> assertThat(text(selector)).contains(parts));
  }

  /** Each has data. */
  void awaitCharts(String... labels) {
    Live.patiently()
        .untilAsserted(
            () ->
                assertThat(((List<?>) script(CHARTS_WITH_DATA)).stream().map(String::valueOf))
                    .as(text("main"))
                    .contains(labels));
  }

  Object script(String script, Object... arguments) {
    return driver.executeScript(script, arguments);
  }

  /** What the console has had since the last call. */
  List<String> console() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  /**
   * Evaluates an expression of {@code chart}, the ECharts chart with this label, once it has data.
   */
  Object ofChart(String label, String expression) {
    awaitCharts(label);
    return script(
        "const chart = echarts.getInstanceByDom([...document.querySelectorAll('.chart')].find((own) => own.ariaLabel === arguments[0])); return "
            + expression,
        label);
  }

  /** The texts that the chart has drawn. */
  List<String> texts(String label) {
    return ((List<?>)
            ofChart(
                label,
                "chart.getZr().storage.getDisplayList(true).map((shape) => shape.style.text).filter(Boolean)"))
        .stream().map(String::valueOf).toList();
  }

  void block(String pattern) {
    driver.executeCdpCommand("Network.enable", Map.of());
    driver.executeCdpCommand("Network.setBlockedURLs", Map.of("urls", List.of(pattern)));
  }

  void downloadTo(Path folder) {
    driver.executeCdpCommand(
        "Browser.setDownloadBehavior",
        Map.of("behavior", "allow", "downloadPath", folder.toString()));
  }

  /** Of the page, at a phone's width. */
  boolean fitsAPhone() {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 360, "height", 800, "deviceScaleFactor", 1, "mobile", false));
    try {
      return (Boolean)
          driver.executeAsyncScript(
              "const page = document.documentElement; requestAnimationFrame(() => requestAnimationFrame(() => arguments[0](page.scrollWidth <= page.clientWidth)))");
    } finally {
      driver.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
    }
  }

  @Override
  public void close() {
    driver.quit();
  }
}
