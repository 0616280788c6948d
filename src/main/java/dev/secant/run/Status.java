package dev.secant.run;

/** How a run ended. Only {@link #CONVERGED} is success; every outcome returns a usable point. */
public enum Status {
  /** A convergence test holds at the returned point; {@link Result#message()} names it. */
  CONVERGED,
  /** The budget of iterations is spent. */
  ITERATION_LIMIT,
  /** The budget of evaluations is spent. */
  EVALUATION_LIMIT,
  /** The budget of seconds is spent. */
  TIME_LIMIT,
  /** A condition given with {@link Stop#when} holds. */
  STOPPED,
  /** The thread or the notebook was interrupted. */
  INTERRUPTED,
  /** Rounding errors hide any further progress, and no convergence test holds. */
  ROUNDING_LIMIT,
  /** No step lowers the value as the derivatives predict. They may be wrong. */
  STEP_FAILED,
  /** The method makes no more progress, as at a local minimum of a residual that is no root. */
  STALLED,
  /** A value or derivative is NaN or infinite where the method cannot step around it. */
  NOT_FINITE,
  /** The value falls without limit. */
  UNBOUNDED,
  /** An assumption of the method fails, such as a positive definite matrix. */
  BREAKDOWN,
  /** The constraints conflict near the returned point, which is one of least violation. */
  INFEASIBLE
}
