package dev.sonde.actors;

import akka.actor.typed.BackoffSupervisorStrategy;
import akka.actor.typed.SupervisorStrategy;
import java.time.Duration;

/** How an actor whose computation has failed is started again. */
final class Restarts {
  /**
   * The pause doubles with each failure in a row. The actor's parent reports and logs the cause.
   */
  static final BackoffSupervisorStrategy WITH_BACKOFF =
      SupervisorStrategy.restartWithBackoff(Duration.ofMillis(500), Duration.ofMinutes(5), 0)
          .withLoggingEnabled(false);

  private Restarts() {}
}
