package dev.secant.method.partitioned.internal;

import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.method.partitioned.SparseQuasiNewton;
import dev.secant.method.step.internal.globalization.ModelStepper;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.element.ElementHessians;
import dev.secant.problem.internal.element.Incidence;
import dev.secant.problem.internal.element.Lanes;
import dev.secant.problem.internal.element.PackedMatrices;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Partition.Chunk;
import dev.secant.problem.internal.element.Partitions;
import dev.secant.run.Run;
import java.util.Arrays;
import java.util.Map;
import org.ejml.data.DMatrixSparseCSC;

/** B as one assembled sparse matrix: the model of {@link SparseQuasiNewton}. */
public final class SparseModel extends ElementModel {

  private final boolean bfgs;
  private final boolean refreshed;

  private final SparseUpdates sparse;
  private final DMatrixSparseCSC matrix;
  private final double[] step;
  private final double[] change;
  private boolean stale = true;

  /** The update waits for the next iteration, as its inner solve may be interrupted. */
  private boolean pending;

  public SparseModel(Run<Objective> run, Partition partition, boolean bfgs, boolean refreshed) {
    super(run, partition, ElementSamples.ofGradients(run, partition, false));
    this.bfgs = bfgs;
    this.refreshed = refreshed;
    requireNarrow("A sparse update", "partitionedBfgs()");
    Incidence incidence = new Incidence(partition);
    run.reserve(5 * incidence.pairs() + 2 * ModelStepper.ALL_VECTORS * partition.size());
    matrix = incidence.matrix();
    sparse = new SparseUpdates(matrix, run::poll);

    step = new double[partition.size()];
    change = new double[partition.size()];
  }

  @Override
  public void prepare(double[] x, double[] gradient) {
    if (stale) {
      ElementHessians hessians = differencedAt(x);
      Arrays.fill(matrix.nz_values, 0);
      // Gathering 1, 2, 3, ... tells each use its variables, and gives 0 for a fixed one.
      double[] numbers = new double[x.length];
      Arrays.setAll(numbers, i -> i + 1.0);
      Parallel.withThreads(
          1, () -> partition.sweep(null, chunk -> assemble(chunk, hessians, numbers)));
    } else if (pending) {
      pending = false;
      if (bfgs) {
        sparse.addBfgs(step, change);
      }
      sparse.addPsb(step, change);
    }
    stale = false;
    pending = false;
  }

  @Override
  public void recordStep(boolean wholeStep) {
    stale = refreshed && !wholeStep;
  }

  @Override
  public void learn(double[] s, double[] y, double modelCurvature) {
    System.arraycopy(s, 0, step, 0, s.length);
    System.arraycopy(y, 0, change, 0, y.length);
    pending = true;
    acceptPoint();
  }

  @Override
  public void apply(double[] vector, double[] product) {
    sparse.apply(vector, product);
  }

  @Override
  public void diagonal(double[] diagonal) {
    Arrays.setAll(diagonal, i -> matrix.get(i, i));
  }

  @Override
  public void save(Map<String, double[]> saved) {
    if (!stale) {
      saved.put("sparse", matrix.nz_values);
      saved.put("step", pending ? step : new double[step.length]);
      saved.put("change", change);
    }
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    double[] values = saved.get("sparse");
    if (values != null && values.length == matrix.nz_values.length) {
      matrix.nz_values = values;
      System.arraycopy(saved.getOrDefault("step", step), 0, step, 0, step.length);
      System.arraycopy(saved.getOrDefault("change", change), 0, change, 0, change.length);
      stale = false;
      pending = true;
    }
  }

  private double assemble(Chunk chunk, ElementHessians hessians, double[] numbers) {
    double[][] entries = ((PackedMatrices) hessians.of(chunk)).entries;
    double[][] local = Partitions.kind(partition, chunk).workspace().direction;
    chunk.gatherDirection(numbers, local);
    for (int i = 0; i < chunk.count(); i++) {
      for (int a = 0; a < local.length; a++) {
        for (int b = 0; b < local.length; b++) {
          if (local[a][i] > 0 && local[b][i] > 0) {
            int at = matrix.nz_index((int) local[a][i] - 1, (int) local[b][i] - 1);
            matrix.nz_values[at] += entries[Lanes.packed(a, b)][i];
          }
        }
      }
    }
    return 0;
  }
}
