package dev.secant.io;

import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a table's file does not make plain by itself. Whatever is not set is detected. Formats are
 * immutable, and lines count from 1.
 */
public final class TableFormat implements Serializable {
  static final char DETECT = 0;
  static final int NO_HEADER = -1;

  @Nullable String charset;
  @Nullable String comment;
  char separator = DETECT;
  char decimal = DETECT;
  int header;
  boolean mixedIsText;
  final Set<Integer> skipped = new HashSet<>();
  final Set<String> missing = new HashSet<>();
  final Set<String> text = new HashSet<>();

  private TableFormat() {}

  /** The format in which everything is detected. */
  public static TableFormat detected() {
    return new TableFormat();
  }

  /** The encoding of a file with no byte-order mark, such as "windows-1251" or "Shift_JIS". */
  public TableFormat charset(String name) {
    try {
      Charset chosen = Charset.forName(name);
      return with(format -> format.charset = chosen.name());
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "Java knows no encoding \"" + name + "\". Names look like \"windows-1251\" or \"GBK\".",
          e);
    }
  }

  /** The character between cells; a space stands for any run of spaces and tabs. */
  public TableFormat separator(char separator) {
    require("\"\r\n\0".indexOf(separator) < 0, "A quote or a line end cannot separate cells.");
    return with(format -> format.separator = separator);
  }

  /** The decimal mark, a point or a comma. The other may then group thousands. */
  public TableFormat decimal(char mark) {
    require(mark == '.' || mark == ',', "The decimal mark is '.' or ',', not '" + mark + "'.");
    return with(format -> format.decimal = mark);
  }

  /** The line that names the columns. What comes before it is ignored. */
  public TableFormat header(int line) {
    require(line >= 1, "Lines count from 1. For a file without names, use noHeader().");
    return with(format -> format.header = line);
  }

  /** Says that no line names the columns, which are then C1, C2 and so on. */
  public TableFormat noHeader() {
    return with(format -> format.header = NO_HEADER);
  }

  /** Lines to ignore, such as a footer. */
  public TableFormat skip(int... lines) {
    return with(format -> Arrays.stream(lines).forEach(format.skipped::add));
  }

  /** How a comment line begins, in place of #, %, ! and //. Empty means that there are none. */
  public TableFormat comment(String prefix) {
    return with(format -> format.comment = prefix);
  }

  /** More spellings of a missing value, such as "-999". */
  public TableFormat missing(String... spellings) {
    return with(format -> format.missing.addAll(List.of(spellings)));
  }

  /** Columns to keep as text, whatever they hold. */
  public TableFormat text(String... columns) {
    return with(format -> format.text.addAll(List.of(columns)));
  }

  /** A copy with one change. The fields are never written once it is handed out. */
  TableFormat with(Consumer<TableFormat> change) {
    TableFormat copy = new TableFormat();
    copy.charset = charset;
    copy.comment = comment;
    copy.separator = separator;
    copy.decimal = decimal;
    copy.header = header;
    copy.mixedIsText = mixedIsText;
    copy.skipped.addAll(skipped);
    copy.missing.addAll(missing);
    copy.text.addAll(text);
    change.accept(copy);
    return copy;
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
