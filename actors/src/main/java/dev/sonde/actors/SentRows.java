package dev.sonde.actors;

import dev.sonde.model.compute.GrowingList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The rows of a list that only grows, which another node keeps, so that each request need carry
 * only the new ones. This is the keeping end; a request names its {@code owner} and says how many
 * rows come before its own.
 */
final class SentRows<T> {
  private record Kept<T>(String owner, GrowingList<T> rows) {}

  private final Map<String, Kept<T>> byChain = new ConcurrentHashMap<>();

  /** All the rows; empty if the earlier ones are not here, as after the chain has moved. */
  Optional<List<T>> extend(String chain, String owner, int earlier, List<T> fresh) {
    Kept<T> last = byChain.get(chain);
    if (earlier > 0 && (last == null || !last.owner.equals(owner) || last.rows.size() != earlier)) {
      return Optional.empty();
    }
    GrowingList<T> all =
        earlier == 0 || last == null ? GrowingList.of(fresh) : last.rows.with(fresh);
    byChain.put(chain, new Kept<>(owner, all));
    return Optional.of(all);
  }
}
