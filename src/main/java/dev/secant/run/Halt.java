package dev.secant.run;

/** Ends a run from inside a step. The driver turns it into a result; users never see it thrown. */
public final class Halt extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Status status;
  private final String reason;

  /** An outcome with a sentence on its cause and remedy. A method cannot declare convergence. */
  public Halt(Status status, String reason) {
    super(reason, null, false, false);
    if (status == Status.CONVERGED) {
      throw new IllegalArgumentException("Only a stop's test can declare convergence.");
    }
    this.status = status;
    this.reason = reason;
  }

  /** The outcome. */
  public Status status() {
    return status;
  }

  @Override
  public String getMessage() {
    return reason;
  }
}
