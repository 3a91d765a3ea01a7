package dev.sonde.engine.campaign;

import dev.sonde.engine.requests.RequestQueue;
import dev.sonde.engine.resume.SimulatorWatch;
import dev.sonde.store.Journal;
import dev.sonde.store.StoreException;
import dev.sonde.store.StudyFolder;
import dev.sonde.store.UptimePeriod;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a campaign does in its study folder at each tick. It touches the disk, so it is for the
 * journal's thread.
 */
record FolderPoll(
    StudyFolder folder, Journal journal, RequestQueue inbox, SimulatorWatch simulator) {
  private static final Logger LOG = LoggerFactory.getLogger(FolderPoll.class);

  /** Returns the flags; none if the folder cannot be read just now. Throws only if it has gone. */
  Optional<ControlFlags> poll(List<UptimePeriod> uptime, int nextRun) {
    folder.requireInPlace();
    inbox.poll();
    try {
      uptime.forEach(journal::save);
      simulator.check(nextRun);
      journal.maintain();
    } catch (StoreException e) {
      LOG.warn("The journal could not be written; no result was waiting for it", e);
    }
    try {
      return Optional.of(ControlFlags.at(folder));
    } catch (StoreException e) {
      LOG.warn("The study folder could not be read", e);
      return Optional.empty();
    }
  }
}
