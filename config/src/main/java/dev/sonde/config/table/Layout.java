package dev.sonde.config.table;

import static java.util.Comparator.comparing;
import static java.util.Comparator.reverseOrder;

import dev.sonde.model.BadInputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * How a file is laid out.
 *
 * @param width the usual number of cells in a row of data, empty ones included
 */
record Layout(Separator separator, Row header, int width) {
  private record Reading(Sample sample, List<Row> headers) {
    Row header() {
      return headers.get(0);
    }
  }

  /** Tries each separator on the top of the file. Blanks out a {@code sep=} line. */
  static Layout of(Path file, List<String> lines, boolean axis) {
    Optional<Separator> declared = Separator.declaredBy(lines.get(0));
    if (declared.isPresent()) {
      lines.set(0, "");
    }
    List<Sample> samples =
        declared.map(List::of).orElseGet(() -> List.of(Separator.values())).stream()
            .map(separator -> new Sample(lines, separator))
            .toList();
    Optional<Reading> best =
        best(samples, Sample::headers)
            .or(() -> axis ? best(samples, Sample::axis) : Optional.empty());
    if (best.isEmpty()) {
      return ofIrregular(file, samples);
    }
    List<Row> headers = best.get().headers();
    if (headers.size() > 1) {
      throw new BadInputException(
          "%s:%d: this line and line %d could both be the header; put # before the one that is not."
              .formatted(file, headers.get(0).line(), headers.get(1).line()));
    }
    Sample sample = best.get().sample();
    return new Layout(sample.separator(), headers.get(0), sample.width());
  }

  private static Optional<Reading> best(List<Sample> samples, Function<Sample, List<Row>> headers) {
    // Under the wrong separator "1,2" is one number, so a reading with several columns comes first.
    return samples.stream()
        .map(sample -> new Reading(sample, headers.apply(sample)))
        .filter(reading -> !reading.headers().isEmpty())
        .filter(reading -> reading.header().extent() == 1 || reading.sample().width() > 1)
        .filter(reading -> reading.sample().width() > 1 || isOneColumn(reading.header()))
        .max(
            comparing((Reading reading) -> reading.sample().width() > 1)
                .thenComparingLong(reading -> reading.sample().numbersUnder(reading.header()))
                .thenComparing(reading -> reading.sample().separator(), reverseOrder()));
  }

  /** False if commas or the like split the header too: the rows are then ragged. */
  private static boolean isOneColumn(Row header) {
    return !header.cell(0).replaceAll("\\(.*\\)|\\[.*]", "").matches("(?s).*[,;\\t].*");
  }

  /** For a table with no numbers, or one whose rows will be reported as not suiting its header. */
  private static Layout ofIrregular(Path file, List<Sample> samples) {
    Sample sample =
        samples.stream()
            .max(
                comparing((Sample s) -> s.separator() != Separator.SPACES && s.splitRows() > 0)
                    .thenComparingLong(Sample::splitRows)
                    .thenComparing(s -> s.separator(), reverseOrder()))
            .orElseThrow();
    Optional<Row> header = sample.fullestNames();
    if (header.isPresent()) {
      return new Layout(sample.separator(), header.get(), sample.width());
    }
    throw new BadInputException(
        sample
            .firstData()
            .map(
                row ->
                    "%s:%d: has no header above its numbers; add a line that names each column."
                        .formatted(file, row.line()))
            .orElse(file + ": has no header; a table starts with a line that names each column."));
  }
}
