package dev.secant.problem.internal.element;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The uses of a partition with other kinds of element, on the same variables. */
public final class ChangedPartition implements Partition {
  private final Partition base;
  private final List<Group> groups;
  private final BiConsumer<Chunk, double[][]> supplier;

  /**
   * Replaces the kind of each group.
   *
   * @param supplier fills the rows of the new kinds' supplied names for a chunk of the base
   */
  public ChangedPartition(
      Partition base, List<ElementKind> kinds, BiConsumer<Chunk, double[][]> supplier) {
    this.base = base;
    this.supplier = supplier;
    groups =
        IntStream.range(0, kinds.size())
            .mapToObj(k -> new Group(kinds.get(k), base.groups().get(k).uses()))
            .toList();
  }

  @Override
  public int size() {
    return base.size();
  }

  @Override
  public List<Group> groups() {
    return groups;
  }

  @Override
  public int chunks() {
    return base.chunks();
  }

  @Override
  public Origin origin(int group, int use) {
    return base.origin(group, use);
  }

  @Override
  public double sweep(double @Nullable [] output, Visitor visitor) {
    return base.sweep(output, chunk -> visitor.visit(new Supplied(chunk, supplier)));
  }

  private record Supplied(Chunk base, BiConsumer<Chunk, double[][]> supplier) implements Chunk {
    @Override
    public int id() {
      return base.id();
    }

    @Override
    public int strip() {
      return base.strip();
    }

    @Override
    public int group() {
      return base.group();
    }

    @Override
    public int first() {
      return base.first();
    }

    @Override
    public int use(int i) {
      return base.use(i);
    }

    @Override
    public int count() {
      return base.count();
    }

    @Override
    public void gatherPoint(double[] x, double[][] local) {
      base.gatherPoint(x, local);
    }

    @Override
    public void gatherDirection(double[] direction, double[][] local) {
      base.gatherDirection(direction, local);
    }

    @Override
    public void gatherData(double[][] data) {
      supplier.accept(base, data);
    }

    @Override
    public void scatter(double[][] local) {
      base.scatter(local);
    }
  }
}
