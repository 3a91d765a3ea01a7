package dev.sonde.simulators.slurm;

import java.time.Duration;
import java.util.Collections;
import java.util.List;

/**
 * How often Slurm and the shared file system are polled. Both serve a whole site, so the load is
 * kept low.
 *
 * @param poll between queries of the queue, while no job is expected to end
 * @param fileSystemLag how long the shared file system may take to show what a job wrote
 */
record PollingIntervals(Duration poll, Duration fileSystemLag) {
  static final Duration BETWEEN_SUBMISSIONS = Duration.ofMillis(100);

  /** With a lag that allows for NFS, which caches a folder's attributes for up to a minute. */
  static PollingIntervals of(Duration poll) {
    return new PollingIntervals(poll, Duration.ofSeconds(90));
  }

  /** Between queries while a job seems to have ended. */
  Duration whileEnding() {
    return atMostPoll(Duration.ofSeconds(5));
  }

  /** Between queries while somebody waits for a cancel. */
  Duration whileCancelling() {
    return atMostPoll(Duration.ofSeconds(1));
  }

  /**
   * Between ordinary queries. Shorter at first, so that a job which cannot start at all is soon
   * noticed.
   */
  Duration usual(Duration age) {
    return atMostPoll(age.dividedBy(2).plusSeconds(2));
  }

  /** Between checks of the folders of this many jobs. */
  Duration betweenFolderChecks(int jobs) {
    return atMostPoll(Duration.ofMillis(Math.max(200, 5L * jobs)));
  }

  /**
   * The gap after so many failed calls. It doubles with each, but by default stays below the 5
   * minutes for which Slurm lists a job that has ended.
   */
  Duration backOff(int failures, Duration gap) {
    Duration doubled = gap.multipliedBy(1L << Math.min(failures, 20));
    return Collections.min(List.of(doubled, poll.multipliedBy(4)));
  }

  private Duration atMostPoll(Duration gap) {
    return Collections.min(List.of(gap, poll));
  }
}
