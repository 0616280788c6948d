package dev.secant.kernel;

/** A line, counted from 1, of a cell or file such as "cell 3" or "fit.jsh". */
record Place(String source, int line) {
  /** The place of the character at {@code offset} of a text that starts here. */
  Place at(String text, int offset) {
    return down((int) text.chars().limit(Math.max(0, offset)).filter(c -> c == '\n').count());
  }

  Place down(int lines) {
    return new Place(source, line + lines);
  }

  @Override
  public String toString() {
    return source + ", line " + line;
  }
}
