package dev.secant.io.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A table that was read from a file, with an account of the lines that did not become rows. */
public final class FileTable extends Table {
  private static final int MOST_RANGES = 8;

  /** Why a line is neither a row nor the header. */
  enum Reason {
    ABOVE("above the table"),
    COMMENT("comment"),
    UNITS("units or notes under the header"),
    REPEATED("repeats the header"),
    SUMMARY("summary of other rows"),
    BELOW("note below the table"),
    GAP("empty, between rows"),
    EMPTY("empty"),
    RULE("ruled line"),
    EXCLUDED("excluded by the format");

    private final String words;

    Reason(String words) {
      this.words = words;
    }

    /** Whether the user may not expect the loss of such a line. */
    boolean needsNotice() {
      return this != EMPTY && this != RULE && this != EXCLUDED;
    }
  }

  record Skipped(int line, Reason reason, String text) {}

  private final List<Skipped> skipped;
  private final List<String> remarks;

  FileTable(String name, List<Column<?>> columns, List<Skipped> skipped, List<String> remarks) {
    super(name, List.of());
    // addColumns compares each name with all the others, which takes quadratic time.
    columns().addAll(columns);
    this.skipped = skipped;
    this.remarks = remarks;
  }

  /** Every skipped line of a table that was read from a file: its number, the reason, its text. */
  public static Table skippedLines(Table table) {
    if (!(table instanceof FileTable read)) {
      throw new IllegalArgumentException(
          "Only the table that readTable returned knows its skipped lines; a copy or a selection does not.");
    }
    return Table.create(
        "Skipped lines of " + table.name(),
        IntColumn.create("line", read.skipped.stream().mapToInt(Skipped::line)),
        StringColumn.create("reason", read.skipped.stream().map(line -> line.reason.words)),
        StringColumn.create("text", read.skipped.stream().map(Skipped::text)));
  }

  /** Whether anything was skipped or decided that the user may not expect. */
  boolean needsNotice() {
    return !remarks.isEmpty() || skipped.stream().anyMatch(line -> line.reason.needsNotice());
  }

  /** One sentence for each reason to skip lines, and one for each decision about the cells. */
  public List<String> notes() {
    Map<Reason, List<Skipped>> groups = new LinkedHashMap<>();
    skipped.forEach(line -> groups.computeIfAbsent(line.reason, r -> new ArrayList<>()).add(line));
    List<String> notes = new ArrayList<>();
    groups.forEach((reason, lines) -> notes.add(note(reason, lines)));
    notes.addAll(remarks);
    return notes;
  }

  private static String note(Reason reason, List<Skipped> lines) {
    List<String> ranges = new ArrayList<>();
    int next = 0;
    while (next < lines.size() && ranges.size() < MOST_RANGES) {
      int first = lines.get(next++).line;
      int last = first;
      while (next < lines.size() && lines.get(next).line == last + 1) {
        last = lines.get(next++).line;
      }
      ranges.add(first == last ? Integer.toString(first) : first + "-" + last);
    }
    String text = lines.get(0).text.strip();
    return (lines.size() == 1 ? "Skipped line " : "Skipped lines ")
        + String.join(", ", ranges)
        + (next < lines.size()
            ? " and " + (lines.size() - next) + " more in skippedLines(table)"
            : "")
        + " ("
        + reason.words
        + ")"
        + (text.isEmpty() ? "" : ": " + Source.quote(text) + (lines.size() > 1 ? " and so on" : ""))
        + (reason == Reason.SUMMARY
            ? ". If it is data, use tableFormat().keep(" + lines.get(0).line + ")."
            : ".");
  }
}
