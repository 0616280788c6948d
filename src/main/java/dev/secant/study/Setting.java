package dev.secant.study;

import java.io.Serializable;

/** One value of each factor of a sweep, from which a problem, a method or stops are made. */
public interface Setting {
  /**
   * Makes something from a setting. It may be called several times and on any thread, and must give
   * the same thing for the same values.
   *
   * @param <T> what it makes
   */
  @FunctionalInterface
  interface Recipe<T> extends Serializable {
    /** The thing for one setting. */
    T make(Setting setting);
  }

  /** The value of a factor, which must be of the given type. */
  <T> T get(String factor, Class<T> type);

  /** The value of a factor of integers. */
  default int integer(String factor) {
    return get(factor, Integer.class);
  }

  /** The value of a factor of numbers. */
  default double number(String factor) {
    return get(factor, Number.class).doubleValue();
  }

  /** The value of any factor, as tables show it. */
  default String text(String factor) {
    return get(factor, Object.class).toString();
  }
}
