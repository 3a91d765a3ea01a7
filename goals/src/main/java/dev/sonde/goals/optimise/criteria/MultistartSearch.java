package dev.sonde.goals.optimise.criteria;

import dev.sonde.goals.optimise.criteria.MixedInputClimb.Peak;
import dev.sonde.goals.optimise.problem.JudgedRun;
import dev.sonde.goals.optimise.problem.OptimisationProblem;
import dev.sonde.goals.optimise.problem.RankedRuns;
import dev.sonde.model.emulator.DistinctRuns;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Finds the peaks of a score over the allowed designs. It climbs from the best of some points all
 * over the box, and of some near the best runs: with many inputs the others are all on a plain.
 */
public final class MultistartSearch {
  private static final int CANDIDATES = 256;
  private static final int STARTS = 4;
  private static final int POLISHED = 2;
  private static final int MOST_ANCHORS = 5;

  /** Points near a run are moved by sds that are log-uniform between these. */
  private static final double LEAST_MOVE = 0.002;

  private static final double GREATEST_MOVE = 0.3;

  private final OptimisationProblem problem;
  private final InputSpace space;
  private final double[][] visited;
  private final double[][] anchors;

  public MultistartSearch(OptimisationProblem problem, RankedRuns runs, double[][] visited) {
    this.problem = problem;
    this.visited = visited;
    space = problem.space();
    anchors =
        runs.all().stream()
            .filter(JudgedRun::inRange)
            .limit(Math.max(MOST_ANCHORS, runs.frontSize()))
            .map(JudgedRun::point)
            .toArray(double[][]::new);
  }

  /**
   * Every point that it has tried, the best first; those that were polished come before the rest.
   *
   * @param rough a cheap version of the score, which finds the hills
   * @param allowed which points may be among them
   */
  public List<Peak> peaks(
      LogScore rough, LogScore exact, Predicate<double[]> allowed, UniformRandomProvider rng) {
    MixedInputClimb quick = new MixedInputClimb(space, visited, rough);
    boolean cliffs = !problem.constraints().isEmpty();
    List<Peak> tried = new ArrayList<>();
    for (double[][] candidates :
        List.of(
            space.levelled(Points.sobol(CANDIDATES, space.dimension(), rng)),
            near(CANDIDATES, LEAST_MOVE, rng))) {
      List<Peak> scored =
          Arrays.stream(candidates).map(quick::at).sorted(MixedInputClimb.bestFirst()).toList();
      tried.addAll(scored);
      for (int i = 0; i < Math.min(STARTS, scored.size()); i++) {
        Peak peak = quick.from(scored.get(i).point(), cliffs && i == 0);
        tried.add(peak);
        if (!allowed.test(peak.point())) {
          quick.neighbours(peak.point()).forEach(point -> tried.add(quick.at(point)));
        }
      }
    }
    if (anchors.length > 0 && problem.hasOneObjective()) {
      tried.add(quick.from(anchors[0], true));
    }
    Set<Long> known = new HashSet<>();
    List<Peak> ranked =
        tried.stream()
            .sorted(MixedInputClimb.bestFirst())
            .filter(peak -> known.add(DistinctRuns.key(peak.point())) && allowed.test(peak.point()))
            .toList();
    MixedInputClimb full = new MixedInputClimb(space, visited, exact);
    List<Peak> polished =
        ranked.stream()
            .limit(2L * STARTS)
            .map(peak -> full.at(peak.point()))
            .sorted(MixedInputClimb.bestFirst())
            .limit(POLISHED)
            .flatMap(peak -> Stream.of(peak, full.from(peak.point(), false)))
            .filter(peak -> allowed.test(peak.point()))
            .sorted(MixedInputClimb.bestFirst())
            .toList();
    return Stream.concat(polished.stream(), ranked.stream()).toList();
  }

  /** For a batch, which does not climb: so most are near the best runs, and some very near. */
  double[][] candidates(int count, UniformRandomProvider rng) {
    double[][] near = near(count - count / 3, LEAST_MOVE / 10, rng);
    return Points.join(
        near, space.levelled(Points.sobol(count - near.length, space.dimension(), rng)));
  }

  /** Half of them are near the very best run, if there is one. Each moves only some inputs. */
  private double[][] near(int count, double leastMove, UniformRandomProvider rng) {
    double[][] points = new double[anchors.length == 0 ? 0 : count][];
    int[] varied = space.varied();
    for (int i = 0; i < points.length; i++) {
      boolean first = problem.hasOneObjective() && i % 2 == 0;
      points[i] = anchors[first ? 0 : rng.nextInt(anchors.length)].clone();
      double sd = leastMove * Math.pow(GREATEST_MOVE / leastMove, rng.nextDouble());
      double[] steps = Vectors.normal(space.dimension(), rng);
      int surely = varied[rng.nextInt(varied.length)];
      double share = rng.nextDouble();
      for (int k : varied) {
        if (k == surely || rng.nextDouble() < share) {
          points[i][k] =
              space.inputs().get(k).category().isPresent() && k == surely
                  ? rng.nextDouble()
                  : Math.max(0, Math.min(1, points[i][k] + sd * steps[k]));
        }
      }
    }
    return space.snapped(points);
  }
}
