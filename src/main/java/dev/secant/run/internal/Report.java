package dev.secant.run.internal;

import dev.secant.problem.Problem;
import dev.secant.run.Reading;
import dev.secant.run.Status;
import java.util.List;

/** The contents of a result. */
public record Report(
    Problem problem,
    String method,
    Status status,
    String message,
    double[] gradient,
    List<Reading> readings,
    List<String> notes,
    List<Object> details,
    Progress progress) {}
