package dev.secant.io.internal;

import dev.secant.io.internal.Layout.Parts;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Columns set apart by spaces, where a name may hold a space and a missing value leaves a gap. */
record Alignment(String text, Source source) {
  private static final Pattern PHRASE = Pattern.compile("\\S++(?: \\S++){0,20}+");
  private static final Pattern WORD = Pattern.compile("\\S+");

  /** The header's names: without a label such as "Data:", and with "Time (s)" kept whole. */
  static List<String> names(String text, Line header, int width) {
    List<String> names = new ArrayList<>();
    for (String word : header.cells()) {
      int last = names.size() - 1;
      if (last >= 0
          && (word.startsWith("(") || word.startsWith("["))
          && header.cells().size() > width) {
        names.set(last, names.get(last) + " " + word);
      } else {
        names.add(word);
      }
    }
    if (names.size() == width + 1 && names.get(0).endsWith(":")) {
      names.remove(0);
    }
    List<String> phrases = find(PHRASE, text, header).stream().map(MatchResult::group).toList();
    return names.size() > width && phrases.size() >= width && !header.comment() ? phrases : names;
  }

  Parts align(Parts parts, int usualWidth) {
    Line header = parts.header();
    if (header != null) {
      header = header.with(names(text, header, usualWidth));
    }
    int width = header == null ? usualWidth : header.cells().size();
    if (parts.rows().stream().allMatch(row -> row.cells().size() == width)) {
      return new Parts(header, parts.rows());
    }
    BitSet inked = new BitSet();
    for (Line row : parts.rows()) {
      if (row.cells().size() == width) {
        find(WORD, text, row).forEach(word -> inked.set(word.start(), word.end()));
      }
    }
    return new Parts(header, parts.rows().stream().map(row -> place(row, width, inked)).toList());
  }

  /** Gives each word of an uneven row to the column that it stands in. */
  private Line place(Line row, int width, BitSet inked) {
    if (row.cells().size() == width) {
      return row;
    }
    List<String> phrases = find(PHRASE, text, row).stream().map(MatchResult::group).toList();
    if (phrases.size() == width) {
      return row.with(phrases);
    }
    int[] starts = inked.stream().filter(at -> at == 0 || !inked.get(at - 1)).toArray();
    List<String> cells = new ArrayList<>(Collections.nCopies(width, ""));
    for (MatchResult phrase : find(PHRASE, text, row)) {
      List<Integer> columns = new ArrayList<>();
      for (int j = 0; j < starts.length; j++) {
        if (phrase.start() < inked.nextClearBit(starts[j]) && phrase.end() > starts[j]) {
          columns.add(j);
        }
      }
      // Single spaces do not align anything: "3" under "1 2" could be either column.
      boolean aligned =
          starts.length == width && (width == 1 || starts[1] > inked.nextClearBit(starts[0]) + 1);
      if (!aligned || columns.size() != 1 || !cells.set(columns.get(0), phrase.group()).isEmpty()) {
        throw source.fault(
            row.number(),
            "there are "
                + row.cells().size()
                + " values for "
                + width
                + " columns, and their places do not show which is which. Write NA for a missing value.",
            "skip(" + row.number() + ")");
      }
    }
    return row.with(cells);
  }

  private static List<MatchResult> find(Pattern pattern, String text, Line line) {
    return pattern.matcher(text.substring(line.start(), line.end())).results().toList();
  }
}
