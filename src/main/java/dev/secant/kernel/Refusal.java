package dev.secant.kernel;

/** A request that cannot be carried out. The command line prints its message and nothing else. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public Refusal(String message) {
    super(message);
  }
}
