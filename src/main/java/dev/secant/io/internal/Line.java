package dev.secant.io.internal;

import java.util.List;

/**
 * One record of a file.
 *
 * @param number the line on which it starts
 * @param start where its text begins in the file's text
 * @param end where it ends
 * @param comment whether it begins with a comment mark, which its cells leave out
 */
record Line(int number, int start, int end, List<String> cells, boolean comment) {
  String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** The number of cells up to the last that is not empty. */
  int width() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  int filled() {
    return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  boolean hasNumber() {
    return cells.stream().anyMatch(Spellings::isNumber);
  }

  Line with(List<String> others) {
    return new Line(number, start, end, others, comment);
  }
}
