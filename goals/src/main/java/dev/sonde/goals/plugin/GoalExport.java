package dev.sonde.goals.plugin;

import dev.sonde.config.table.CsvWriter;
import java.util.function.BiConsumer;

/**
 * A table that {@code sonde export} makes of a goal's answer.
 *
 * @param help what it holds, as a phrase of up to 64 characters
 * @param writer writes the header and the rows
 */
public record GoalExport(String name, String help, BiConsumer<AnsweredStudy, CsvWriter> writer) {}
