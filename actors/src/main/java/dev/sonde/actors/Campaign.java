package dev.sonde.actors;

import akka.actor.typed.ActorSystem;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.sonde.engine.CampaignEvent;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.engine.campaign.RecoveredState;
import dev.sonde.engine.design.WarmUp;
import dev.sonde.engine.requests.RequestQueue;
import dev.sonde.simulators.Simulator;
import dev.sonde.store.Journal;
import dev.sonde.store.StudyFolder;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;

/** Runs one campaign in an actor system of its own, from where the journal left the study. */
public final class Campaign {
  private static final String AKKA =
      """
      akka.loglevel = WARNING
      akka.stdout-loglevel = OFF
      akka.log-dead-letters = off
      akka.daemonic = on
      akka.jvm-shutdown-hooks = off
      akka.jvm-exit-on-fatal-error = off
      akka.actor.default-dispatcher.fork-join-executor { parallelism-min = 2, parallelism-max = 4 }
      """;

  private Campaign() {}

  /** What every actor system of sonde has. */
  public static Config akka() {
    return ConfigFactory.parseString(AKKA).withFallback(ConfigFactory.defaultReference());
  }

  /** With requests only through the folder's inbox. */
  public static CampaignEvent.Ended run(
      CampaignPlan plan,
      StudyFolder folder,
      Journal journal,
      Simulator simulator,
      WorkerPool workers,
      Consumer<CampaignEvent> watcher)
      throws InterruptedException {
    try (RequestQueue requests = new RequestQueue(folder, journal)) {
      return run(plan, folder, journal, simulator, workers, requests, watcher);
    }
  }

  /**
   * Blocks until the campaign ends. The watcher is called on this thread, so a slow one, such as a
   * frozen terminal, never holds up a slot. The caller must hold the folder's lock.
   */
  public static CampaignEvent.Ended run(
      CampaignPlan plan,
      StudyFolder folder,
      Journal journal,
      Simulator simulator,
      WorkerPool workers,
      RequestQueue requests,
      Consumer<CampaignEvent> watcher)
      throws InterruptedException {
    BlockingQueue<CampaignEvent> events = new LinkedBlockingQueue<>();
    RecoveredState state =
        RecoveredState.read(
            plan, folder, journal, text -> events.add(new CampaignEvent.Notice(text)));
    CampaignEvent event;
    try (ComputeThreads threads = new ComputeThreads()) {
      CampaignContext campaign =
          new CampaignContext(plan, folder, simulator, workers, threads, hostName(), events::add);
      if (plan.batch().isEmpty()) {
        threads.chains().execute(WarmUp::run);
      }
      ActorSystem<CampaignSupervisor.Command> system =
          ActorSystem.create(CampaignSupervisor.create(campaign, state, requests), "sonde", akka());
      system
          .getWhenTerminated()
          .thenRun(
              () ->
                  events.add(
                      new CampaignEvent.Ended(
                          CampaignEvent.Verdict.FAULT,
                          "sonde's loop has crashed; see " + folder.log())));
      try {
        for (event = events.take();
            !(event instanceof CampaignEvent.Ended);
            event = events.take()) {
          watcher.accept(event);
        }
      } finally {
        system.terminate();
        system.getWhenTerminated().toCompletableFuture().join();
      }
    }
    return (CampaignEvent.Ended) event;
  }

  /** The kernel knows it at once, where a resolver can take seconds. */
  public static String hostName() {
    try {
      Path known = Path.of("/proc/sys/kernel/hostname");
      return Files.exists(known)
          ? Files.readString(known).strip()
          : InetAddress.getLocalHost().getHostName();
    } catch (IOException e) {
      return "localhost";
    }
  }
}
