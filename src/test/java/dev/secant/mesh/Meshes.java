package dev.secant.mesh;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.linalg.internal.Vectors;
import dev.secant.run.Result;
import java.util.Arrays;
import org.junit.jupiter.api.function.Executable;

/** What the tests of meshes share. */
final class Meshes {
  private Meshes() {}

  static double[] solved(MeshProblem problem) {
    Result result = minimize(problem).run();
    assertTrue(result.converged(), result::toString);
    return result.x();
  }

  /** The root mean square of the error at the free nodes. */
  static double error(MeshProblem problem, String... exact) {
    double[] difference = solved(problem);
    Vectors.addScaled(-1, problem.sample(exact), difference);
    return Vectors.norm(difference) / Math.sqrt(difference.length);
  }

  /** The error falls by about four under refinement. */
  static void assertSecondOrder(MeshProblem problem, double largest, String... exact) {
    double coarse = error(problem, exact);
    double fine = error(problem.refined(), exact);
    assertEquals(2, Math.log(coarse / fine) / Math.log(2), 0.3, coarse + " then " + fine);
    assertTrue(fine < largest, "error " + fine);
  }

  /** The integral of a function of position. */
  static double integral(Mesh mesh, String density) {
    MeshProblem problem = mesh.free("all").energy(density);
    return problem.value(new double[problem.size()]);
  }

  /** The integral of a function of position over a side. */
  static double integralOn(Mesh mesh, String side, String density) {
    return integral(mesh.energyOn(side, density), "0");
  }

  /** The same cells without levels or names. */
  static Mesh plain(Mesh mesh) {
    return mesh(mesh.points(), mesh.corners());
  }

  /** The unit cube in five tetrahedra. */
  static Mesh cube() {
    double[][] points = new double[8][];
    Arrays.setAll(points, i -> new double[] {i & 1, i >> 1 & 1, i >> 2});
    return mesh(
        points, new int[][] {{0, 1, 2, 4}, {3, 1, 2, 7}, {5, 1, 4, 7}, {6, 2, 4, 7}, {1, 2, 4, 7}});
  }

  static void assertRefused(String part, Executable call) {
    String message =
        String.valueOf(assertThrows(IllegalArgumentException.class, call).getMessage());
    assertTrue(message.contains(part), message);
  }
}
