package dev.secant.problem.internal.rows;

import dev.secant.problem.internal.element.CompiledKind;
import dev.secant.problem.internal.element.ElementFaults;
import dev.secant.problem.internal.element.ElementKind;
import dev.secant.problem.internal.element.IndexedPartition;
import dev.secant.problem.internal.element.IndexedSum;
import dev.secant.problem.internal.element.Lanes;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Partitions;
import dev.secant.problem.internal.element.Workspace;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A partition's uses as the rows of a vector function. Each row's gradient is a row of J. */
final class RowSweeps {
  private final Partition partition;
  private final RowNumbers rows;

  RowSweeps(IndexedSum sum) {
    // Not the sum's own partition, which may reorder the uses.
    partition = new IndexedPartition(sum.terms(), sum.fixed());
    rows = new RowNumbers(sum.terms());
  }

  void values(double[] x, double[] outputs) {
    partition.sweep(
        null,
        chunk -> {
          ElementKind kind = Partitions.kind(partition, chunk);
          Workspace local = kind.load(chunk, x);
          kind.values(local, chunk.count());
          rows.store(chunk, local.values, outputs);
          return 0;
        });
  }

  void tangent(double[] x, double[] vector, double[] product) {
    partition.sweep(
        null,
        chunk -> {
          ElementKind kind = Partitions.kind(partition, chunk);
          Workspace local = kind.load(chunk, x);
          int count = chunk.count();
          chunk.gatherDirection(vector, local.direction);
          if (kind instanceof CompiledKind formula) {
            formula.tangents(local, count);
          }
          if (!kind.isExact() || Double.isNaN(Lanes.sum(local.values, count))) {
            kind.gradients(local, count);
            directionalDerivatives(local, count);
          }
          rows.store(chunk, local.values, product);
          return 0;
        });
  }

  /** Gradient times direction, skipping its zeros: a fixed variable may have derivative ∞. */
  private static void directionalDerivatives(Workspace local, int count) {
    Arrays.fill(local.values, 0, count, 0);
    for (int k = 0; k < local.gradient.length; k++) {
      for (int i = 0; i < count; i++) {
        if (local.direction[k][i] != 0) {
          local.values[i] += local.gradient[k][i] * local.direction[k][i];
        }
      }
    }
  }

  void adjoint(double[] x, double[] weights, double[] product) {
    partition.sweep(
        product,
        chunk -> {
          ElementKind kind = Partitions.kind(partition, chunk);
          Workspace local = kind.load(chunk, x);
          int count = chunk.count();
          rows.load(chunk, weights, local.direction[0]);
          if (kind instanceof CompiledKind formula) {
            formula.adjoints(local, count);
          } else {
            kind.gradients(local, count);
            for (double[] partials : local.gradient) {
              Lanes.multiply(partials, local.direction[0], partials, count);
            }
          }
          chunk.scatter(local.gradient);
          return 0;
        });
  }

  void jacobian(double[] x, double @Nullable [] outputs, RowPattern pattern, double[] entries) {
    partition.sweep(
        null,
        chunk -> {
          Workspace local = Partitions.kind(partition, chunk).evaluate(chunk, x);
          pattern.store(chunk, local.gradient, entries);
          if (outputs != null) {
            rows.store(chunk, local.values, outputs);
          }
          return 0;
        });
  }

  /** Names the first row with no finite value or, failing that, with no finite gradient. */
  Optional<String> diagnose(double[] x) {
    return ElementFaults.first(partition, x)
        .map(
            fault ->
                "Row %s (%s)".formatted(fault.origin().number(), fault.origin().element().name())
                    + fault.text());
  }
}
