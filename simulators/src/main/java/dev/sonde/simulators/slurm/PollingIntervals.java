package dev.sonde.simulators.slurm;

import java.time.Duration;
import java.util.Collections;
import java.util.List;

/**
 * How often Slurm and the disk are troubled. Both are shared with a whole site.
 *
 * @param poll between queries, while nothing is expected
 * @param lag how long a shared disk may take to show what a job wrote
 */
record PollingIntervals(Duration poll, Duration lag) {
  static final Duration BETWEEN_SUBMISSIONS = Duration.ofMillis(100);

  /** NFS keeps what it knows of a folder for up to a minute. */
  static PollingIntervals of(Duration poll) {
    return new PollingIntervals(poll, Duration.ofSeconds(90));
  }

  /** Between queries while a job seems to have ended. */
  Duration eager() {
    return atMostPoll(Duration.ofSeconds(5));
  }

  /** Between queries while somebody waits for a cancel. */
  Duration urgent() {
    return atMostPoll(Duration.ofSeconds(1));
  }

  /** Shorter at first, so that a job which cannot start at all is soon noticed. */
  Duration usual(Duration age) {
    return atMostPoll(age.dividedBy(2).plusSeconds(2));
  }

  /** Between looks at the folders of this many jobs. */
  Duration look(int jobs) {
    return atMostPoll(Duration.ofMillis(Math.max(200, 5L * jobs)));
  }

  /**
   * Doubles with each failure, but by default stays below the 5 minutes that Slurm remembers a job.
   */
  Duration after(int failures, Duration gap) {
    Duration doubled = gap.multipliedBy(1L << Math.min(failures, 20));
    return Collections.min(List.of(doubled, poll.multipliedBy(4)));
  }

  private Duration atMostPoll(Duration gap) {
    return Collections.min(List.of(gap, poll));
  }
}
