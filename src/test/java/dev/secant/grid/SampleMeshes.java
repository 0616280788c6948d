package dev.secant.grid;

import dev.secant.Secant;
import dev.secant.grid.internal.MeshFields;
import dev.secant.grid.internal.Simplices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Fields with known values on graded meshes of the unit square or cube, less one corner. */
public final class SampleMeshes {
  private SampleMeshes() {}

  private record Values(Simplices simplices, PointFunction function) implements MeshFields {
    @Override
    public List<String> fieldNames() {
      return List.of("u");
    }

    @Override
    public double[] values(String field, double[] x) {
      double[][] at = simplices.coordinates();
      return IntStream.range(0, simplices.nodes())
          .mapToDouble(n -> function.at(at[0][n], at[1][n], at.length == 3 ? at[2][n] : 0))
          .toArray();
    }
  }

  public static Field field(Simplices mesh, PointFunction function) {
    return Field.of(
        Secant.objective("x", "x^2").withStructure(new Values(mesh, function)), new double[1]);
  }

  /** Nodes lie at (i/n)² for an even n, and the cells with x > ¼ and y > ¼ are left out. */
  public static Simplices ell(int dimension, int n) {
    int[] strides = {1, n + 1, (n + 1) * (n + 1), (n + 1) * (n + 1) * (n + 1)};
    double[][] points = new double[dimension][strides[dimension]];
    for (int a = 0; a < dimension; a++) {
      int stride = strides[a];
      Arrays.setAll(points[a], node -> Math.pow((double) (node / stride % (n + 1)) / n, 2));
    }
    List<String> paths =
        dimension == 2 ? List.of("01", "10") : List.of("012", "021", "102", "120", "201", "210");
    List<Integer> corners = new ArrayList<>();
    Map<List<Integer>, Boolean> once = new LinkedHashMap<>();
    for (int node = 0; node < points[0].length; node++) {
      int origin = node;
      if (Arrays.stream(points).anyMatch(p -> p[origin] == 1)
          || Math.min(points[0][node], points[1][node]) >= 0.25) {
        continue;
      }
      for (String path : paths) {
        List<Integer> cell = new ArrayList<>(List.of(node));
        path.chars().forEach(axis -> cell.add(cell.get(cell.size() - 1) + strides[axis - '0']));
        corners.addAll(cell);
        cell.forEach(
            c ->
                once.merge(
                    cell.stream().filter(o -> !o.equals(c)).toList(), true, (p, q) -> false));
      }
    }
    return new Simplices(
        points,
        corners.stream().mapToInt(c -> c).toArray(),
        once.keySet().stream().filter(once::get).flatMap(List::stream).mapToInt(c -> c).toArray());
  }
}
