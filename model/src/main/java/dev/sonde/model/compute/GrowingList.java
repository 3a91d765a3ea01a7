package dev.sonde.model.compute;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * An immutable list that is extended in amortised constant time: a longer one shares its array with
 * the one that it grew from. Threads may share it.
 */
public final class GrowingList<T> extends AbstractList<T> implements RandomAccess {
  private final Object[] items;
  private final int size;

  /** How much of the array some list has claimed. */
  private final AtomicInteger claimed;

  private GrowingList(Object[] items, int size, AtomicInteger claimed) {
    this.items = items;
    this.size = size;
    this.claimed = claimed;
  }

  public static <T> GrowingList<T> of(List<T> items) {
    return items instanceof GrowingList<T> growing
        ? growing
        : new GrowingList<>(
            List.copyOf(items).toArray(), items.size(), new AtomicInteger(items.size()));
  }

  public GrowingList<T> with(List<T> more) {
    int longer = size + more.size();
    boolean shared = longer <= items.length && claimed.compareAndSet(size, longer);
    Object[] array = shared ? items : Arrays.copyOf(items, 2 * longer);
    System.arraycopy(more.toArray(), 0, array, size, more.size());
    return new GrowingList<>(array, longer, shared ? claimed : new AtomicInteger(longer));
  }

  @Override
  @SuppressWarnings("unchecked") // Only items of the type are put in.
  public T get(int index) {
    return (T) items[Objects.checkIndex(index, size)];
  }

  @Override
  public int size() {
    return size;
  }
}
