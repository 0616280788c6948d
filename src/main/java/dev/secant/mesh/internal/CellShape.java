package dev.secant.mesh.internal;

/** The volume of one cell at a time, and the gradients of its linear basis functions. */
final class CellShape {
  private final double[][] coordinates;
  private final int dimension;
  private final double[][] edges = new double[3][3];

  /** Row k is the gradient for corner k + 1. That for corner 0 is minus their sum. */
  final double[][] gradients = new double[3][3];

  private double determinant;

  CellShape(double[][] coordinates) {
    this.coordinates = coordinates;
    dimension = coordinates.length;
    edges[2][2] = 1; // A triangle is treated as the base of a prism of height 1.
  }

  /** Loads the cell whose corners are listed from position {@code at} on. */
  void load(int[] corners, int at) {
    for (int axis = 0; axis < dimension; axis++) {
      double[] position = coordinates[axis];
      for (int k = 0; k < dimension; k++) {
        edges[k][axis] = position[corners[at + k + 1]] - position[corners[at]];
      }
    }
    for (int k = 0; k < dimension; k++) {
      cross(edges[(k + 1) % 3], edges[(k + 2) % 3], gradients[k]);
    }
    determinant = dot(edges[0], gradients[0]);
    double inverse = 1 / determinant;
    for (int k = 0; k < dimension; k++) {
      for (int axis = 0; axis < dimension; axis++) {
        gradients[k][axis] *= inverse;
      }
    }
  }

  /** The length, area or volume of the face on the first {@code width} corners; 1 for a point. */
  double measure(int width) {
    if (width == dimension + 1) {
      return Math.abs(determinant) / (dimension == 2 ? 2 : 6);
    }
    return switch (width) {
      case 1 -> 1;
      case 2 -> norm(edges[0]);
      default -> Math.abs(determinant) * norm(gradients[2]) / 2;
    };
  }

  /** The edge of the square or cube that a grid would cut into cells of this volume. */
  double size() {
    return dimension == 2 ? Math.sqrt(Math.abs(determinant)) : Math.cbrt(Math.abs(determinant));
  }

  /** A component of the outward unit normal of the facet opposite the last corner. */
  double normal(int axis) {
    return -gradients[dimension - 1][axis] / norm(gradients[dimension - 1]);
  }

  /** The determinant over that of a cube on the longest edge from corner 0; 0 for a flat cell. */
  double fullness() {
    double longest = Math.max(norm(edges[0]), norm(edges[1]));
    longest = dimension == 2 ? longest : Math.max(longest, norm(edges[2]));
    return Math.abs(determinant) / (longest * longest * (dimension == 2 ? 1 : longest));
  }

  static double dot(double[] a, double[] b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }

  private static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  private static void cross(double[] a, double[] b, double[] product) {
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
  }
}
