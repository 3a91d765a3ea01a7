package dev.sonde.app.web;

import dev.sonde.app.views.Json;
import dev.sonde.app.views.RunViews;
import dev.sonde.app.views.StudyReadModel;
import dev.sonde.app.views.Views;
import dev.sonde.model.compute.Parallel;
import dev.sonde.store.ControlFiles;
import dev.sonde.store.StudyFolder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads the study folder for every client at once. While the study runs, whatever it makes is kept
 * for twenty times as long as it took, so that watching takes little from the study, however many
 * watch. The folder is all that it shares with the loop.
 */
final class ViewCache {
  private static final int THRIFT = 20;
  private static final int MOST_VIEWS = 64;

  /** {@code stale} says that the folder has changed since. */
  record Seen<T>(T value, boolean stale) {}

  /** One thing that is made of the folder, by one thread at a time. */
  private final class Kept<T> {
    private @Nullable T value;
    private String version = "";
    private long keepUntil = System.nanoTime();

    synchronized Seen<T> get(Supplier<Seen<T>> make) {
      String now = version();
      T last = value;
      if (last != null
          && (version.equals(now)
              || (System.nanoTime() < keepUntil
                  && version.startsWith(prefix())
                  && folder.isInUse()))) {
        return new Seen<>(last, !version.equals(now));
      }
      value = null; // Two sets of emulators may not fit in memory.
      long began = System.nanoTime();
      Seen<T> made = make.get();
      value = made.value;
      version = made.stale ? prefix() : now;
      keepUntil = System.nanoTime() + THRIFT * (System.nanoTime() - began);
      return made;
    }
  }

  private final StudyFolder folder;
  private final AtomicLong changes = new AtomicLong();
  private final Kept<StudyReadModel> sight = new Kept<>();
  private final Kept<StudyReadModel> fitted = new Kept<>();
  private final Kept<String> status = new Kept<>();
  private final Kept<String> runs = new Kept<>();
  private final Map<String, Kept<String>> views = new LinkedHashMap<>(16, 0.75f, true);
  private final Object drawing = new Object();

  ViewCache(StudyFolder folder) {
    this.folder = folder;
  }

  StudyFolder folder() {
    return folder;
  }

  /** After a request has changed the study, whose next look must show that. */
  void refresh() {
    changes.incrementAndGet();
  }

  Seen<StudyReadModel> sight() {
    return sight.get(() -> new Seen<>(StudyReadModel.of(folder, Parallel.SERIAL), false));
  }

  /** With its emulators made. */
  Seen<StudyReadModel> fitted() {
    return fitted.get(
        () -> {
          Seen<StudyReadModel> seen = sight();
          var unused = seen.value.snapshot();
          return seen;
        });
  }

  Seen<String> status() {
    return status.get(() -> json(sight(), own -> own.status().data()));
  }

  Seen<String> runs() {
    return runs.get(() -> json(sight(), own -> RunViews.all(own.stored().runs())));
  }

  Seen<String> view(String name, Map<String, String> query) {
    Kept<String> kept;
    synchronized (views) {
      kept = views.computeIfAbsent(name + new TreeMap<>(query), key -> new Kept<>());
      if (views.size() > MOST_VIEWS) {
        views.remove(views.keySet().iterator().next());
      }
    }
    return kept.get(
        () -> {
          if (Set.of("study", "slices").contains(name) || Views.isGoalView(name)) {
            return json(
                name.equals("slices") ? fitted() : sight(), own -> Views.of(own, name, query));
          }
          synchronized (drawing) {
            return json(fitted(), own -> Views.of(own, name, query));
          }
        });
  }

  private static Seen<String> json(
      Seen<StudyReadModel> seen, Function<StudyReadModel, Object> draw) {
    return new Seen<>(Json.write(draw.apply(seen.value)), seen.stale);
  }

  private String version() {
    return prefix() + folder.version();
  }

  /** A change that a user has made is never held back. */
  private String prefix() {
    return changes.get() + " " + new ControlFiles(folder).isPaused() + " " + folder.isInUse() + " ";
  }
}
