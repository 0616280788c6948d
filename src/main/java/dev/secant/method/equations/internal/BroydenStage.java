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
public final class BroydenStage implements EquationAlgorithm {
  private static final double[] UNKNOWN = {};

  /** What the matrix needs before it can give a step. */
  private enum Due {
    START,
    RESTART,
    NOTHING,
    /** The update along −F after a full step, where the secant and residual options agree. */
    AFTER_FULL_STEP,
    RESIDUAL,
    SECANT,
    TANGENT
  }

  private record Parts(JacobianProducts products, Approximation matrix) {}

  private final Position at;
  private final BroydenOptions options;
  private final Storage storage;
  private final double budget;
  private final RangeSearch search;
  private @Nullable Parts parts;
  private double[] step = UNKNOWN;
  private double[] sigma = UNKNOWN;
  private double[] image = UNKNOWN;

  /** Where the Jacobian of the preconditioner was taken. */
  private double[] origin = UNKNOWN;

  private Due due = Due.START;
  private double iota = 1;
  private int failures;
  private double normAtFailure = Double.POSITIVE_INFINITY;

  public BroydenStage(Position at, BroydenOptions options, double budget) {
    this.budget = budget;
    this.at = at;
    this.options = options;
    storage = options.storageFor(at.run.problem());
    search = new RangeSearch(at, options.search);
  }

  @Override
  public void step() {
    Parts own = parts();
    while (true) {
      prepare(own);
      double delta = own.matrix.solve(step);
      double[] move = own.products.preconditioned(step);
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
      if (options.safeguarded && failures > 4) {
        throw EquationAlgorithm.noStep();
      }
      if (!options.safeguarded || own.matrix.updates() <= 1) {
        search.settle(move);
        advance(delta);
        return;
      }
      at.run.count(Work.RESTARTS, 1);
      due = Due.RESTART;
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
        preconditioner = JacobianLu.inverseAt(at, origin, outputs, budget);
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
                  : new CompactMatrix(
                      at, products, storage, options.memoryFor(at.size), options.safeguarded));
    }
    return parts;
  }

  /** Moves, and leaves in sigma what the update needs of the old point. */
  private void advance(double delta) {
    double alpha = search.alpha;
    if (options.update == Update.RESIDUAL) {
      due = alpha == 1 ? Due.AFTER_FULL_STEP : Due.RESIDUAL;
    } else if (options.update == Update.SECANT && alpha == 1 && delta == 1 && changed()) {
      due = Due.AFTER_FULL_STEP;
    } else if (options.update == Update.SECANT && Math.abs(alpha) >= 1e-8 && changed()) {
      Vectors.combine(1, at.trialResidual, -1, at.residual, sigma);
      Vectors.combine(-delta, at.residual, -1 / alpha, sigma, sigma);
      due = Due.SECANT;
    } else {
      Vectors.scale(-delta, at.residual, sigma);
      due = Due.TANGENT;
    }
    if (alpha != 0) {
      at.accept();
    }
  }

  private boolean changed() {
    return at.trialNorm != at.norm || !Arrays.equals(at.trialResidual, at.residual);
  }

  private void prepare(Parts own) {
    if (due == Due.TANGENT) {
      own.products.tangent(step, image);
      Vectors.addScaled(-1, image, sigma);
      due = Due.SECANT;
    }
    if (due == Due.SECANT) {
      double length = Vectors.norm(sigma);
      if (length >= Double.MIN_NORMAL && Double.isFinite(length)) {
        Vectors.scale(1 / length, sigma, sigma);
        own.matrix.update(sigma, UNKNOWN, false, iota);
        due = Due.NOTHING;
      } else {
        due = Due.RESIDUAL; // The matrix was right along the step, so there is no new direction.
      }
    }
    if (due != Due.NOTHING) {
      updateAlongResidual(own);
      due = Due.NOTHING;
    }
  }

  private void updateAlongResidual(Parts own) {
    Vectors.scale(-1 / at.norm, at.residual, sigma);
    boolean fresh = due == Due.START || due == Due.RESTART;
    boolean rescaled = options.safeguarded && due == Due.AFTER_FULL_STEP && storage != Storage.FULL;
    Scaling rule = due == Due.START ? options.scaling : Scaling.NORM;
    double[] tangent = UNKNOWN;
    double scale = due == Due.START && rule == Scaling.FIXED ? options.scale : iota;
    if ((fresh || rescaled) && rule != Scaling.FIXED) {
      own.products.tangent(sigma, image);
      tangent = image;
      double quotient = Vectors.dot(sigma, image);
      double length = Vectors.norm(image);
      double chosen =
          rule == Scaling.RAYLEIGH && quotient != 0 ? quotient : quotient < 0 ? -length : length;
      scale = chosen == 0 ? iota : chosen;
    }
    if (fresh) {
      own.matrix.reset(scale);
    }
    if (!fresh || storage != Storage.FULL) {
      own.matrix.update(sigma, tangent, true, scale);
    }
    iota = scale;
  }

  @Override
  public void save(Map<String, double[]> saved) {
    if (parts != null && due != Due.START) {
      saved.put("state", new double[] {due.ordinal(), iota, failures, normAtFailure});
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
      due = Due.values()[(int) state[0]];
      iota = state[1];
      failures = (int) state[2];
      normAtFailure = state[3];
      step = Saved.require(saved, "step");
      sigma = Saved.require(saved, "sigma");
    }
  }
}
