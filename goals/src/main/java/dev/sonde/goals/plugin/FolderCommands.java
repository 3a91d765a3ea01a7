package dev.sonde.goals.plugin;

/** Spells out commands on a study's folder, for the user to type. */
@FunctionalInterface
public interface FolderCommands {
  /** Given {@code "export", "runs"}, this is {@code sonde export FOLDER runs}. */
  String spell(String command, Object... arguments);
}
