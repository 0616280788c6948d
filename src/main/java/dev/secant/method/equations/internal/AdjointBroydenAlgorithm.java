package dev.secant.method.equations.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.equations.AdjointBroyden.Scaling;
import dev.secant.method.equations.AdjointBroyden.Storage;
import dev.secant.method.equations.AdjointBroyden.Update;
import dev.secant.method.internal.Saved;
import dev.secant.run.Halt;
import dev.secant.run.Status;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Algorithm 3 of the paper. The update that a step calls for is made when the next step begins, so
 * the last step of a run costs no products.
 */
public final class AdjointBroydenAlgorithm implements EquationAlgorithm {
  private static final double[] UNKNOWN = {};

  /** The failed line searches in a row, with ‖F‖ falling by less than a tenth, that end the run. */
  private static final int MAX_FAILURES = 4;

  /** The update that the matrix needs before it can give a step. The ordinals are stored. */
  private enum Pending {
    START,
    RESTART,
    NOTHING,
    /** The update along −F after a full step, where the secant and residual options agree. */
    AFTER_FULL_STEP,
    RESIDUAL,
    SECANT,
    TANGENT
  }

  private record Parts(JacobianProducts products, ApproximateJacobian matrix) {}

  private final Position at;
  private final BroydenOptions options;
  private final Storage storage;
  private final double maxFlops;
  private final RangeSearch search;
  private @Nullable Parts parts;
  private double[] step = UNKNOWN;
  private double[] sigma = UNKNOWN;
  private double[] image = UNKNOWN;

  /** Where the Jacobian of the preconditioner was taken. */
  private double[] origin = UNKNOWN;

  private Pending pending = Pending.START;
  private double iota = 1;
  private int failures;
  private double normAtFailure = Double.POSITIVE_INFINITY;

  public AdjointBroydenAlgorithm(Position at, BroydenOptions options, double maxFlops) {
    this.maxFlops = maxFlops;
    this.at = at;
    this.options = options;
    storage = options.storageFor(at.run.problem());
    search = new RangeSearch(at, options.search, options.smallestMultiplier);
  }

  @Override
  public void step() {
    Parts current = parts();
    while (true) {
      prepare(current);
      double delta = current.matrix.solve(step);
      double[] move = current.products.preconditioned(step);
      if (search.search(move)) {
        advance(delta);
        return;
      }
      if (!options.safeguarded && !Double.isFinite(Vectors.maxAbs(move))) {
        throw new Halt(
            Status.BREAKDOWN,
            "The approximate Jacobian has become too singular to give a step. Use the safeguards,"
                + " or the default method.");
      }
      failures = at.norm < 0.9 * normAtFailure ? 1 : failures + 1;
      normAtFailure = failures == 1 ? at.norm : normAtFailure;
      if (options.safeguarded && failures > MAX_FAILURES) {
        throw EquationAlgorithm.noStep();
      }
      if (!options.safeguarded || current.matrix.updates() <= 1) {
        search.takeBestTrial(move);
        advance(delta);
        return;
      }
      at.run.count(Work.RESTARTS, 1);
      pending = Pending.RESTART;
    }
  }

  private Parts parts() {
    if (parts == null) {
      LinearOperator preconditioner = options.preconditioner.operator();
      if (options.byJacobian) {
        double[] outputs = at.residual;
        if (origin.length == 0) {
          origin = at.x.clone();
        } else {
          outputs = at.vector();
          at.evaluate(origin, outputs);
        }
        preconditioner = at.factors.inverseAt(origin, outputs, maxFlops);
      }
      step = at.vector();
      sigma = at.vector();
      image = at.vector();
      JacobianProducts products = new JacobianProducts(at, preconditioner);
      parts =
          new Parts(
              products,
              storage == Storage.FULL
                  ? new FullMatrix(at, products)
                  : new CompactMatrix(at, products, options));
    }
    return parts;
  }

  /** Moves, and leaves in sigma what the update needs of the old point. */
  private void advance(double delta) {
    double alpha = search.alpha;
    if (options.update == Update.RESIDUAL) {
      pending = alpha == 1 ? Pending.AFTER_FULL_STEP : Pending.RESIDUAL;
    } else if (options.update == Update.SECANT && alpha == 1 && delta == 1 && changed()) {
      pending = Pending.AFTER_FULL_STEP;
    } else if (options.update == Update.SECANT && Math.abs(alpha) >= 1e-8 && changed()) {
      Vectors.combine(1, at.trialResidual, -1, at.residual, sigma);
      Vectors.combine(-delta, at.residual, -1 / alpha, sigma, sigma);
      pending = Pending.SECANT;
    } else {
      Vectors.scale(-delta, at.residual, sigma);
      pending = Pending.TANGENT;
    }
    if (alpha != 0) {
      at.accept();
    }
  }

  private boolean changed() {
    return at.trialNorm != at.norm || !Arrays.equals(at.trialResidual, at.residual);
  }

  private void prepare(Parts current) {
    if (pending == Pending.TANGENT) {
      current.products.tangent(step, image);
      Vectors.addScaled(-1, image, sigma);
      pending = Pending.SECANT;
    }
    if (pending == Pending.SECANT) {
      double length = Vectors.norm(sigma);
      if (length >= Double.MIN_NORMAL && Double.isFinite(length)) {
        Vectors.scale(1 / length, sigma, sigma);
        current.matrix.update(sigma, UNKNOWN, false, iota);
        pending = Pending.NOTHING;
      } else {
        pending =
            Pending.RESIDUAL; // The matrix was right along the step, so there is no new direction.
      }
    }
    if (pending != Pending.NOTHING) {
      updateAlongResidual(current);
      pending = Pending.NOTHING;
    }
  }

  private void updateAlongResidual(Parts current) {
    Vectors.scale(-1 / at.norm, at.residual, sigma);
    boolean fresh = pending == Pending.START || pending == Pending.RESTART;
    boolean rescaled =
        options.safeguarded && pending == Pending.AFTER_FULL_STEP && storage != Storage.FULL;
    Scaling rule = pending == Pending.START ? options.scaling : Scaling.NORM;
    double[] tangent = UNKNOWN;
    double scale = pending == Pending.START && rule == Scaling.FIXED ? options.scale : iota;
    if ((fresh || rescaled) && rule != Scaling.FIXED) {
      current.products.tangent(sigma, image);
      tangent = image;
      double quotient = Vectors.dot(sigma, image);
      double length = Vectors.norm(image);
      double chosen =
          rule == Scaling.RAYLEIGH && quotient != 0 ? quotient : quotient < 0 ? -length : length;
      scale = chosen == 0 ? iota : chosen;
    }
    if (fresh) {
      current.matrix.reset(scale);
    }
    if (!fresh || storage != Storage.FULL) {
      current.matrix.update(sigma, tangent, true, scale);
    }
    iota = scale;
  }

  @Override
  public void save(Map<String, double[]> saved) {
    if (parts != null && pending != Pending.START) {
      saved.put("state", new double[] {pending.ordinal(), iota, failures, normAtFailure});
      saved.put("step", step);
      saved.put("sigma", sigma);
      saved.put("origin", origin);
      parts.matrix.save(saved);
    }
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    double[] state = saved.get("state");
    if (state != null) {
      origin = Saved.require(saved, "origin");
      parts().matrix.restore(saved);
      pending = Pending.values()[(int) state[0]];
      iota = state[1];
      failures = (int) state[2];
      normAtFailure = state[3];
      step = Saved.require(saved, "step");
      sigma = Saved.require(saved, "sigma");
    }
  }
}
