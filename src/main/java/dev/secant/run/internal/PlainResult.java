package dev.secant.run.internal;

import dev.secant.run.Result;

/** The driver's door to the parts of {@link Result} that users do not see. */
public final class PlainResult extends Result {
  public PlainResult(Report report) {
    super(report);
  }

  public static Progress progress(Result result) {
    return reportOf(result).progress();
  }

  public static Report report(Result result) {
    return reportOf(result);
  }
}
