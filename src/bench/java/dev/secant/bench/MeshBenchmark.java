package dev.secant.bench;

import static dev.secant.Secant.*;

import dev.secant.grid.internal.MeshFields;
import dev.secant.mesh.Mesh;
import dev.secant.run.Result;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * A minimal surface on a disc, with the defaults. Arguments choose the parts: "grid" compares with
 * a grid of as many unknowns, "scaling" varies the size, and "freefem" compares with FreeFEM on the
 * same mesh. The disc is timed as made by {@code disc}, which gives it a hierarchy, and as arrays,
 * which have none.
 */
public final class MeshBenchmark {
  private static final String AREA = "sqrt(1 + ux^2 + uy^2)";
  private static final int NODES = 240_000;

  private MeshBenchmark() {}

  public static void main(String[] arguments) throws IOException {
    List<String> all = List.of("grid", "scaling", "freefem");
    for (String part : arguments.length == 0 ? all : List.of(arguments)) {
      switch (part) {
        case "grid" -> againstGrid();
        case "scaling" -> scaling();
        case "freefem" -> againstFreeFem();
        default -> throw new IllegalArgumentException("There is no part called " + part + ".");
      }
    }
  }

  /** A disc of radius ½ with about this many nodes. */
  private static Mesh shape(int nodes) {
    return disc(0.5, Math.sqrt(Math.PI / 4 / (nodes * Math.sqrt(3) / 2)));
  }

  private static Result solve(Mesh mesh) {
    return Bench.converged(minimize(mesh.energy(AREA).boundary("0.25 - x^2")).run());
  }

  private static Result solveGrid(int unknowns) {
    int side = (int) Math.round(Math.sqrt(unknowns)) + 2;
    return Bench.converged(minimize(grid(side, side).energy(AREA).boundary("x*(1 - x)")).run());
  }

  private static Solves.Workload onDisc() {
    return () -> {
      Mesh disc = shape(NODES);
      return Bench.timed(() -> solve(disc));
    };
  }

  private static void againstGrid() {
    int unknowns = shape(NODES).size();
    Solves.Workload fromArrays =
        () -> {
          Mesh disc = shape(NODES);
          double[][] points = disc.points();
          int[][] cells = disc.corners();
          return Bench.timed(() -> solve(mesh(points, cells)));
        };
    Solves grid = Solves.inNewJvm(() -> Bench.timed(() -> solveGrid(unknowns)));
    Solves meshed = Solves.inNewJvm(() -> Bench.timed(() -> solve(shape(NODES))));
    Solves.compare("disc with its meshing, " + unknowns + " unknowns", meshed, grid, 0.1, 0.1, 0.1);
    Solves.compare("the same mesh from arrays", Solves.inNewJvm(fromArrays), grid, 0.1, 0.1, 0.1);
  }

  private static void scaling() {
    Bench.warmUp(() -> solve(shape(100_000)));
    for (int nodes : new int[] {105_000, 500_000, 2_100_000}) {
      Mesh disc = shape(nodes);
      int size = disc.size();
      double seconds = Bench.median(Bench.alternate(3, () -> Bench.seconds(() -> solve(disc)))[0]);
      Bench.print(
          "%d unknowns: %.3f s, %.2f microseconds each", size, seconds, 1e6 * seconds / size);
    }
  }

  private static void againstFreeFem() throws IOException {
    Mesh disc = shape(NODES);
    Path file = Files.createTempFile("disc", ".msh");
    try {
      writeForFreeFem(disc, file);
      double ours = solve(disc).value();
      String script = Bench.PEERS.resolve("minimal_surface.edp").toString();
      DoubleSupplier peer =
          () -> {
            double[] printed = Bench.numbers("FreeFem++-nw", "-v", "0", script, file.toString());
            Bench.print("area: ours %.12f, FreeFEM %.12f", ours, printed[1]);
            return printed[0];
          };
      Solves.race("disc, against FreeFEM", 1, onDisc(), peer, 1);
    } finally {
      Files.delete(file);
    }
  }

  /** FreeFEM counts from 1, and finds the boundary's edges in a list of their own. */
  private static void writeForFreeFem(Mesh disc, Path file) throws IOException {
    int[] edges =
        disc.energy(AREA).structure(MeshFields.class).orElseThrow().simplices().boundary();
    try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(file))) {
      out.println(disc.nodes() + " " + disc.cells() + " " + edges.length / 2);
      for (double[] point : disc.points()) {
        out.println(point[0] + " " + point[1] + " 0");
      }
      for (int[] cell : disc.corners()) {
        out.println((cell[0] + 1) + " " + (cell[1] + 1) + " " + (cell[2] + 1) + " 0");
      }
      for (int at = 0; at < edges.length; at += 2) {
        out.println((edges[at] + 1) + " " + (edges[at + 1] + 1) + " 1");
      }
    }
  }
}
