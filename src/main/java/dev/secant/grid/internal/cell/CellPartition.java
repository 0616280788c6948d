package dev.secant.grid.internal.cell;

import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.Definitions;
import dev.secant.grid.internal.Nodes;
import dev.secant.grid.internal.Sampler;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.internal.element.ElementKind;
import dev.secant.problem.internal.element.Partition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A grid problem as element functions: one group for each piece of a cell, indexed by strides. */
public final class CellPartition implements Partition {
  /** The cells of one side, with its groups and the numbers of its first chunk and strip. */
  private record Part(Cells cells, int firstGroup, int groups, int firstChunk, int firstStrip) {}

  private final Nodes nodes;
  private final Box box;
  private final List<Piece> pieces = new ArrayList<>();
  private final List<Group> groups = new ArrayList<>();
  private final List<List<Sampler>> samplers;
  private final List<Part> parts = new ArrayList<>();
  private final int chunks;
  private final Nodes zeroBoundary;

  public CellPartition(Nodes nodes, Definitions definitions, List<Piece> all) {
    this.nodes = nodes;
    box = nodes.box();
    int chunk = 0;
    int strip = 0;
    for (List<Piece> own : Piece.bySide(all)) {
      int side = own.get(0).side();
      int first = groups.size();
      int uses = new Cells(nodes, side, Cells.MAX_RUN_LENGTH).size();
      pieces.addAll(own);
      own.forEach(p -> groups.add(new Group(ElementKind.of(p.element(), uses, p.varying()), uses)));
      int capacity =
          groups.stream().skip(first).mapToInt(g -> g.kind().capacity()).min().orElseThrow();
      Cells cells = new Cells(nodes, side, capacity);
      parts.add(new Part(cells, first, own.size(), chunk, strip));
      chunk += cells.runs() * own.size();
      strip += cells.slabs();
    }
    chunks = chunk;
    samplers =
        pieces.stream()
            .map(p -> p.varying().stream().map(n -> definitions.sampler(n, box)).toList())
            .toList();
    zeroBoundary = new Nodes(box, field -> (points, count, out) -> {});
  }

  @Override
  public int size() {
    return box.size();
  }

  @Override
  public List<Group> groups() {
    return Collections.unmodifiableList(groups);
  }

  @Override
  public int chunks() {
    return chunks;
  }

  @Override
  public double sweep(double @Nullable [] output, Visitor visitor) {
    if (output != null) {
      Vectors.clear(output);
    }
    return parts.stream().mapToDouble(part -> sweep(part, output, visitor)).sum();
  }

  private double sweep(Part part, double @Nullable [] output, Visitor visitor) {
    return part.cells.sweep(
        run -> {
          double sum = 0;
          for (int group = part.firstGroup; group < part.firstGroup + part.groups; group++) {
            sum += visitor.visit(new RunChunk(part, run, group, output));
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
    int side = pieces.get(group).side();
    // An energy on a side has one dimension fewer, and no derivatives.
    int power = fine.dimension() - (side == Piece.INSIDE ? 2 : 1);
    return Optional.of(new Descent(use -> parent(use, side, fine, coarse), Math.pow(ratio, power)));
  }

  private static int parent(int cell, int side, Box fine, Box coarse) {
    int parent = 0;
    int rest = cell;
    int stride = 1;
    for (int axis = 0; axis < fine.dimension(); axis++) {
      int fineCells = Cells.count(fine, side, axis);
      int coarseCells = Cells.count(coarse, side, axis);
      parent += stride * (int) ((rest % fineCells + 0.5) * coarseCells / fineCells);
      rest /= fineCells;
      stride *= coarseCells;
    }
    return parent;
  }

  private final class RunChunk implements Chunk {
    private final Part part;
    private final Cells.Run run;
    private final int group;
    private final Piece piece;
    private final double @Nullable [] output;

    RunChunk(Part part, Cells.Run run, int group, double @Nullable [] output) {
      this.part = part;
      this.run = run;
      this.group = group;
      this.output = output;
      piece = pieces.get(group);
    }

    @Override
    public int id() {
      return part.firstChunk + run.id() * part.groups + group - part.firstGroup;
    }

    @Override
    public int strip() {
      return part.firstStrip + part.cells.slab(run);
    }

    @Override
    public int group() {
      return group;
    }

    @Override
    public int first() {
      return part.cells.first(run);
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
      double[][] points = part.cells.centres(run, piece);
      for (int j = 0; j < samplers.get(group).size(); j++) {
        samplers.get(group).get(j).sample(points, run.count(), data[j]);
      }
    }

    @Override
    public void scatter(double[][] local) {
      for (int v = 0; output != null && v < piece.element().arity(); v++) {
        part.cells.add(run, piece.corner(v), piece.field(v), local[v], output);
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
