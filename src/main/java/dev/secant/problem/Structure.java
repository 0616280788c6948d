package dev.secant.problem;

import java.io.Serializable;

/** Marks knowledge about a problem that a method can ask for with {@link Problem#structure}. */
public interface Structure extends Serializable {}
