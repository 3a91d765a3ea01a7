package dev.sonde.config.data;

import dev.sonde.config.study.CellLayout;
import java.util.List;

/**
 * A field in each run of a file, in the file's order. {@code marks} are those of {@link
 * FailureMarks}, or none.
 */
record FieldRows(RowLabels labels, CellLayout layout, List<double[]> rows, List<String> marks) {}
