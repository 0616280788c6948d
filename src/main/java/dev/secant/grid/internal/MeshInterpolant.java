package dev.secant.grid.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;

/** Values at the nodes of a mesh, in the user's numbering. */
@SuppressWarnings("ArrayRecordComponent")
public record MeshInterpolant(Triangulation mesh, double[] values) implements Interpolant {
  @Override
  public int dimension() {
    return mesh.simplices().dimension();
  }

  @Override
  public double[] points(int axis) {
    return mesh.simplices().coordinates()[axis].clone();
  }

  @Override
  public boolean contains(double x, double y, double z) {
    return locate(x, y, z, new double[4]) >= 0;
  }

  @Override
  public double at(double x, double y, double z) {
    double[] weights = new double[4];
    int cell = locate(x, y, z, weights);
    if (cell < 0) {
      throw new IllegalArgumentException(
          "The point %s lies outside the %s, or in a hole of it; contains(...) tests for that."
              .formatted(
                  Arrays.toString(Arrays.copyOf(new double[] {x, y, z}, z == 0 ? dimension() : 3)),
                  mesh));
    }
    return mesh.interpolate(values, cell, weights);
  }

  @Override
  public double integral() {
    return mesh.integral(values);
  }

  @Override
  public Interpolant slice(int axis, double coordinate) {
    List<double[]> others = new ArrayList<>(List.of(mesh.simplices().coordinates()));
    double[] heights = others.remove(axis);
    DoubleSummaryStatistics range = Arrays.stream(heights).summaryStatistics();
    // Nodes that miss the plane by rounding are put on it: they would give cells without area.
    double rounding = Triangulation.ROUNDING * (range.getMax() - range.getMin());
    double[] snapped =
        Arrays.stream(heights)
            .map(h -> Math.abs(h - coordinate) <= rounding ? coordinate : h)
            .toArray();
    LevelSet cut = new LevelSet(mesh.simplices(), snapped, coordinate);
    Simplices section = cut.mesh(others);
    if (section.cells() == 0) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "%s = %s does not cut the %s, where it runs from %s to %s.",
              Definitions.COORDINATES.get(axis),
              coordinate,
              mesh,
              range.getMin(),
              range.getMax()));
    }
    return new MeshInterpolant(new Triangulation(section), cut.interpolate(values));
  }

  @Override
  public String toString() {
    return mesh.toString();
  }

  private int locate(double x, double y, double z, double[] weights) {
    boolean inPlane = (dimension() > 1 || y == 0) && (dimension() > 2 || z == 0);
    return inPlane ? mesh.locate(new double[] {x, y, z}, Triangulation.NEAR, weights) : -1;
  }
}
