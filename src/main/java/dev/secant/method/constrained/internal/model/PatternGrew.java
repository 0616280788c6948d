package dev.secant.method.constrained.internal.model;

/**
 * Says that a user's code gave an entry outside the kept pattern. See {@link LiftedModel#regrown}.
 */
public final class PatternGrew extends RuntimeException {
  private static final long serialVersionUID = 1;

  PatternGrew() {
    super(null, null, false, false);
  }
}
