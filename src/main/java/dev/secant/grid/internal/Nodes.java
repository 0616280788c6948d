package dev.secant.grid.internal;

import dev.secant.linalg.internal.WorkArrays;
import java.util.function.IntFunction;

/** Joins the unknowns of a box with the boundary values of its fields. */
public final class Nodes {
  private final Box box;
  private final FieldNodes[] fields;

  /** Takes each field's boundary values by its number. */
  public Nodes(Box box, IntFunction<Sampler> boundary) {
    this.box = box;
    fields = new FieldNodes[box.fields()];
    int offset = 0;
    for (int field = 0; field < fields.length; field++) {
      fields[field] = new FieldNodes(box.field(field), offset, boundary.apply(field));
      offset += fields[field].box().size();
    }
  }

  public Box box() {
    return box;
  }

  public FieldNodes field(int field) {
    return fields[field];
  }

  /** Copies the values of {@code count} nodes along x, from node (i, j, k) on. */
  public void load(double[] x, int i, int j, int k, int field, int count, double[] out, int at) {
    fields[field].load(x, i, j, k, count, out, at);
  }

  /** Interpolates a point, with its boundary values, to the unknowns of another level. */
  public double[] interpolate(double[] x, Box to, int points) {
    WorkArrays arrays = WorkArrays.open();
    double[] values = arrays.zeros(box.all().size());
    box.all()
        .forEachSegment((at, count, i, j, k, field) -> load(x, i, j, k, field, count, values, at));
    double[] result =
        BlockDiagonal.byField(
                box,
                to,
                (from, onto) -> Transfer.interpolation(from.map(Axis::allFree), onto, points))
            .apply(values);
    arrays.release();
    return result;
  }

  /** The transfinite (Coons) interpolation of the boundary values. */
  public double[] blend() {
    double[] x = new double[box.size()];
    for (FieldNodes field : fields) {
      field.blend(x);
    }
    return x;
  }
}
