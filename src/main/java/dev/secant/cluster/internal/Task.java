package dev.secant.cluster.internal;

import java.io.Serializable;
import java.util.function.Supplier;

/** Work that can be sent to an executor. */
@FunctionalInterface
public interface Task<R> extends Supplier<R>, Serializable {}
