package dev.secant.method.krylov.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Operators;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A method's setting {@code preconditioner(...)}.
 *
 * @param text its part of the method's text, with a fingerprint that tells operators apart
 */
public record PreconditionerOption(@Nullable LinearOperator operator, String text)
    implements Serializable {
  public static final PreconditionerOption NONE = new PreconditionerOption(null, "");

  /** Refuses an operator that is not square. The fingerprint costs one product. */
  public static PreconditionerOption of(LinearOperator inverse) {
    Preconditioners.requireSquare(inverse);
    return new PreconditionerOption(
        inverse, ".preconditioner(" + Operators.fingerprint(inverse) + ")");
  }

  /** Refuses an operator that was made for another number of unknowns. */
  public void requireSize(int size) {
    if (operator != null && operator.rows() != size) {
      throw new IllegalArgumentException(
          "The preconditioner has size "
              + operator.rows()
              + ", but the problem has "
              + size
              + " unknowns.");
    }
  }
}
