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
record TableDialect(Separator separator, PackedRow header, int width) {
  private record Reading(HeaderCandidates sample, List<PackedRow> headers) {
    PackedRow header() {
      return headers.get(0);
    }
  }

  /** Tries each separator on the top of the file. Blanks out a {@code sep=} line. */
  static TableDialect of(Path file, List<String> lines, boolean axis) {
    Optional<Separator> declared = Separator.declaredBy(lines.get(0));
    if (declared.isPresent()) {
      lines.set(0, "");
    }
    List<HeaderCandidates> samples =
        declared.map(List::of).orElseGet(() -> List.of(Separator.values())).stream()
            .map(separator -> new HeaderCandidates(lines, separator))
            .toList();
    Optional<Reading> best =
        best(samples, HeaderCandidates::headers)
            .or(() -> axis ? best(samples, HeaderCandidates::axis) : Optional.empty());
    if (best.isEmpty()) {
      return ofIrregular(file, samples);
    }
    List<PackedRow> headers = best.get().headers();
    if (headers.size() > 1) {
      throw new BadInputException(
          "%s:%d: this line and line %d could both be the header; put # before the one that is not."
              .formatted(file, headers.get(0).line(), headers.get(1).line()));
    }
    HeaderCandidates sample = best.get().sample();
    return new TableDialect(sample.separator(), headers.get(0), sample.width());
  }

  private static Optional<Reading> best(
      List<HeaderCandidates> samples, Function<HeaderCandidates, List<PackedRow>> headers) {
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
  private static boolean isOneColumn(PackedRow header) {
    return !header.cell(0).replaceAll("\\(.*\\)|\\[.*]", "").matches("(?s).*[,;\\t].*");
  }

  /** For a table with no numbers, or one whose rows will be reported as not suiting its header. */
  private static TableDialect ofIrregular(Path file, List<HeaderCandidates> samples) {
    HeaderCandidates sample =
        samples.stream()
            .max(
                comparing(
                        (HeaderCandidates s) ->
                            s.separator() != Separator.SPACES && s.splitRows() > 0)
                    .thenComparingLong(HeaderCandidates::splitRows)
                    .thenComparing(s -> s.separator(), reverseOrder()))
            .orElseThrow();
    Optional<PackedRow> header = sample.fullestNames();
    if (header.isPresent()) {
      return new TableDialect(sample.separator(), header.get(), sample.width());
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
