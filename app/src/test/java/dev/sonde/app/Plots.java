package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.NodeList;

/** Reads the SVG that sonde writes, as strict XML. */
final class Plots {
  private Plots() {}

  /** By the name of each file, its texts. */
  static Map<String, List<String>> of(Path dir, Path out) throws Exception {
    Cli.sonde("plot", dir, "--out", out).expect(0);
    Map<String, List<String>> texts = new TreeMap<>();
    try (Stream<Path> files = Files.list(out)) {
      for (Path file : files.toList()) {
        assertThat(Files.readString(file)).as(file.toString()).doesNotContain("NaN", "undefined");
        texts.put(file.getFileName().toString(), texts(file));
      }
    }
    return texts;
  }

  static List<String> texts(Path svg) throws Exception {
    NodeList texts =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(svg.toFile())
            .getElementsByTagName("text");
    return IntStream.range(0, texts.getLength())
        .mapToObj(k -> texts.item(k).getTextContent())
        .toList();
  }
}
