package dev.sonde.app.web;

import dev.sonde.app.status.PendingRuns;
import dev.sonde.app.views.Json;
import dev.sonde.app.views.RunViews;
import dev.sonde.app.views.StudyReadModel;
import dev.sonde.app.views.Views;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.compute.Parallel;
import dev.sonde.store.ControlFiles;
import dev.sonde.store.Journal;
import dev.sonde.store.RunCache;
import dev.sonde.store.StudyFolder;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Caches what the server computes from the study folder, for all clients together. While the study
 * runs, a value is reused for {@link #LIFETIME_PER_COST} times as long as it took to compute, which
 * bounds the CPU time that clients take from the study however many they are.
 */
final class ViewCache {
  private static final int LIFETIME_PER_COST = 20;
  private static final int MAX_VIEWS = 64;

  /**
   * The longest that the status and the runs are reused, or a chart, unless it took even longer to
   * compute.
   */
  private static final Duration STATUS_LAG = Duration.ofSeconds(2);

  private static final Duration CHART_LAG = Duration.ofSeconds(30);
  private static final Duration PENDING_LIFETIME = Duration.ofSeconds(1);

  /** A value from the cache; {@code stale} if the folder has changed since it was computed. */
  record Cached<T>(T value, boolean stale) {}

  /** One cached value, which one thread at a time computes. */
  private final class Entry<T> {
    private @Nullable T value;
    private String version = "";
    private long keepUntil = System.nanoTime();
    private final Duration longestLag;

    Entry(Duration longestLag) {
      this.longestLag = longestLag;
    }

    Cached<T> get(Supplier<Cached<T>> compute) {
      return get("", compute);
    }

    /** {@code otherVersion} stands for what the value depends on besides the folder's version. */
    synchronized Cached<T> get(String otherVersion, Supplier<Cached<T>> compute) {
      String now = version() + otherVersion;
      T last = value;
      if (last != null
          && (version.equals(now)
              || (System.nanoTime() < keepUntil
                  && version.startsWith(controlVersion())
                  && folder.isInUse()))) {
        return new Cached<>(last, !version.equals(now));
      }
      value = null; // Two sets of emulators may not fit in memory.
      long began = System.nanoTime();
      Cached<T> computed = compute.get();
      value = computed.value;
      version = computed.stale ? controlVersion() : now;
      long cost = System.nanoTime() - began;
      keepUntil =
          System.nanoTime()
              + Math.min(LIFETIME_PER_COST * cost, Math.max(cost, longestLag.toNanos()));
      return computed;
    }
  }

  private final StudyFolder folder;
  private final RunCache runCache = new RunCache();
  private final AtomicLong invalidations = new AtomicLong();
  private final Entry<StudyReadModel> readModel = new Entry<>(STATUS_LAG);
  private final Entry<StudyReadModel> fitted = new Entry<>(CHART_LAG);
  private final Entry<PendingRuns> pending = new Entry<>(STATUS_LAG);
  private final Entry<String> status = new Entry<>(STATUS_LAG);
  private final Entry<String> runs = new Entry<>(STATUS_LAG);
  private final Entry<String> latestRuns = new Entry<>(STATUS_LAG);
  private final Map<String, Entry<String>> views = new LinkedHashMap<>(16, 0.75f, true);
  private final Object heavyViewLock = new Object();
  private String state = "";
  private String stateVersion = "";

  ViewCache(StudyFolder folder) {
    this.folder = folder;
  }

  StudyFolder folder() {
    return folder;
  }

  /** Makes the next read compute afresh. Called after a request has changed the study. */
  void invalidate() {
    invalidations.incrementAndGet();
  }

  Cached<StudyReadModel> readModel() {
    return readModel.get(
        () -> new Cached<>(StudyReadModel.of(folder, runCache, Parallel.SERIAL), false));
  }

  /** The read model, with its emulators already restored. */
  Cached<StudyReadModel> fitted() {
    return fitted.get(
        () -> {
          Cached<StudyReadModel> cached = readModel();
          var unused = cached.value.snapshot();
          return cached;
        });
  }

  /**
   * Read again as time passes, since a job's place in Slurm's queue is not in the folder's version.
   */
  Cached<PendingRuns> pending() {
    Cached<StudyReadModel> model = readModel();
    StoredStudy stored = model.value.stored();
    return pending.get(
        PendingRuns.mayHaveAny(stored) ? " " + System.nanoTime() / PENDING_LIFETIME.toNanos() : "",
        () -> new Cached<>(PendingRuns.of(stored), model.stale));
  }

  Cached<String> status() {
    return withPending(status, (model, waiting) -> model.status(waiting).data());
  }

  Cached<String> runs() {
    return withPending(
        runs, (model, waiting) -> RunViews.all(model.study(), model.stored().runs(), waiting));
  }

  /** As {@link #runs}, for the dashboard. */
  Cached<String> latestRuns() {
    return withPending(
        latestRuns,
        (model, waiting) -> RunViews.latest(model.study(), model.stored().runs(), waiting));
  }

  private Cached<String> withPending(
      Entry<String> entry, BiFunction<StudyReadModel, PendingRuns, Object> view) {
    PendingRuns waiting = pending().value;
    return entry.get(
        " " + waiting.reasons(), () -> json(readModel(), model -> view.apply(model, waiting)));
  }

  Cached<String> view(String name, Map<String, String> query) {
    Entry<String> entry;
    synchronized (views) {
      entry = views.computeIfAbsent(name + new TreeMap<>(query), key -> new Entry<>(CHART_LAG));
      if (views.size() > MAX_VIEWS) {
        views.remove(views.keySet().iterator().next());
      }
    }
    return entry.get(
        () -> {
          if (Set.of("study", "slices", "surface").contains(name) || Views.isGoalView(name)) {
            return json(
                name.equals("study") || Views.isGoalView(name) ? readModel() : fitted(),
                model -> Views.of(model, name, query));
          }
          synchronized (heavyViewLock) {
            return json(fitted(), model -> Views.of(model, name, query));
          }
        });
  }

  private static Cached<String> json(
      Cached<StudyReadModel> cached, Function<StudyReadModel, Object> view) {
    return new Cached<>(Json.write(view.apply(cached.value)), cached.stale);
  }

  private String version() {
    return controlVersion() + folder.version();
  }

  /**
   * The part of the version that users' actions and the study's state change. A value from before
   * such a change is never reused.
   */
  private String controlVersion() {
    ControlFiles flags = new ControlFiles(folder);
    return "%d %s %s %s %s "
        .formatted(
            invalidations.get(), flags.isPaused(), flags.isStopWanted(), folder.isInUse(), state());
  }

  private synchronized String state() {
    String version = folder.version();
    if (!version.equals(stateVersion)) {
      try (Journal journal = folder.readJournal()) {
        state = journal.fact(Journal.Fact.STATE).orElse("");
      }
      stateVersion = version;
    }
    return state;
  }
}
