package dev.secant.grid.internal.cell;

import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.Definitions;
import dev.secant.grid.internal.Nodes;
import dev.secant.grid.internal.Stencil;
import dev.secant.grid.internal.Stencil.Offset;
import dev.secant.grid.internal.StencilHessian;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.internal.element.ElementDefinition;
import java.util.List;

/** A compiled grid problem: the kernels of its cells, and those of each side with an energy. */
public final class GridKernels implements StencilHessian {
  private final Box box;
  private final List<CellKernels> parts;

  /** Takes pieces for which {@link #compiles} holds. */
  public GridKernels(Nodes nodes, Definitions definitions, List<Piece> pieces) {
    box = nodes.box();
    parts =
        Piece.bySide(pieces).stream().map(own -> new CellKernels(nodes, definitions, own)).toList();
  }

  /** Whether a piece is a formula whose names are all defined, with no array of per-cell data. */
  public static boolean compiles(Piece piece) {
    ElementDefinition element = ElementDefinition.of(piece.element());
    return element.formula() != null
        && element.declared() == null
        && element.columns().isEmpty()
        && piece.varying().containsAll(element.unbound());
  }

  public double value(double[] x) {
    return parts.stream().mapToDouble(part -> part.value(x)).sum();
  }

  public double evaluate(double[] x, double[] gradient) {
    Vectors.clear(gradient);
    return parts.stream().mapToDouble(part -> part.evaluate(x, gradient)).sum();
  }

  @Override
  public Box box() {
    return box;
  }

  @Override
  public List<Offset> offsets() {
    return parts.stream().flatMap(part -> part.offsets().stream()).toList();
  }

  @Override
  public void assemble(double[] x, Stencil matrix) {
    matrix.clear();
    parts.forEach(part -> part.assemble(x, matrix));
  }
}
