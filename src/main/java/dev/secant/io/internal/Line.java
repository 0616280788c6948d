package dev.secant.io.internal;

import java.util.List;
import java.util.stream.IntStream;

/** One record of a file. Its cells are packed into one string, since a file has millions. */
final class Line {
  /** What the text of a line shows by itself. */
  enum Kind {
    RECORD,
    /** It begins with a comment mark, which its cells leave out. */
    COMMENT,
    EMPTY,
    RULE,
    /** An option of the format excludes it. */
    EXCLUDED
  }

  /** The memory of a line, without its cells, and of the references to it. */
  static final int BYTES = 136;

  private final int number;
  private final int start;
  private final int end;
  private final Kind kind;
  private final String packed;
  private final int[] ends;

  /** A record that begins on line {@code number}, from {@code start} to {@code end} in the text. */
  Line(int number, int start, int end, List<String> cells, Kind kind) {
    this.number = number;
    this.start = start;
    this.end = end;
    this.kind = kind;
    packed = String.join("", cells);
    ends = new int[cells.size()];
    for (int j = 0, at = 0; j < ends.length; j++) {
      at += cells.get(j).length();
      ends[j] = at;
    }
  }

  int number() {
    return number;
  }

  Kind kind() {
    return kind;
  }

  /** The record as it stands in the text. A workbook has no text, so its cells are listed. */
  String in(String text) {
    return text.isEmpty()
        ? String.join(", ", cells().subList(0, width()))
        : text.substring(start, end);
  }

  String cell(int column) {
    return column < ends.length
        ? packed.substring(column == 0 ? 0 : ends[column - 1], ends[column])
        : "";
  }

  List<String> cells() {
    return IntStream.range(0, ends.length).mapToObj(this::cell).toList();
  }

  /** The number of cells. */
  int size() {
    return ends.length;
  }

  /** The number of cells up to the last that is not empty. */
  int width() {
    int width = ends.length;
    while (width > 0 && cell(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  /** The number of cells that are not empty. */
  int filled() {
    return (int) cells().stream().filter(cell -> !cell.isEmpty()).count();
  }

  /** The first cell that is not empty. */
  String label() {
    for (int end : ends) {
      if (end > 0) {
        return packed.substring(0, end);
      }
    }
    return "";
  }

  boolean hasNumber() {
    return IntStream.range(0, ends.length).anyMatch(j -> Spellings.isNumber(cell(j)));
  }

  boolean hasSameCells(Line other) {
    return packed.equals(other.packed);
  }

  boolean contains(char c) {
    return packed.indexOf(c) >= 0;
  }

  Line with(List<String> others) {
    return new Line(number, start, end, others, kind);
  }
}
