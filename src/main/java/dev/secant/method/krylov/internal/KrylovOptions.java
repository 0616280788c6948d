package dev.secant.method.krylov.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.krylov.Preconditioner;
import dev.secant.problem.internal.Points;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The settings that the Krylov solvers and Gauss-Newton share.
 *
 * @param deflated vectors within whose span the system is solved directly
 * @param delay the steps that the estimate of the energy norm looks back over
 */
public record KrylovOptions(
    @Nullable Preconditioner preconditioner,
    boolean reorthogonalized,
    double[][] deflated,
    int delay)
    implements Serializable {

  public static final KrylovOptions PLAIN =
      new KrylovOptions(null, false, new double[0][], EnergyEstimate.DELAY);

  public KrylovOptions withPreconditioner(LinearOperator inverse) {
    return new KrylovOptions(Preconditioners.of(inverse), reorthogonalized, deflated, delay);
  }

  public KrylovOptions withReorthogonalization(boolean on) {
    return new KrylovOptions(preconditioner, on, deflated, delay);
  }

  public KrylovOptions withDeflated(double[][] vectors) {
    double[][] copies =
        Preconditioners.checked(vectors, vectors.length == 0 ? 0 : vectors[0].length);
    return new KrylovOptions(preconditioner, reorthogonalized, copies, delay);
  }

  public KrylovOptions withDelay(int steps) {
    if (Points.requirePositive("steps of delay", steps) > 1_000_000) {
      throw new IllegalArgumentException("A delay of " + steps + " is too long; try 4 or 20.");
    }
    return new KrylovOptions(preconditioner, reorthogonalized, deflated, steps);
  }

  /** Refuses settings that were made for another number of unknowns. */
  public void requireSize(int size) {
    Preconditioners.requireSize(preconditioner, size);
    if (deflated.length > 0 && deflated[0].length != size) {
      throw new IllegalArgumentException(
          "The vectors to deflate have "
              + deflated[0].length
              + " entries, but the problem has "
              + size
              + " unknowns. Give one vector in each row.");
    }
  }

  /** The word for a method's short name that tells it from the plain method. */
  public String label(String method) {
    return (deflated.length > 0 ? "deflated " : "")
        + (preconditioner != null ? "preconditioned " : "")
        + method
        + (reorthogonalized ? ", reorthogonalised" : "");
  }

  @Override
  public String toString() {
    return (preconditioner == null ? "no preconditioner" : preconditioner.toString())
        + (reorthogonalized ? ", reorthogonalized" : "")
        + (deflated.length == 0
            ? ""
            : ", deflating " + deflated.length + " #" + Arrays.deepHashCode(deflated))
        + ", delay "
        + delay;
  }
}
