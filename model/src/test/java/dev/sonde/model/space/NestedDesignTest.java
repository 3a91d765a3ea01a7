package dev.sonde.model.space;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.model.Cases;
import dev.sonde.model.compute.Seed;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class NestedDesignTest {
  private static final InputSpace SPACE =
      new InputSpace(
          List.of(
              Input.uniform("a", 0, 1),
              new Category(Category.ofWords("c", "m", "f").levels(), true, List.of(1.0, 5.0, 50.0))
                  .input("mesh"),
              Input.uniform("b", 0, 1)));

  private static final Fidelity FIDELITY = SPACE.fidelity().orElseThrow();

  @Test
  void eachLevelsPlacesAreAmongThoseOfTheLevelBelow() {
    double[][] points = new NestedDesign(FIDELITY, 3).points(30, SPACE, new Seed(1).rng());

    assertThat(FIDELITY.counts(points)).containsExactly(18, 9, 3);
    assertThat(FIDELITY.isTop(points[0])).isTrue();
    for (double[] point : points) {
      assertThat(Points.isNew(FIDELITY.at(Math.max(0, FIDELITY.levelOf(point) - 1), point), points))
          .isFalse();
    }
  }

  @Test
  void itLeavesMostOfALimitedCost() {
    NestedDesign design = new NestedDesign(FIDELITY, 3);
    int[] counts = design.counts(design.affordable(30, 600));

    assertThat(counts[0] + 5 * counts[1]).isBetween(20, 30);
    assertThat(design.affordable(30, 1e4)).isEqualTo(30);
  }

  @Test
  void theInputsLawIsAtTheTopLevel() {
    double[][] uniform = Cases.points(20, 3, 1);

    assertThat(FIDELITY.counts(SPACE.distribute(uniform))).containsExactly(0, 0, 20);
    assertThat(FIDELITY.counts(SPACE.levelled(uniform))).containsExactly(0, 0, 20);
    assertThat(FIDELITY.isTop(SPACE.toUnit(Map.of("a", 0.1, "b", 0.2)))).isTrue();
  }
}
