package dev.secant.kernel.jupyter;

/** What IJava's start-up script declares. Compiled already, it does not delay every start. */
public final class CellFunctions {
  private CellFunctions() {}

  /** Prints formatted text, as {@code System.out.printf} does. */
  public static void printf(String format, Object... args) {
    System.out.printf(format, args);
  }
}
