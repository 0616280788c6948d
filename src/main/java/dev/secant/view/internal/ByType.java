package dev.secant.view.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A conversion that applies to the values of one type. */
record ByType<T, R>(Class<T> type, Function<T, R> make) {
  /** Converts a value by the first rule whose type matches. */
  static <R> Optional<R> first(List<ByType<?, R>> rules, Object value) {
    return rules.stream()
        .filter(rule -> rule.type.isInstance(value))
        .findFirst()
        .map(rule -> rule.apply(value));
  }

  private R apply(Object value) {
    return make.apply(type.cast(value));
  }
}
