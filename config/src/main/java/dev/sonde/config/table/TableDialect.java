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
 * @param headed false if the header is made up, of the columns' numbers
 */
record TableDialect(
    Separator separator, PackedRow header, Optional<PackedRow> units, int width, boolean headed) {
  private static TableDialect headedBy(PackedRow header, HeaderCandidates sample) {
    return new TableDialect(
        sample.separator(), header, sample.unitsUnder(header), sample.width(), true);
  }

  private record Candidate(HeaderCandidates sample, List<PackedRow> headers) {
    PackedRow header() {
      return headers.get(0);
    }
  }

  /** Tries each separator on the top of the file. Blanks out a {@code sep=} line. */
  static TableDialect of(
      Path file, List<String> lines, Optional<Separator> known, Table.Header wanted) {
    Optional<Separator> declared = Separator.declaredBy(lines.get(0));
    if (declared.isPresent()) {
      lines.set(0, "");
    }
    List<HeaderCandidates> samples =
        known.or(() -> declared).map(List::of).orElseGet(() -> List.of(Separator.values())).stream()
            .map(separator -> new HeaderCandidates(lines, separator))
            .toList();
    Optional<Candidate> best =
        best(samples, HeaderCandidates::headers)
            .or(
                () ->
                    wanted == Table.Header.AXIS
                        ? best(samples, HeaderCandidates::axis)
                        : Optional.empty());
    if (best.isEmpty()) {
      return ofIrregular(file, samples, wanted);
    }
    List<PackedRow> headers = best.get().headers();
    if (headers.size() > 1) {
      throw new BadInputException(
          "%s:%d: this line and line %d could both be the header; put # before the one that is not."
              .formatted(file, headers.get(0).line(), headers.get(1).line()));
    }
    return headedBy(headers.get(0), best.get().sample());
  }

  private static Optional<Candidate> best(
      List<HeaderCandidates> samples, Function<HeaderCandidates, List<PackedRow>> headers) {
    // Under the wrong separator "1,2" is one number, so a reading with several columns comes first.
    return samples.stream()
        .map(sample -> new Candidate(sample, headers.apply(sample)))
        .filter(candidate -> !candidate.headers().isEmpty())
        .filter(candidate -> candidate.header().extent() == 1 || candidate.sample().width() > 1)
        .filter(candidate -> candidate.sample().width() > 1 || isOneColumn(candidate.header()))
        .max(
            comparing((Candidate candidate) -> candidate.sample().width() > 1)
                .thenComparingLong(candidate -> candidate.sample().numbersUnder(candidate.header()))
                .thenComparing(candidate -> candidate.sample().separator(), reverseOrder()));
  }

  /**
   * Whether the header is one name. If commas or the like split it, the rows are ragged instead.
   */
  private static boolean isOneColumn(PackedRow header) {
    return !header.cell(0).replaceAll("\\(.*\\)|\\[.*]", "").matches("(?s).*[,;\\t].*");
  }

  /**
   * Guesses the dialect of a table that has no numbers, or whose rows do not suit its header and
   * will be reported.
   */
  private static TableDialect ofIrregular(
      Path file, List<HeaderCandidates> samples, Table.Header wanted) {
    HeaderCandidates sample =
        samples.stream()
            .max(
                comparing(
                        (HeaderCandidates s) ->
                            s.separator() != Separator.SPACES && s.splitRows() > 0)
                    .thenComparingLong(HeaderCandidates::splitRows)
                    .thenComparing(s -> s.separator(), reverseOrder()))
            .orElseThrow();
    Optional<PackedRow> header = sample.likeliestHeader();
    if (header.isPresent()) {
      return headedBy(header.get(), sample);
    }
    if (wanted == Table.Header.OPTIONAL && sample.firstData().isPresent()) {
      return new TableDialect(
          sample.separator(), sample.numbering(file), Optional.empty(), sample.width(), false);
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
