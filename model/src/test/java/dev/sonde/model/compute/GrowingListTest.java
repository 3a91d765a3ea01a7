package dev.sonde.model.compute;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class GrowingListTest {
  @Test
  void listsThatGrowFromTheSameOneDoNotDisturbEachOther() {
    GrowingList<Integer> base = GrowingList.of(List.of(1)).with(List.of(2));
    GrowingList<Integer> first = base.with(List.of(3));
    GrowingList<Integer> second = base.with(List.of(4));

    assertThat(first.with(List.of(5))).containsExactly(1, 2, 3, 5);
    assertThat(second.with(List.of(6, 7, 8, 9))).containsExactly(1, 2, 4, 6, 7, 8, 9);
    assertThat(first).containsExactly(1, 2, 3);
    assertThat(base).containsExactly(1, 2);
  }
}
