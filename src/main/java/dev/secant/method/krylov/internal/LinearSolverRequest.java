package dev.secant.method.krylov.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.krylov.Direct;
import dev.secant.run.LinearSolver;
import java.io.Serializable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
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

  private static final Map<Class<?>, Function<LinearSolver, LinearSolverRequest>> READERS =
      new ConcurrentHashMap<>();

  /** A method's class calls this as it loads, so that its settings need no public accessors. */
  public static <S extends LinearSolver> void register(
      Class<S> type, Function<S, LinearSolverRequest> reader) {
    READERS.put(type, solver -> reader.apply(type.cast(solver)));
  }

  public static LinearSolverRequest of(LinearSolver solver) {
    var reader = READERS.get(solver.getClass());
    if (reader != null) {
      return reader.apply(solver);
    }
    Kind kind =
        solver instanceof Direct || solver instanceof AffordableDirect
            ? Kind.DIRECT
            : solver instanceof EquilibratedGmres ? Kind.GMRES : Kind.OTHER;
    return new LinearSolverRequest(kind, null, Integer.MAX_VALUE, "");
  }
}
