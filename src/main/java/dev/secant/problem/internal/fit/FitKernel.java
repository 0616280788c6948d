package dev.secant.problem.internal.fit;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Derivatives;
import dev.secant.formula.internal.Kernel;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.simd.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Expressions in a model's names, compiled to run over rows that are given by columns. */
public final class FitKernel {
  /**
   * The rows of one task. The factor of a table is {@link IncrementalQr#merge} of the factors of
   * its slices in order, so it is the same on any number of threads.
   */
  public static final int SLICE = 16_384;

  /** Rows evaluated at once: a few columns of them stay in the first-level cache. */
  private static final int CHUNK = 512;

  private static final double[] ONES = DoubleStream.generate(() -> 1).limit(CHUNK).toArray();

  /** Takes the outputs for {@code count} rows from {@code first} on, and may overwrite them. */
  interface Sink {
    void accept(double[][] outputs, int first, int count);
  }

  private final Kernel kernel;
  private final int width;
  private final double[] constants;

  public FitKernel(FitModel model, List<Expression> outputs, List<String> inputs) {
    this(model, outputs, inputs, false);
  }

  private FitKernel(
      FitModel model, List<Expression> outputs, List<String> inputs, boolean forSums) {
    List<String> named = model.constants().keySet().stream().sorted().toList();
    List<String> uniforms = Stream.concat(model.parameters().stream(), named.stream()).toList();
    kernel =
        forSums
            ? Kernel.compileForSums(outputs, inputs, uniforms)
            : Kernel.compile(outputs, inputs, uniforms);
    width = outputs.size();
    constants = named.stream().mapToDouble(model.constants()::get).toArray();
  }

  /** A kernel for {@link #sums} alone. */
  public static FitKernel summing(FitModel model, List<Expression> outputs, List<String> inputs) {
    return new FitKernel(model, outputs, inputs, true);
  }

  /** The rows of [J F]. */
  public static FitKernel linearizing(FitModel model) {
    return linearizing(model, model.parameters());
  }

  /** The same with only the columns of some parameters. */
  public static FitKernel linearizing(FitModel model, List<String> parameters) {
    return linearizing(model, model.residual(), parameters, model.inputs());
  }

  /** The derivatives of an expression of these columns, and then the expression. */
  static FitKernel linearizing(
      FitModel model, Expression output, List<String> parameters, List<String> inputs) {
    List<Expression> outputs = new ArrayList<>(Derivatives.gradient(output, parameters));
    outputs.add(output);
    return new FitKernel(model, outputs, inputs);
  }

  /** One expression of these columns. */
  public static FitKernel of(FitModel model, Expression output, List<String> inputs) {
    return new FitKernel(model, List.of(output), inputs);
  }

  /**
   * The factor of the outputs on the rows from {@code from} up to {@code to}. If the last output is
   * not finite on some row, the rows after it may be left out.
   */
  public IncrementalQr reduce(double[][] rows, int from, int to, double[] x) {
    return reduce(rows, from, to, x, null);
  }

  /** The same under a loss, if there is one. */
  IncrementalQr reduce(double[][] rows, int from, int to, double[] x, @Nullable RobustLoss loss) {
    IncrementalQr qr = new IncrementalQr(width);
    Sink absorb =
        (outputs, first, count) -> {
          if (loss != null) {
            loss.apply(outputs, count);
          }
          qr.absorb(outputs, count);
        };
    sweepWhileFinite(rows, from, to, x, width - 1, absorb);
    return qr;
  }

  /** Every output on the first {@code count} rows, as new arrays. */
  double[][] all(double[][] rows, int count, double[] x) {
    double[][] all = new double[width][count];
    Sink copy =
        (outputs, first, length) -> {
          for (int k = 0; k < width; k++) {
            System.arraycopy(outputs[k], 0, all[k], first, length);
          }
        };
    sweep(rows, 0, count, x, copy);
    return all;
  }

  /** Overwrites {@code values} with the first output of each row. */
  public void evaluate(double[][] rows, double[] x, double[] values) {
    Sink copy = (outputs, first, count) -> System.arraycopy(outputs[0], 0, values, first, count);
    eachSlice(values.length, (from, to) -> sweep(rows, from, to, x, copy));
  }

  /**
   * The sum of each output over the rows, with the same bits on any number of threads. If the first
   * is not finite, the others are incomplete.
   */
  public double[] sums(double[][] rows, int count, double[] x) {
    double[][] parts = new double[slices(count)][width];
    eachSlice(count, (from, to) -> addSums(rows, from, to, x, parts[from / SLICE]));
    double[] sums = new double[width];
    Arrays.setAll(sums, k -> Arrays.stream(parts).mapToDouble(part -> part[k]).sum());
    return sums;
  }

  private void addSums(double[][] rows, int from, int to, double[] x, double[] sums) {
    double[] uniforms = uniforms(x);
    double[][] outputs = new double[width][Math.min(CHUNK, to - from)];
    int[] offsets = new int[rows.length];
    int[] zeros = new int[width];
    double[] part = new double[width];
    for (int first = from; first < to && Double.isFinite(sums[0]); first += CHUNK) {
      int count = Math.min(CHUNK, to - first);
      Arrays.fill(offsets, first);
      kernel.run(rows, offsets, uniforms, outputs, zeros, count);
      sumEach(outputs, count, part);
      if (Vectors.firstNonFinite(part) >= 0) {
        kernel.takeLimits(rows, offsets, uniforms, outputs, zeros, count, 0);
        sumEach(outputs, count, part);
      }
      Arrays.setAll(sums, k -> sums[k] + part[k]);
    }
  }

  private void sumEach(double[][] outputs, int count, double[] sums) {
    Arrays.fill(sums, 0);
    Kernels.BEST.dots(outputs, width, ONES, 0, count, sums, 0);
  }

  private double[] uniforms(double[] x) {
    double[] uniforms = Arrays.copyOf(x, x.length + constants.length);
    System.arraycopy(constants, 0, uniforms, x.length, constants.length);
    return uniforms;
  }

  static int slices(int rows) {
    return (int) ((rows + (SLICE - 1L)) / SLICE);
  }

  static void eachSlice(int rows, Parallel.Range body) {
    Parallel.tasks(slices(rows), k -> body.run(k * SLICE, (int) Math.min(rows, (k + 1L) * SLICE)));
  }

  void sweep(double[][] rows, int from, int to, double[] x, Sink sink) {
    sweepWhileFinite(rows, from, to, x, -1, sink);
  }

  /** May end with the first chunk in which an output is not finite; −1 names none. */
  void sweepWhileFinite(double[][] rows, int from, int to, double[] x, int essential, Sink sink) {
    double[] uniforms = uniforms(x);
    double[][] outputs = new double[width][Math.min(CHUNK, to - from)];
    int[] offsets = new int[rows.length];
    int[] zeros = new int[width];
    boolean finite = true;
    for (int first = from; first < to && finite; first += CHUNK) {
      int count = Math.min(CHUNK, to - first);
      Arrays.fill(offsets, first);
      finite = kernel.runWhileFinite(rows, offsets, uniforms, outputs, zeros, count, essential);
      sink.accept(outputs, first, count);
    }
  }
}
