package dev.secant.method.leastsquares.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.internal.Jacobians;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.fit.IncrementalQr;
import dev.secant.problem.internal.fit.Reduction;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** The residuals of a run, as a norm and the triangular factor of [J F]. It counts the work. */
public interface Residuals {
  /** Evaluates ‖F(x)‖. */
  double norm(double[] x);

  /** The factor of [J F] at the point last evaluated. */
  IncrementalQr factor(double[] x);

  /** Which entry was not finite at the point last factored. */
  Optional<String> fault(double[] x);

  /** The fraction of the largest singular value below which the Jacobian is not to be trusted. */
  double cutoff();

  static Residuals of(Run<VectorFunction> run) {
    return run.problem()
        .structure(Reduction.class)
        .<Residuals>map(own -> new Reduced(run, own))
        .orElseGet(() -> new Dense(run));
  }

  /** Most trials are accepted, so one pass gives both the norm and the factor. */
  final class Reduced implements Residuals {
    private final Run<VectorFunction> run;
    private final Reduction reduction;
    private IncrementalQr last = new IncrementalQr(1);

    Reduced(Run<VectorFunction> run, Reduction reduction) {
      this.run = run;
      this.reduction = reduction;
    }

    @Override
    public double norm(double[] x) {
      run.count(Work.EVALUATIONS, 1);
      last = reduction.reduce(x, run::poll);
      return Vectors.norm(last.residual());
    }

    @Override
    public IncrementalQr factor(double[] x) {
      return last;
    }

    @Override
    public Optional<String> fault(double[] x) {
      return run.problem().diagnose(x);
    }

    @Override
    public double cutoff() {
      if (!reduction.hasExactDerivatives()) {
        return TangentPlane.DIFFERENCED;
      }
      // A linear model's columns are data, so only the reflections add rounding errors. The smaller
      // cutoff resolves a parabola on timestamps.
      boolean linear = reduction.linearVariables().length == run.problem().size();
      double rounding = 2 * Math.ulp(1.0) * (4 + Math.sqrt(run.problem().outputs()));
      return linear ? Math.min(TangentPlane.EXACT, rounding) : TangentPlane.EXACT;
    }
  }

  /** A dense Jacobian, from whatever derivatives the function has. */
  final class Dense implements Residuals {
    private static final int BATCH = 256;

    private final Run<VectorFunction> run;
    private final VectorFunction function;
    private final Jacobians jacobians;
    private final double[] outputs;
    private final double[][] batch;
    private DMatrixRMaj jacobian = new DMatrixRMaj(0, 0);

    Dense(Run<VectorFunction> run) {
      this.run = run;
      function = run.problem();
      long entries = (long) function.outputs() * function.size();
      if (entries > Integer.MAX_VALUE - 8) {
        throw new IllegalArgumentException(
            function.name()
                + " has a Jacobian of "
                + entries
                + " entries, too many for Levenberg-Marquardt to write out. Use gaussNewton().");
      }
      run.reserve(3 * entries + 3L * function.outputs());
      jacobians = new Jacobians(run, Jacobians.Differences.CENTRAL);
      outputs = new double[function.outputs()];
      batch = new double[function.size() + 1][Math.min(BATCH, outputs.length)];
    }

    @Override
    public double norm(double[] x) {
      run.evaluate(function, x, outputs);
      return Vectors.norm(outputs);
    }

    @Override
    public IncrementalQr factor(double[] x) {
      run.count(Work.MATRICES, 1);
      jacobian = jacobians.dense(x, outputs);
      IncrementalQr qr = new IncrementalQr(batch.length);
      for (int first = 0; first < outputs.length; first += BATCH) {
        run.poll();
        int count = Math.min(BATCH, outputs.length - first);
        for (int i = 0; i < count; i++) {
          for (int j = 0; j < x.length; j++) {
            batch[j][i] = jacobian.unsafe_get(first + i, j);
          }
        }
        System.arraycopy(outputs, first, batch[x.length], 0, count);
        qr.absorb(batch, count);
      }
      return qr;
    }

    @Override
    public Optional<String> fault(double[] x) {
      String cause = function.diagnose(x).map(text -> " " + text).orElse("");
      int row = Vectors.firstNonFinite(outputs);
      if (row >= 0) {
        return Optional.of("The residual F[" + row + "] is " + outputs[row] + "." + cause);
      }
      int entry = Vectors.firstNonFinite(jacobian.data);
      if (entry < 0) {
        return Optional.empty();
      }
      return Optional.of(
          "The residual F["
              + entry / x.length
              + "] has a derivative by "
              + Points.label(function, entry % x.length)
              + " of "
              + jacobian.data[entry]
              + "."
              + cause);
    }

    @Override
    public double cutoff() {
      return function.hasTangent() || function.hasAdjoint()
          ? TangentPlane.EXACT
          : TangentPlane.DIFFERENCED;
    }
  }
}
