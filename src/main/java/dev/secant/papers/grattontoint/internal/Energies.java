package dev.secant.papers.grattontoint.internal;

import dev.secant.grid.Grid;
import dev.secant.grid.GridProblem;
import dev.secant.problem.Element;

/**
 * The four problems that are integrals over the unit square, for a given number of nodes along each
 * axis. The constant c removes the terms that hold boundary values alone.
 */
final class Energies {
  private static final double BRATU = 6.8;

  private Energies() {}

  /** Q2D: xᵀAx/2 - bᵀx, whose solution 2x(1 - x) + 2y(1 - y) gives the boundary values. */
  static GridProblem quadratic(int nodes) {
    GridProblem energy =
        Grid.of(nodes, nodes)
            .energy("(ux^2 + uy^2)/2 - 8*u - c")
            .boundary("2*x*(1 - x) + 2*y*(1 - y)");
    return energy.where("c", energy.where("c", 0).value(new double[energy.size()]));
  }

  /** MS: the area of a surface of linear triangles. */
  static GridProblem surface(int nodes) {
    return Grid.of(nodes, nodes).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)");
  }

  /**
   * BR, with the source term taken at the nodes. The printed term R v eᵛ does not yield the paper's
   * differential equation; 2R eᵛ does.
   */
  static GridProblem bratu(int nodes, boolean printed) {
    double cells = nodes - 1;
    String source = printed ? "k*p*exp(p)" : "2*k*(exp(p) - c)";
    return Grid.of(nodes, nodes)
        .cells(Element.of("p, q, r, s", "(q - p)^2 + (r - p)^2 + " + source))
        .where("k", BRATU / (cells * cells))
        .where("c", (2 * cells - 1) / (cells * cells));
  }

  /** MT: a membrane held at x = 0 and x = 1, with its other edges free. */
  static GridProblem membrane(int nodes) {
    GridProblem energy =
        Grid.of(nodes, nodes)
            .energy("ux^2 + uy^2 + u - c")
            .boundary("x*(sqrt(1 - (y - 0.5)^2) - 1.3)")
            .free("bottom", "top");
    double h = 1.0 / (nodes - 1);
    double stretch = 0;
    for (int j = 0; j < nodes; j++) {
      double edge = Math.sqrt(1 - (j * h - 0.5) * (j * h - 0.5)) - 1.3;
      stretch += (j == 0 || j == nodes - 1 ? 0.5 : 1) * edge * edge;
    }
    return energy.where("c", energy.where("c", 0).value(new double[energy.size()]) - stretch);
  }
}
