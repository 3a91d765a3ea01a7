package dev.sonde.actors;

import dev.sonde.engine.CampaignEvent;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.simulators.Simulator;
import dev.sonde.simulators.retry.IoRetry;
import dev.sonde.store.StudyFolder;
import java.time.Duration;
import java.util.function.Consumer;

/**
 * What the actors of one campaign share.
 *
 * @param host the name of this machine
 * @param events never blocks
 */
record CampaignContext(
    CampaignPlan plan,
    StudyFolder folder,
    Simulator simulator,
    WorkerPool workers,
    ComputeThreads threads,
    IoRetry retry,
    String host,
    Consumer<CampaignEvent> events) {

  CampaignContext(
      CampaignPlan plan,
      StudyFolder folder,
      Simulator simulator,
      WorkerPool workers,
      ComputeThreads threads,
      String host,
      Consumer<CampaignEvent> events) {
    this(
        plan,
        folder,
        simulator,
        workers,
        threads,
        new IoRetry(
            threads.launches(),
            Duration.ofSeconds(1),
            text -> events.accept(new CampaignEvent.Notice(text))),
        host,
        events);
  }

  void notice(String text) {
    events.accept(new CampaignEvent.Notice(text));
  }
}
