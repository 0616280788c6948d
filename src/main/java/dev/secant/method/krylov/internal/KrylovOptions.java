package dev.secant.method.krylov.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.krylov.Preconditioner;
import dev.secant.problem.internal.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The settings that the Krylov solvers and Gauss-Newton share.
 *
 * @param deflated vectors within whose span the system is solved directly
 * @param delay the number of latest steps that estimate the energy-norm error
 */
public record KrylovOptions(
    PreconditionerOption given, boolean reorthogonalized, double[][] deflated, int delay)
    implements Serializable {

  public static final KrylovOptions PLAIN =
      new KrylovOptions(PreconditionerOption.NONE, false, new double[0][], EnergyEstimate.DELAY);

  public KrylovOptions withPreconditioner(LinearOperator inverse) {
    return new KrylovOptions(PreconditionerOption.of(inverse), reorthogonalized, deflated, delay);
  }

  public KrylovOptions withReorthogonalization() {
    return new KrylovOptions(given, true, deflated, delay);
  }

  public KrylovOptions withDeflated(double[][] vectors) {
    double[][] copies =
        Preconditioners.checked(vectors, vectors.length == 0 ? 0 : vectors[0].length);
    return new KrylovOptions(given, reorthogonalized, copies, delay);
  }

  public KrylovOptions withDelay(int steps) {
    if (Points.requirePositive("steps of delay", steps) > 1_000_000) {
      throw new IllegalArgumentException("A delay of " + steps + " is too long; try 4 or 20.");
    }
    return new KrylovOptions(given, reorthogonalized, deflated, steps);
  }

  @Nullable Preconditioner preconditioner() {
    LinearOperator operator = given.operator();
    return operator == null ? null : Preconditioners.of(operator);
  }

  /** Refuses settings that were made for another number of unknowns. */
  public void requireSize(int size) {
    given.requireSize(size);
    if (deflated.length > 0 && deflated[0].length != size) {
      throw new IllegalArgumentException(
          "The vectors to deflate have "
              + deflated[0].length
              + " entries, but the problem has "
              + size
              + " unknowns. Give one vector in each row.");
    }
  }

  /** A method's short name, with the words that distinguish it from the plain method. */
  public String label(String method) {
    return (deflated.length > 0 ? "deflated " : "")
        + (given.operator() != null ? "preconditioned " : "")
        + method
        + (reorthogonalized ? ", reorthogonalised" : "");
  }

  /** These settings as a request to a method of some family. */
  public LinearSolverRequest request(LinearSolverRequest.Kind kind) {
    KrylovOptions others =
        new KrylovOptions(PreconditionerOption.NONE, reorthogonalized, deflated, delay);
    return new LinearSolverRequest(kind, given.operator(), Integer.MAX_VALUE, others.toString());
  }

  /** The calls that make these settings from the plain ones. */
  @Override
  public String toString() {
    return given.text()
        + (reorthogonalized ? ".reorthogonalized()" : "")
        + (deflated.length == 0
            ? ""
            : String.format(Locale.ROOT, ".deflating(#%08x)", Arrays.deepHashCode(deflated)))
        + (delay == EnergyEstimate.DELAY ? "" : ".delay(" + delay + ")");
  }
}
