package dev.sonde.config.table;

import dev.sonde.config.text.Spelling;
import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import dev.sonde.simulators.arrays.FilePart;
import dev.sonde.simulators.text.MessageExcerpts;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/**
 * One sheet of an xlsx workbook, as lines that have its rows' numbers. A formula gives the value
 * that was saved with it.
 */
final class WorkbookSheet {
  private static final int MOST_ROWS = 1 << 20;

  /**
   * What is left of a format without its quoted text and its colours has a day, a year or an hour.
   */
  private static final Pattern DATE =
      Pattern.compile("(?i)(?:\"[^\"]*+\"|\\[[^]]*+]|\\\\.|[^dyhs\"\\[\\\\])*+[dyhs].*");

  private WorkbookSheet() {}

  static List<String> lines(FilePart address) {
    try (ReadableWorkbook workbook =
        new ReadableWorkbook(
            address.file().toFile(), new ReadingOptions(checkParts(address.file()), true))) {
      return lines(address, sheet(address, workbook));
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          address.file()
              + ": is a workbook that is cut short or damaged; save it again, or as CSV.");
    }
  }

  /**
   * Refuses what is no workbook, or unpacks to more than the limit. Returns whether it has cell
   * formats.
   */
  private static boolean checkParts(Path file) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      if (zip.stream().noneMatch(part -> part.getName().matches("(?i)/?xl/workbook\\d*\\.xml"))) {
        throw new BadInputException(
            file
                + ": is a zip archive, or a workbook that is not xlsx; unpack it, or save it as xlsx or CSV.");
      }
      long left = Limits.FILE_BYTES;
      byte[] buffer = new byte[1 << 16];
      for (ZipEntry part : zip.stream().filter(own -> own.getName().endsWith(".xml")).toList()) {
        // The size that a part states need not be true.
        try (InputStream bytes = zip.getInputStream(part)) {
          for (int count = 0; count >= 0; count = bytes.read(buffer)) {
            left -= count;
            if (left < 0) {
              throw oversize(file);
            }
          }
        }
      }
      return zip.getEntry("xl/styles.xml") != null;
    }
  }

  private static Sheet sheet(FilePart address, ReadableWorkbook workbook) {
    List<Sheet> wanted =
        workbook
            .getSheets()
            .filter(
                sheet ->
                    address
                        .part()
                        .map(name -> name.strip().equalsIgnoreCase(sheet.getName().strip()))
                        .orElseGet(
                            () ->
                                sheet.getVisibility() == SheetVisibility.VISIBLE
                                    && hasCells(sheet)))
            .toList();
    if (wanted.size() == 1) {
      return wanted.get(0);
    }
    List<String> names = workbook.getSheets().map(Sheet::getName).toList();
    throw new BadInputException(
        address.file()
            + address
                .part()
                .map(name -> ": has no sheet %s; %s".formatted(name, Spelling.remedy(name, names)))
                .orElseGet(
                    () ->
                        wanted.isEmpty()
                            ? ": has no sheet with anything on it."
                            : ": has the sheets %s; name one, as in \"%s#%s\"."
                                .formatted(
                                    MessageExcerpts.firstOf(names, 20),
                                    address.file().getFileName(),
                                    wanted.get(0).getName())));
  }

  private static boolean hasCells(Sheet sheet) {
    try (Stream<Row> rows = sheet.openStream()) {
      return rows.anyMatch(row -> row.getFirstNonEmptyCell().isPresent());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> lines(FilePart address, Sheet sheet) throws IOException {
    List<List<String>> cells = new ArrayList<>();
    int left = Integer.MAX_VALUE;
    int right = 0;
    long characters = 0;
    try (Stream<Row> rows = sheet.openStream()) {
      for (Iterator<Row> next = rows.iterator(); next.hasNext(); ) {
        Row row = next.next();
        List<String> own =
            row.stream().map(cell -> cell == null ? "" : text(address, cell)).toList();
        int[] filled = IntStream.range(0, own.size()).filter(k -> !own.get(k).isBlank()).toArray();
        if (filled.length > 0) {
          cells.addAll(
              Collections.nCopies(
                  Math.max(0, Math.min(MOST_ROWS, row.getRowNum()) - 1 - cells.size()), List.of()));
          cells.add(own);
          left = Math.min(left, filled[0]);
          right = Math.max(right, filled[filled.length - 1] + 1);
          characters += own.stream().mapToLong(String::length).sum();
          if (characters + (long) cells.size() * right > Limits.FILE_BYTES) {
            throw oversize(address.file());
          }
        }
      }
    }
    int[] used = IntStream.range(Math.min(left, right), right).toArray();
    List<String> lines = new ArrayList<>();
    cells.forEach(
        own ->
            lines.add(
                Arrays.stream(used)
                    .mapToObj(k -> k < own.size() ? own.get(k) : "")
                    .collect(Collectors.joining("\t"))));
    lines.add("");
    return lines;
  }

  private static String text(FilePart address, Cell cell) {
    // A library that only writes formulas leaves no values. Empty text looks the same, so a formula
    // that may give it is spared.
    if (cell.getFormula() != null
        && cell.getValue() == null
        && !cell.getFormula().contains("\"\"")) {
      throw new BadInputException(
          "%s: cell %s has a formula but no value; open the workbook in a spreadsheet, and save it."
              .formatted(address, cell.getAddress()));
    }
    if (cell.getValue() instanceof BigDecimal number) {
      return cell.getDataFormatString() != null
              && DATE.matcher(cell.getDataFormatString()).matches()
          ? cell.asDate().toString().replaceFirst("T00:00$", "")
          : TabSeparated.number(number.doubleValue());
    }
    return TabSeparated.text(cell.getText());
  }

  private static BadInputException oversize(Path file) {
    return new BadInputException(
        "%s: unpacks to over the limit of %d MB for a file; keep only what is needed."
            .formatted(file, Limits.FILE_BYTES >> 20));
  }
}
