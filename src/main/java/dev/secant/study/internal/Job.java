package dev.secant.study.internal;

import dev.secant.cluster.internal.Task;
import dev.secant.run.Result;

/**
 * One run of a sweep. It knows nothing of files, other runs or the place where it executes.
 *
 * @param index its place in the plan
 * @param pending its row, with no outcome yet
 * @param work builds the problem and solves it
 */
public record Job(int index, KeyedRow pending, Task<Result> work) {}
