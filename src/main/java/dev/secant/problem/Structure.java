package dev.secant.problem;

/** Marks knowledge about a problem that a method can ask for with {@link Problem#structure}. */
public interface Structure {}
