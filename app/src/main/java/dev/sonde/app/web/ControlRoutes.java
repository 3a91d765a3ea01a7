package dev.sonde.app.web;

import dev.sonde.app.views.Json;
import dev.sonde.engine.requests.StudyClient;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.BadInputException;
import dev.sonde.store.ControlFiles;
import dev.sonde.store.Run;
import dev.sonde.store.StudyFolder;
import java.util.List;

/**
 * The routes that steer a running study. Pause, stop and cancel leave a flag in its folder, which
 * the campaign sees within a second.
 */
record ControlRoutes(StudyFolder folder, StudyClient client) {
  Object pause(boolean paused) {
    requireRunning();
    new ControlFiles(folder).pause(paused);
    return Json.object("paused", paused);
  }

  Object stop() {
    requireRunning();
    new ControlFiles(folder).stop(true);
    return Json.object("stopping", true);
  }

  Object cancel(int number) {
    requireRunning();
    Run run = StudyRoutes.find(StoredStudy.read(folder.path()), number);
    if (run.status() != Run.Status.RUNNING) {
      throw new HttpException(
          409,
          "Ended",
          "Run %d has ended already: it %s."
              .formatted(
                  number,
                  (run.status() == Run.Status.CANCELLED ? "was " : "") + run.status().label()));
    }
    new ControlFiles(folder).cancel(number);
    return Json.object("cancelling", number);
  }

  Object raise(RequestBody body) {
    int runs = body.only(List.of("add")).get("add").whole();
    requireRunning();
    if (StoredStudy.read(folder.path()).study().simulation().isEmpty()) {
      throw new BadInputException("The study has no simulator to spend a budget on.");
    }
    return Json.object("budget", client.raiseBudget(runs));
  }

  private void requireRunning() {
    if (!folder.isInUse()) {
      throw new HttpException(
          409, "NotRunning", "No sonde is running the study; start it with `sonde run`.");
    }
  }
}
