package dev.secant.study.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.secant.io.internal.Decoding;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The content of a sweep file, as Secant wrote it or as a spreadsheet saved it again.
 *
 * @param rows all rows, in the order of the file
 * @param resaved whether the encoding, the separator or the line ends are no longer Secant's
 */
record SweepText(List<KeyedRow> rows, boolean resaved) {
  private static final int VERSION = 1;
  static final String HEADER = "key (Secant sweep format " + VERSION + ")," + RowText.COLUMNS;

  private static final Pattern MARK =
      Pattern.compile("\"?key \\(Secant sweep format (\\d{1,9})\\)\"?([,;\t])?");

  static SweepText parse(byte[] bytes, String name) {
    String text = Decoding.lenient(bytes);
    char separator = separator(text, name);
    if (HEADER.startsWith(text)) {
      return new SweepText(List.of(), text.length() != bytes.length);
    }
    List<String> lines = text.lines().toList();
    if (!String.join(",", RowText.cells(lines.get(0), separator))
        .replaceFirst(",+$", "")
        .equals(HEADER)) {
      throw new IllegalArgumentException(
          "The columns of "
              + name
              + " are not those of a sweep file, and it is left as it is. Restore them, or name another file.");
    }
    String whole = text.substring(0, text.lastIndexOf('\n') + 1);
    boolean resaved =
        !text.startsWith(HEADER + "\n")
            || !new String(bytes, 0, wholeLines(bytes), UTF_8).equals(whole);
    boolean unfinished = !text.endsWith("\n") && !text.endsWith("\r");
    List<KeyedRow> rows = new ArrayList<>();
    // Only Secant leaves a line incomplete; some spreadsheets omit the last line break.
    for (int i = 1; i < lines.size() - (unfinished && !resaved ? 1 : 0); i++) {
      try {
        if (!lines.get(i).replace(separator, ' ').isBlank()) {
          rows.add(RowText.read(lines.get(i), separator));
        }
      } catch (IllegalArgumentException damage) {
        if (!unfinished || i < lines.size() - 1) {
          throw new IllegalArgumentException(
              "Line %s of %s is damaged (%s). Delete that line, and its run is done again."
                  .formatted(i + 1, name, damage.getMessage()),
              damage);
        }
      }
    }
    return new SweepText(rows, resaved);
  }

  /** Throws unless the text begins with the header, or is the part that a killed writer left. */
  static char separator(String text, String name) {
    Matcher mark = MARK.matcher(text);
    boolean marked = mark.lookingAt();
    if (marked && Integer.parseInt(mark.group(1)) > VERSION) {
      throw new IllegalArgumentException(
          "%s has sweep format %s, but this Secant reads format %s. Upgrade, or name another file."
              .formatted(name, mark.group(1), VERSION));
    }
    if (!marked && !HEADER.startsWith(text)) {
      throw new IllegalArgumentException(
          name + " is not a sweep file, and is left as it is. Name another file.");
    }
    return marked && mark.group(2) != null ? mark.group(2).charAt(0) : ',';
  }

  /** The number of bytes up to the last line break. */
  static int wholeLines(byte[] bytes) {
    int length = bytes.length;
    while (length > 0 && bytes[length - 1] != '\n') {
      length--;
    }
    return length;
  }

  /** The rows that count: of several with one key, the last. */
  List<KeyedRow> latest() {
    Map<String, KeyedRow> latest = new LinkedHashMap<>();
    rows.forEach(row -> latest.put(row.key(), row));
    return List.copyOf(latest.values());
  }

  /** The file as Secant writes it. */
  byte[] bytes() {
    StringBuilder text = new StringBuilder(HEADER).append('\n');
    rows.forEach(row -> text.append(RowText.write(row)).append('\n'));
    return text.toString().getBytes(UTF_8);
  }
}
