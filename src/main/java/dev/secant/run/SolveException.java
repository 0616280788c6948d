package dev.secant.run;

/**
 * An exception from a user's function, with the iteration that it broke. It has the original as its
 * cause and shows the original's stack, also if that was on a worker thread.
 */
public final class SolveException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int iteration;

  /** Wraps what was thrown while the named problem was at an iteration; 0 is the start. */
  public SolveException(String problem, int iteration, RuntimeException cause) {
    super(cause + " (in iteration " + iteration + " on " + problem + ")", cause);
    this.iteration = iteration;
    setStackTrace(cause.getStackTrace());
  }

  /** The iteration in progress; 0 is the evaluation at the start. */
  public int iteration() {
    return iteration;
  }
}
