package dev.sonde.actors;

import dev.sonde.simulators.Simulator;
import dev.sonde.store.Journal;
import dev.sonde.store.StudyFolder;
import java.util.function.Consumer;

/**
 * What the actors of one campaign share.
 *
 * @param host the name of this machine
 * @param events never blocks
 */
record Workplace(
    Plan plan,
    StudyFolder folder,
    Journal journal,
    Simulator simulator,
    Crew crew,
    Threads threads,
    String host,
    Consumer<Event> events) {

  void notice(String text) {
    events.accept(new Event.Notice(text));
  }
}
