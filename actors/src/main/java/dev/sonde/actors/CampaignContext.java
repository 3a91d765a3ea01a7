package dev.sonde.actors;

import dev.sonde.engine.CampaignEvent;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.simulators.Simulator;
import dev.sonde.store.StudyFolder;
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
    String host,
    Consumer<CampaignEvent> events) {

  void notice(String text) {
    events.accept(new CampaignEvent.Notice(text));
  }
}
