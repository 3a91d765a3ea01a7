package dev.sonde.simulators.umbridge;

import dev.sonde.model.BadInputException;
import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.text.FieldFile;
import dev.sonde.simulators.text.NumberText;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An attempt's folder: what was sent, and how it ended. Each file appears whole or not at all. */
final class EvaluationFiles {
  private static final int EXCERPT_BYTES = 8192;

  private final Path folder;
  private final List<UmBridgeSettings.Output> outputs;
  private final Path reply;
  private final Path failure;
  private final Path incoming;
  private final Path sizes;
  private final Path drops;
  private final Path cancelled;

  EvaluationFiles(Path folder, List<UmBridgeSettings.Output> outputs) {
    this.folder = folder;
    this.outputs = outputs;
    reply = folder.resolve("reply.json");
    failure = folder.resolve("failure.txt");
    incoming = folder.resolve(".sonde/incoming");
    sizes = folder.resolve(".sonde/sizes");
    drops = folder.resolve(".sonde/drops");
    cancelled = folder.resolve(".sonde/cancelled");
  }

  /** Empty while the attempt has not ended. */
  Optional<Outcome> outcome() throws IOException {
    if (Files.exists(reply)) {
      return Optional.of(read());
    }
    if (Files.exists(failure)) {
      String[] parts = Files.readString(failure).split("\n", 2);
      return Optional.of(
          new Outcome.Failed(parts[0], parts.length > 1 ? parts[1] : "", written(failure)));
    }
    return Files.exists(cancelled)
        ? Optional.of(new Outcome.Cancelled(written(cancelled)))
        : Optional.empty();
  }

  /**
   * Saves the request, and opens the file for the reply. The output sizes are saved too, so that
   * the reply can be read with no server.
   */
  OutputStream expect(String request, List<Integer> outputSizes) throws IOException {
    save(folder.resolve("request.json"), request + "\n");
    save(
        sizes,
        IntStream.range(0, outputs.size())
            .mapToObj(j -> outputSizes.get(j) + " " + outputs.get(j).name())
            .collect(Collectors.joining("\n")));
    return Files.newOutputStream(incoming);
  }

  void answered() throws IOException {
    publish(incoming, reply);
  }

  void refused(int status) throws IOException {
    Optional<String> error = ReplyParser.error(head(incoming));
    failed(
        "HTTP " + status + error.map(text -> ", " + ReplyParser.printable(text)).orElse(""),
        error.isPresent() ? "" : excerpt());
  }

  void failed(String reason, String detail) throws IOException {
    save(failure, reason + "\n" + detail);
    Files.deleteIfExists(incoming);
  }

  Outcome cancelled() throws IOException {
    save(cancelled, "");
    return new Outcome.Cancelled(written(cancelled));
  }

  /** The start of the reply so far, as plain text. */
  String excerpt() throws IOException {
    return ReplyParser.plain(head(incoming));
  }

  /** How often the server went away with this request in flight, in any process. */
  int drops() throws IOException {
    return Files.exists(drops) ? (int) Files.size(drops) : 0;
  }

  int countDrop() throws IOException {
    save(drops, "|".repeat(drops() + 1));
    return drops();
  }

  private Outcome read() throws IOException {
    Map<String, Integer> starts = new HashMap<>();
    Map<String, Integer> ends = new HashMap<>();
    int total = 0;
    for (String line : Files.readAllLines(sizes)) {
      String[] words = line.split(" ", 2);
      starts.put(words[1], total);
      total += Integer.parseInt(words[0]);
      ends.put(words[1], total);
    }
    double[] values;
    try (var text = new InputStreamReader(Files.newInputStream(reply), StandardCharsets.UTF_8)) {
      values = ReplyParser.values(text, total);
    } catch (BadInputException e) {
      return new Outcome.Failed(
          String.valueOf(e.getMessage()), ReplyParser.plain(head(reply)), written(reply));
    }
    var numbers = new LinkedHashMap<String, Double>();
    var fields = new LinkedHashMap<String, double[]>();
    try {
      for (UmBridgeSettings.Output output : outputs) {
        String name = output.name();
        double[] own =
            Arrays.copyOfRange(values, starts.getOrDefault(name, 0), ends.getOrDefault(name, 0));
        if (own.length == 0) {
          throw new BadInputException("the study had no output " + name + " when the reply came");
        } else if (output.isField()) {
          fields.put(name, FieldFile.checked(own, "field " + name));
        } else if (Double.isFinite(own[0])) {
          numbers.put(name, own[0]);
        } else {
          throw new BadInputException(
              "output %s is not finite: %s".formatted(name, NumberText.format(own[0])));
        }
      }
    } catch (BadInputException e) {
      return new Outcome.Failed(String.valueOf(e.getMessage()), "", written(reply));
    }
    return new Outcome.Succeeded(numbers, fields, written(reply));
  }

  private void save(Path file, String text) throws IOException {
    Path temporary = incoming.resolveSibling("draft");
    Files.createDirectories(folder.resolve(".sonde"));
    publish(Files.write(temporary, text.getBytes(StandardCharsets.UTF_8)), file);
  }

  private static void publish(Path temporary, Path file) throws IOException {
    // Not a channel, which a cancel's interrupt would close with a whole reply in it.
    try (var bytes = new RandomAccessFile(temporary.toFile(), "rw")) {
      bytes.getFD().sync();
    }
    Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
  }

  private static String head(Path file) throws IOException {
    try (InputStream bytes = Files.newInputStream(file)) {
      return new String(bytes.readNBytes(EXCERPT_BYTES), StandardCharsets.UTF_8);
    }
  }

  private static Instant written(Path file) throws IOException {
    return Files.getLastModifiedTime(file).toInstant();
  }
}
