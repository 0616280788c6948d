package dev.secant.kernel.jupyter;

/** A line, counted from 1, of a cell or file such as "cell 3" or "fit.jsh". */
public record SourceLine(String source, int line) {
  /** The place of the character at {@code offset} of a text that starts here. */
  public SourceLine at(String text, int offset) {
    return down((int) text.chars().limit(Math.max(0, offset)).filter(c -> c == '\n').count());
  }

  SourceLine down(int lines) {
    return new SourceLine(source, line + lines);
  }

  @Override
  public String toString() {
    return source + ", line " + line;
  }
}
