package dev.secant.grid.internal.cell;

import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.Definitions;
import dev.secant.grid.internal.Nodes;
import dev.secant.grid.internal.Sampler;
import dev.secant.problem.internal.element.ElementKind;
import dev.secant.problem.internal.element.Partition;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A grid problem as element functions: one group for each piece of a cell, indexed by strides. */
public final class CellPartition implements Partition {
  private final Nodes nodes;
  private final Box box;
  private final List<Piece> pieces;
  private final List<Group> groups;
  private final List<List<Sampler>> samplers;
  private final Cells cells;
  private final Nodes zeroBoundary;

  public CellPartition(Nodes nodes, Definitions definitions, List<Piece> pieces) {
    this.nodes = nodes;
    box = nodes.box();
    this.pieces = pieces;
    int uses = box.cells();
    groups =
        pieces.stream()
            .map(piece -> new Group(ElementKind.of(piece.element(), uses, piece.varying()), uses))
            .toList();
    samplers =
        pieces.stream()
            .map(p -> p.varying().stream().map(n -> definitions.sampler(n, box)).toList())
            .toList();
    cells = new Cells(nodes, groups.get(0).kind().capacity());
    zeroBoundary = new Nodes(box, (field, points, count, out) -> {});
  }

  @Override
  public int size() {
    return box.free().size();
  }

  @Override
  public List<Group> groups() {
    return groups;
  }

  @Override
  public int chunks() {
    return cells.runs() * groups.size();
  }

  @Override
  public double sweep(double @Nullable [] output, Visitor visitor) {
    if (output != null) {
      Cells.clear(output);
    }
    return cells.sweep(
        run -> {
          double sum = 0;
          for (int group = 0; group < groups.size(); group++) {
            sum += visitor.visit(new RunChunk(run, group, output));
          }
          return sum;
        });
  }

  @Override
  public Optional<Descent> descent(Partition coarser, int group) {
    if (!(coarser instanceof CellPartition other)
        || other.box.dimension() != box.dimension()
        || other.groups.size() != groups.size()) {
      return Optional.empty();
    }
    Box fine = box;
    Box coarse = other.box;
    double ratio = Math.pow(fine.cellVolume() / coarse.cellVolume(), 1.0 / fine.dimension());
    return Optional.of(
        new Descent(use -> parent(use, fine, coarse), Math.pow(ratio, fine.dimension() - 2)));
  }

  private static int parent(int cell, Box fine, Box coarse) {
    int parent = 0;
    int rest = cell;
    int stride = 1;
    for (int axis = 0; axis < fine.dimension(); axis++) {
      int fineCells = fine.axis(axis).cells();
      int coarseCells = coarse.axis(axis).cells();
      parent += stride * (int) ((rest % fineCells + 0.5) * coarseCells / fineCells);
      rest /= fineCells;
      stride *= coarseCells;
    }
    return parent;
  }

  private final class RunChunk implements Chunk {
    private final Cells.Run run;
    private final int group;
    private final Piece piece;
    private final double @Nullable [] output;

    RunChunk(Cells.Run run, int group, double @Nullable [] output) {
      this.run = run;
      this.group = group;
      this.output = output;
      piece = pieces.get(group);
    }

    @Override
    public int id() {
      return run.id() * groups.size() + group;
    }

    @Override
    public int strip() {
      return cells.slab(run);
    }

    @Override
    public int group() {
      return group;
    }

    @Override
    public int first() {
      return cells.first(run);
    }

    @Override
    public int count() {
      return run.count();
    }

    @Override
    public void gatherPoint(double[] x, double[][] local) {
      gather(nodes, x, local);
    }

    @Override
    public void gatherDirection(double[] direction, double[][] local) {
      gather(zeroBoundary, direction, local);
    }

    @Override
    public void gatherData(double[][] data) {
      double[][] points = cells.centres(run, piece);
      for (int j = 0; j < samplers.get(group).size(); j++) {
        samplers.get(group).get(j).sample(points, run.count(), data[j]);
      }
    }

    @Override
    public void scatter(double[][] local) {
      for (int v = 0; output != null && v < piece.element().arity(); v++) {
        cells.add(run, piece.corner(v), piece.field(v), local[v], output);
      }
    }

    private void gather(Nodes source, double[] x, double[][] local) {
      for (int v = 0; v < piece.element().arity(); v++) {
        int corner = piece.corner(v);
        int i = run.i() + (corner & 1);
        int j = run.j() + (corner >> 1 & 1);
        source.load(x, i, j, run.k() + (corner >> 2), piece.field(v), run.count(), local[v], 0);
      }
    }
  }
}
