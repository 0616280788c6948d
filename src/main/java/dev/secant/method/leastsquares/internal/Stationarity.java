package dev.secant.method.leastsquares.internal;

import dev.secant.run.Stop;
import dev.secant.run.internal.Rules;

/** The test that Levenberg-Marquardt measures itself. */
public final class Stationarity {
  /** The name of the stop and of its column in the history. */
  public static final String NAME = "stationarity";

  private Stationarity() {}

  public static Stop stop(double tolerance) {
    return Rules.recorded(NAME, tolerance);
  }
}
