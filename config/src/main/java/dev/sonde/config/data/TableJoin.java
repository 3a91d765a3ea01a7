package dev.sonde.config.data;

import dev.sonde.config.table.Table;
import dev.sonde.config.text.TextFormat;
import dev.sonde.model.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Puts tables of the same runs side by side, as where the inputs are in one file and the outputs in
 * another.
 */
public final class TableJoin {
  /** A column that both have may be rounded by this share of its largest value. */
  private static final double ROUNDING = 1e-3;

  private TableJoin() {}

  /** With the first one's rows. The notes hear how each was matched. */
  public static Table of(List<Table> tables, Consumer<String> notes) {
    Table first = tables.get(0);
    RowLabels own = RowLabels.of(first);
    Table joined = first;
    for (Table next : tables.subList(1, tables.size())) {
      RowLabels other = RowLabels.of(next);
      int[] match = own.rowsIn(other);
      refuseConflicts(joined, next, match);
      joined = joined.beside(next, match);
      long unused = next.rowCount() - Arrays.stream(match).filter(row -> row >= 0).count();
      notes.accept(
          "%s is joined to %s %s.%s"
              .formatted(
                  next.file(),
                  first.file(),
                  own.joinsByLabel(other)
                      ? "by " + (other.column().isEmpty() ? "its first column" : other.column())
                      : "row by row",
                  unused == 0
                      ? ""
                      : " Left out, with no match there: %s."
                          .formatted(TextFormat.count(unused, "row"))));
    }
    return joined;
  }

  /**
   * Whole tables, of runs that follow each other. One that lacks a wanted column is joined to the
   * next, if that has one.
   */
  public static List<Table> completed(
      List<Table> tables, List<String> wanted, Consumer<String> notes) {
    List<List<Table>> groups = new ArrayList<>();
    List<String> lacking = new ArrayList<>();
    for (Table table : tables) {
      Predicate<String> has = name -> table.find(name).isPresent();
      if (lacking.stream().noneMatch(has) || wanted.stream().allMatch(has)) {
        groups.add(new ArrayList<>());
        lacking = new ArrayList<>(wanted);
      }
      groups.get(groups.size() - 1).add(table);
      lacking.removeIf(has);
    }
    return groups.stream().map(group -> of(group, notes)).toList();
  }

  /** Reads the files. Those without a header take the names in turn. */
  public static List<Table> read(List<Path> files, List<String> names) {
    return named(
        files.stream()
            .map(
                file ->
                    Table.read(
                        file, names.isEmpty() ? Table.Header.REQUIRED : Table.Header.OPTIONAL))
            .toList(),
        names);
  }

  /** When the names are used up they start again, for further runs. */
  public static List<Table> named(List<Table> tables, List<String> names) {
    if (Set.copyOf(names).size() < names.size() || names.stream().anyMatch(String::isBlank)) {
      throw new BadInputException(
          "The names for the columns are %s; give each a name of its own."
              .formatted(String.join(", ", names)));
    }
    List<Table> named = new ArrayList<>();
    int from = 0;
    for (Table table : tables) {
      int to = from + (table.hasHeader() ? 0 : table.columns().size());
      if (to > names.size()) {
        throw miscounted(tables, names);
      }
      named.add(table.hasHeader() ? table : table.named(names.subList(from, to)));
      from = to == names.size() ? 0 : to;
    }
    if (from > 0) {
      throw miscounted(tables, names);
    }
    return named;
  }

  private static BadInputException miscounted(List<Table> tables, List<String> names) {
    return new BadInputException(
        "%s, with no header, and there are %s (%s); give one for each column."
            .formatted(
                TextFormat.list(
                    tables.stream()
                        .filter(table -> !table.hasHeader())
                        .map(
                            table ->
                                table.file()
                                    + " has "
                                    + TextFormat.count(table.columns().size(), "column"))
                        .toList()),
                TextFormat.count(names.size(), "name"),
                String.join(", ", names)));
  }

  /** Results often repeat their inputs, which shows whether the rows were matched rightly. */
  private static void refuseConflicts(Table joined, Table next, int[] match) {
    List<String> labels = Bookkeeping.columns(next);
    for (String column : next.columns()) {
      if (joined.columns().contains(column)
          && !labels.contains(column)
          && joined.isNumeric(column)
          && next.isNumeric(column)) {
        double[] own = joined.numbers(column);
        double[] other = next.numbers(column);
        double slack =
            ROUNDING * Arrays.stream(own).filter(Double::isFinite).map(Math::abs).max().orElse(0);
        IntStream.range(0, match.length)
            .filter(row -> match[row] >= 0 && Math.abs(own[row] - other[match[row]]) > slack)
            .findFirst()
            .ifPresent(
                row -> {
                  throw new BadInputException(
                      "%s:%d: column %s is not as on line %d of %s. Put the rows in one order, or rename one column; if these are other runs, put them in one table."
                          .formatted(
                              next.file(),
                              next.line(match[row]),
                              column,
                              joined.line(row),
                              joined.file()));
                });
      }
    }
  }
}
