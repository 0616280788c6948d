package dev.secant.papers.grattontoint.internal;

import dev.secant.grid.Grid;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.CodedObjective;
import java.util.Arrays;
import java.util.Random;

/** The paper's seven problems, in its order. */
public enum Kind {
  DN,
  Q2D,
  MS,
  BR,
  IP,
  MT,
  DASW;

  /** The problem with its start, its grid and its hierarchy. */
  public Objective build(int cells, boolean printed, long seed) {
    int nodes = cells + 1;
    Random random = new Random(seed);
    return switch (this) {
      case DN ->
          uniform(on(Grid.of(nodes).over(0, Math.PI), new DirichletToNeumann(cells)), random);
      case Q2D -> uniform(Energies.quadratic(nodes), random);
      case MS -> uniform(Energies.surface(nodes), random);
      case BR -> uniform(Energies.bratu(nodes, printed), random);
      case MT -> uniform(Energies.membrane(nodes), random);
      case IP -> {
        Grid pixels = Grid.of(nodes, nodes).free("all");
        yield on(pixels, new Deblurring(pixels, printed));
      }
      case DASW -> {
        WaterAssimilation cost = new WaterAssimilation(cells - 1);
        double[] start = cost.truth();
        Arrays.setAll(start, k -> start[k] + WaterAssimilation.DEVIATION * random.nextGaussian());
        yield on(WaterAssimilation.grid(cells - 1), cost).startingAt(start);
      }
    };
  }

  private static Objective uniform(Objective objective, Random random) {
    return objective.startingAt(random.doubles(objective.size()).toArray());
  }

  private static Objective on(Grid grid, Objective.Code code) {
    return new CodedObjective(grid.size(), code)
        .withStructure(grid)
        .withStructure(grid.hierarchy());
  }
}
