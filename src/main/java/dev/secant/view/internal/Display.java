package dev.secant.view.internal;

import java.util.Map;
import java.util.Optional;
import tech.tablesaw.api.Table;

/**
 * How values of one type look. {@link Displays} finds the display of a type {@code T} by its name:
 * the class {@code TDisplay} of this package, with a constructor that takes nothing.
 */
interface Display<T> {
  /** The type shown. */
  Class<T> type();

  /** The value by MIME type, usually a {@link Card#bundle()}. */
  Map<String, String> show(T value);

  /** The table that saving the value writes, if it has one. */
  default Optional<Table> table(T value) {
    return Optional.empty();
  }
}
