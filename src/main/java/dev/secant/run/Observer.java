package dev.secant.run;

/** Code that sees the start and then every accepted iterate, on the thread that runs the solve. */
@FunctionalInterface
public interface Observer {
  /** Called once for each row of the history. */
  void observe(Iterate iterate);
}
