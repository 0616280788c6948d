package dev.secant.formula;

/** A mistake in the text of a formula. The message shows the text with a caret under the place. */
public final class FormulaException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** Characters shown on each side of the caret. */
  private static final int CONTEXT = 50;

  private final int line;
  private final int column;

  /** Reports a mistake at an index of the text, counted from 0. */
  public FormulaException(String reason, String text, int index) {
    super(describe(reason, text, index));
    this.line = lineOf(text, index);
    this.column = index - lineStart(text, index) + 1;
  }

  /** The line of the mistake, counted from 1. */
  public int line() {
    return line;
  }

  /** The column of the mistake, counted from 1. */
  public int column() {
    return column;
  }

  private static int lineStart(String text, int index) {
    return text.lastIndexOf('\n', index - 1) + 1;
  }

  private static int lineOf(String text, int index) {
    return 1 + (int) text.chars().limit(index).filter(c -> c == '\n').count();
  }

  private static String describe(String reason, String text, int index) {
    int start = lineStart(text, index);
    int lineBreak = text.indexOf('\n', index);
    int end = lineBreak < 0 ? text.length() : lineBreak;
    int from = Math.max(start, index - CONTEXT);
    int to = Math.min(end, index + CONTEXT);
    String before = (from > start ? "..." : "") + text.substring(from, index);
    String shown = before + text.substring(index, to) + (to < end ? "..." : "");
    String place = text.indexOf('\n') < 0 ? "Column " : "Line " + lineOf(text, index) + ", column ";
    return place
        + (index - start + 1)
        + ": "
        + reason
        + "\n  "
        + shown.replaceAll("\\p{Cntrl}", " ")
        + "\n  "
        + " ".repeat(before.codePointCount(0, before.length()))
        + "^";
  }
}
