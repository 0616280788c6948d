package dev.secant.kernel.jupyter;

import java.util.List;
import java.util.stream.Stream;

/** Why a cell or script stopped, in the three parts that Jupyter keeps of an error. */
public final class CellFailure extends Exception {
  private static final long serialVersionUID = 1L;

  private final String name;
  private final transient List<String> details;

  CellFailure(String name, String message, List<String> details) {
    super(message, null, false, false);
    this.name = name;
    this.details = List.copyOf(details);
  }

  public String name() {
    return name;
  }

  public String message() {
    return String.valueOf(getMessage());
  }

  private String summary() {
    return message().isEmpty() ? name : name + ": " + message();
  }

  /** The summary in red, which reads in light and dark themes, and the details below it. */
  public List<String> traceback() {
    return Stream.concat(
            summary().lines().map(line -> "\u001b[31m" + line + "\u001b[0m"), details.stream())
        .toList();
  }

  @Override
  public String toString() {
    return (summary() + "\n" + String.join("\n", details)).stripTrailing();
  }
}
