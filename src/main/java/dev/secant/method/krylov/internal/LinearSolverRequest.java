package dev.secant.method.krylov.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.krylov.Direct;
import dev.secant.run.LinearSolver;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link LinearSolver} asks for, for methods that solve linear systems within their steps.
 *
 * @param restart the iterations between restarts of GMRES, or {@link Integer#MAX_VALUE}
 * @param otherOptions the text of any further settings, which a caller must honour or refuse
 */
public record LinearSolverRequest(
    Kind kind, @Nullable LinearOperator preconditioner, int restart, String otherOptions)
    implements Serializable {
  /** The family of a method. */
  public enum Kind {
    DIRECT,
    CONJUGATE_GRADIENT,
    GMRES,
    /** LSQR or CGLS. */
    LSQR,
    /** A user's own method. */
    OTHER
  }

  /** An iterative method. A base class keeps the request out of the public interface. */
  public abstract static class Source implements Serializable {
    /** The method's settings. */
    protected abstract LinearSolverRequest request();
  }

  public static LinearSolverRequest of(LinearSolver solver) {
    if (solver instanceof Source source) {
      return source.request();
    }
    Kind kind =
        solver instanceof Direct || solver instanceof AffordableDirect
            ? Kind.DIRECT
            : solver instanceof EquilibratedGmres ? Kind.GMRES : Kind.OTHER;
    return new LinearSolverRequest(kind, null, Integer.MAX_VALUE, "");
  }
}
