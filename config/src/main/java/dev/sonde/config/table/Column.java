package dev.sonde.config.table;

import dev.sonde.config.table.CellText.Mark;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.MessageExcerpts;
import dev.sonde.simulators.text.NumberText;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One column of a {@link Table}, with the file that it came from.
 *
 * @param unit empty unless the file has a row of them
 * @param marksElsewhere the evidence for its decimal mark, if its own cells have none
 */
record Column(
    Path file,
    Separator separator,
    String name,
    String unit,
    List<PackedRow> rows,
    int position,
    Supplier<DecimalMarks> marksElsewhere) {
  Column named(String other) {
    return new Column(file, separator, other, unit, rows, position, marksElsewhere);
  }

  Column over(List<PackedRow> others) {
    return new Column(file, separator, name, unit, others, position, marksElsewhere);
  }

  boolean isNumeric() {
    List<String> present = cells().filter(cell -> !CellText.isMissing(cell)).toList();
    long numbers =
        present.stream()
            .map(cell -> CellText.trim(cell.replace("%", "")))
            .filter(CellText::isNumber)
            .count();
    return numbers > 0 && 2 * numbers >= present.size();
  }

  boolean isText() {
    return cells()
            .noneMatch(cell -> cell.chars().anyMatch(Character::isDigit) || CellText.isNumber(cell))
        && cells()
            .anyMatch(
                cell -> !CellText.isMissing(cell) && cell.chars().anyMatch(Character::isLetter));
  }

  double[] numbers() {
    DecimalMarks marks = null;
    double[] numbers = new double[rows.size()];
    for (int row = 0; row < numbers.length; row++) {
      String cell = text(row);
      OptionalDouble point = CellText.read(cell, Mark.POINT);
      OptionalDouble comma = CellText.read(cell, Mark.COMMA);
      if (!(point.isPresent() && Double.isFinite(point.getAsDouble()))
          && CellText.isMissing(cell)) {
        numbers[row] = Double.NaN;
      } else if (point.isEmpty() && comma.isEmpty()) {
        throw bad(row, "is not a number; write a plain number, or NA if there is none.");
      } else if (point.isEmpty() || comma.isEmpty() || point.equals(comma)) {
        numbers[row] = (point.isPresent() ? point : comma).getAsDouble();
      } else {
        marks = marks == null ? marks() : marks;
        numbers[row] = decide(row, marks, point.getAsDouble(), comma.getAsDouble());
      }
    }
    return numbers;
  }

  String text(int row) {
    return rows.get(row).cell(position);
  }

  List<String> labels() {
    List<String> texts = cells().toList();
    boolean numeric =
        texts.stream().allMatch(cell -> CellText.isMissing(cell) || CellText.isNumber(cell));
    double[] numbers = numeric ? numbers() : new double[0];
    return IntStream.range(0, texts.size())
        .mapToObj(
            row ->
                numeric && Math.abs(numbers[row]) < 1e15 && numbers[row] == Math.rint(numbers[row])
                    ? NumberText.format(numbers[row])
                    : texts.get(row).replaceFirst("^0*(\\d+?)(?:[.,]0+)?$", "$1"))
        .toList();
  }

  /** Its own cells come first, since columns get pasted from different sources. */
  DecimalMarks marks() {
    DecimalMarks own = DecimalMarks.in(cells());
    return own.hasNoEvidence() ? marksElsewhere.get() : own;
  }

  private double decide(int row, DecimalMarks marks, double point, double comma) {
    String cell = text(row);
    // 1.234 is a decimal, unless semicolons suggest a locale where the point groups thousands.
    if (marks.hasNoEvidence() && cell.contains(".") && separator != Separator.SEMICOLON) {
      return point;
    }
    Optional<Mark> mark = marks.decide(cell);
    if (mark.isEmpty()) {
      double small = Math.abs(point) < Math.abs(comma) ? point : comma;
      String digits = cell.replaceAll("[.,]", "");
      throw bad(
          row,
          "could be %s or %s, and the other cells do not show the decimal mark; write %s0 for the first, or %s."
              .formatted(NumberText.format(small), digits, cell, digits));
    }
    return mark.get() == Mark.POINT ? point : comma;
  }

  private Stream<String> cells() {
    return rows.stream().map(row -> row.cell(position));
  }

  BadInputException bad(int row, String problem) {
    return new BadInputException(
        "%s:%d: column %s: %s %s"
            .formatted(
                file, rows.get(row).line(), name, MessageExcerpts.quoted(text(row)), problem));
  }
}
