package dev.secant.run.internal;

import dev.secant.run.Result;

/** A plain {@link Result}, and access to the parts of any result that users do not see. */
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
