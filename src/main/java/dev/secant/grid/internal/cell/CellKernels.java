package dev.secant.grid.internal.cell;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Kernel;
import dev.secant.grid.internal.Axis;
import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.Definitions;
import dev.secant.grid.internal.Lazy;
import dev.secant.grid.internal.Nodes;
import dev.secant.grid.internal.Sampler;
import dev.secant.grid.internal.Stencil;
import dev.secant.grid.internal.Stencil.Offset;
import dev.secant.grid.internal.cell.CellProgram.Pair;
import dev.secant.problem.internal.element.ElementDefinition;
import dev.secant.problem.internal.element.Lanes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The pieces of a cell added into one formula and compiled. A kernel reads the corners in place
 * from rows of nodes, and what depends on y and z alone is computed once for a run of cells.
 */
final class CellKernels {
  /** A coefficient given as code, sampled at the centres of a piece. */
  private record Coefficient(Piece piece, Sampler sampler) {}

  private final Box box;
  private final Nodes nodes;
  private final Cells cells;
  private final int corners;
  private final List<String> variables = new ArrayList<>();
  private final List<String> inputs;
  private final List<Coefficient> coefficients = new ArrayList<>();
  private final Map<String, Double> uniforms = new LinkedHashMap<>();
  private final boolean usesX;
  private final CellProgram program;
  private final Lazy<Compiled> value;
  private final Lazy<Compiled> gradient;
  private final Lazy<Compiled> hessian;

  /** Takes the pieces of one side. */
  CellKernels(Nodes nodes, Definitions definitions, List<Piece> pieces) {
    box = nodes.box();
    this.nodes = nodes;
    cells = new Cells(nodes, pieces.get(0).side(), Cells.MAX_RUN_LENGTH);
    corners = 1 << box.dimension();
    for (int v = 0; v < corners * box.fields(); v++) {
      variables.add("#" + v);
    }
    inputs = new ArrayList<>(variables);
    inputs.add("#x");
    uniforms.put("#y", 0.0);
    uniforms.put("#z", 0.0);
    Expression sum =
        Expression.sum(pieces.stream().map(piece -> inCellVariables(definitions, piece)).toList());
    usesX = sum.names().contains("#x");
    CellProgram shared =
        CellProgram.of(
            new CellProgram.Source(
                sum, corners, box.fields(), List.copyOf(inputs), List.copyOf(uniforms.keySet())));
    program = shared;
    value = new Lazy<>(() -> new Compiled(shared.value(), 1));
    gradient = new Lazy<>(() -> new Compiled(shared.gradient(), 1 + variables.size()));
    hessian =
        new Lazy<>(() -> new Compiled(shared.hessian().kernel(), shared.hessian().pairs().size()));
  }

  /** A piece's formula in the variables of the whole cell. */
  private Expression inCellVariables(Definitions definitions, Piece piece) {
    Map<String, Expression> names = new HashMap<>();
    List<String> own = piece.element().variables();
    for (int v = 0; v < own.size(); v++) {
      names.put(
          own.get(v), Expression.variable("#" + (piece.field(v) * corners + piece.corner(v))));
    }
    ElementDefinition.of(piece.element())
        .constants()
        .forEach((name, number) -> names.put(name, uniform("=" + name, number)));
    for (String name : piece.varying()) {
      int axis = definitions.coordinates().indexOf(name);
      if (axis >= 0) {
        Expression centreOffset =
            uniform("#h" + name, box.axis(axis).spacing()).times(piece.centre(axis));
        names.put(name, Expression.variable("#" + name).plus(centreOffset));
      } else {
        String input = "#k" + coefficients.size();
        inputs.add(input);
        names.put(name, Expression.variable(input));
        coefficients.add(new Coefficient(piece, definitions.sampler(name, box)));
      }
    }
    return piece.element().expression().orElseThrow().substitute(names);
  }

  private Expression uniform(String name, double number) {
    uniforms.put(name, number);
    return Expression.variable(name);
  }

  double value(double[] x) {
    Compiled code = value.get();
    return cells.sweep(run -> Lanes.sum(code.run(run, x)[0], run.count()));
  }

  /** Adds the gradient to {@code out}. */
  double evaluate(double[] x, double[] out) {
    Compiled code = gradient.get();
    return cells.sweep(
        run -> {
          double[][] results = code.run(run, x);
          for (int v = 0; v < variables.size(); v++) {
            cells.add(run, v % corners, v / corners, results[v + 1], out);
          }
          return Lanes.sum(results[0], run.count());
        });
  }

  List<Offset> offsets() {
    return program.hessian().pairs().stream().map(Pair::offset).toList();
  }

  /** Adds the Hessian to a stencil. */
  void assemble(double[] x, Stencil matrix) {
    Compiled code = hessian.get();
    List<Pair> pairs = program.hessian().pairs();
    double[][] targets = new double[pairs.size()][];
    for (int p = 0; p < targets.length; p++) {
      Stencil.Term term = matrix.term(pairs.get(p).offset());
      targets[p] = term == null ? new double[0] : term.values;
    }
    cells.sweep(
        run -> {
          double[][] results = code.run(run, x);
          for (int p = 0; p < targets.length; p++) {
            Pair pair = pairs.get(p);
            cells.addCoefficients(run, pair.corner(), pair.other(), results[p], targets[p]);
          }
          return 0;
        });
  }

  /** A kernel with each thread's arrays for it. */
  private final class Compiled {
    private final Kernel kernel;
    private final int[] inputOffsets = new int[inputs.size()];
    private final int[] outputOffsets;

    @SuppressWarnings("ThreadLocalUsage") // The arrays have this kernel's shape.
    private final ThreadLocal<Work> work;

    Compiled(Kernel kernel, int outputs) {
      this.kernel = kernel;
      outputOffsets = new int[outputs];
      Arrays.setAll(inputOffsets, v -> v < variables.size() ? v & 1 : 0);
      double[] numbers = uniforms.values().stream().mapToDouble(Double::doubleValue).toArray();
      work = Work.local(variables.size(), inputs.size(), outputs, cells.length(), numbers);
    }

    double[][] run(Cells.Run run, double[] x) {
      Work local = work.get();
      double[][] in = local.inputs;
      for (int v = 0; v < variables.size(); v += 2) {
        int corner = v % corners;
        int j = run.j() + (corner >> 1 & 1);
        nodes.load(x, run.i(), j, run.k() + (corner >> 2), v / corners, run.count() + 1, in[v], 0);
      }
      if (usesX) {
        Axis axis = box.axis(0);
        double width = axis.spacing();
        for (int t = 0; t < run.count(); t++) {
          in[variables.size()][t] = axis.lower() + (run.i() + t) * width;
        }
      }
      for (int c = 0; c < coefficients.size(); c++) {
        Coefficient coefficient = coefficients.get(c);
        double[][] points = cells.centres(run, coefficient.piece());
        coefficient.sampler().sample(points, run.count(), in[variables.size() + 1 + c]);
      }
      local.uniforms[0] = box.axis(1).coordinate(run.j());
      local.uniforms[1] = box.axis(2).coordinate(run.k());
      kernel.run(in, inputOffsets, local.uniforms, local.outputs, outputOffsets, run.count());
      return local.outputs;
    }
  }

  private static final class Work {
    final double[][] inputs;
    final double[][] outputs;
    final double[] uniforms;

    private Work(int variables, int inputs, int outputs, int length, double[] uniforms) {
      this.inputs = new double[inputs][length + 1];
      this.outputs = new double[outputs][length];
      this.uniforms = uniforms.clone();
      // Two corners along x are one row of nodes, read at offsets 0 and 1.
      for (int v = 1; v < variables; v += 2) {
        this.inputs[v] = this.inputs[v - 1];
      }
    }

    static ThreadLocal<Work> local(
        int variables, int inputs, int outputs, int length, double[] uniforms) {
      return ThreadLocal.withInitial(() -> new Work(variables, inputs, outputs, length, uniforms));
    }
  }
}
