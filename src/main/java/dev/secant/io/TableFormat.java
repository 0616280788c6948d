package dev.secant.io;

import dev.secant.io.internal.Format;
import dev.secant.io.internal.TableFiles;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import tech.tablesaw.api.Table;

/**
 * Options for reading a table. Whatever is not set is detected. Formats are immutable, and lines
 * count from 1.
 */
public final class TableFormat implements Serializable {
  private static final long serialVersionUID = 1;

  private final Format options;
  private final String description;

  private TableFormat(Format options, String description) {
    this.options = options;
    this.description = description;
  }

  /** The format in which everything is detected. */
  public static TableFormat detected() {
    return new TableFormat(new Format(), "tableFormat()");
  }

  /** The encoding of a file with no byte-order mark, such as "windows-1251" or "Shift_JIS". */
  public TableFormat charset(String name) {
    try {
      Charset chosen = Charset.forName(name);
      return with("charset", name, format -> format.charset = chosen.name());
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "Java knows no encoding \"" + name + "\". Names look like \"windows-1251\" or \"GBK\".",
          e);
    }
  }

  /** The character between cells; a space stands for any run of spaces and tabs. */
  public TableFormat separator(char separator) {
    require("\"\r\n\0".indexOf(separator) < 0, "A quote or a line end cannot separate cells.");
    return with("separator", separator, format -> format.separator = separator);
  }

  /** The decimal mark, a point or a comma. The other may then group thousands. */
  public TableFormat decimal(char mark) {
    require(mark == '.' || mark == ',', "The decimal mark is '.' or ',', not '" + mark + "'.");
    return with("decimal", mark, format -> format.decimal = mark);
  }

  /** The line that names the columns. The lines above it are skipped. */
  public TableFormat header(int line) {
    require(line >= 1, "Lines count from 1. For a file without names, use noHeader().");
    return with("header", line, format -> format.header = line);
  }

  /** Says that no line names the columns, which are then C1, C2 and so on. */
  public TableFormat noHeader() {
    return with("noHeader", List.of(), format -> format.header = Format.NO_HEADER);
  }

  /** More lines to skip, by their numbers, such as that of a footer. */
  public TableFormat skip(int... lines) {
    List<Integer> numbers = Arrays.stream(lines).boxed().toList();
    require(
        numbers.stream().allMatch(line -> line >= 1),
        "skip(...) takes the numbers of lines, which count from 1.");
    return with("skip", numbers, format -> format.skipped.addAll(numbers));
  }

  /**
   * More lines that are rows, although they look like a total, a note or a comment.
   *
   * @param lines their numbers, counting from 1
   */
  public TableFormat keep(int... lines) {
    List<Integer> numbers = Arrays.stream(lines).boxed().toList();
    require(
        numbers.stream().allMatch(line -> line >= 1),
        "keep(...) takes the numbers of lines, which count from 1.");
    return with("keep", numbers, format -> format.kept.addAll(numbers));
  }

  /**
   * Where the table ends. The lines below it are skipped.
   *
   * @param line the last line to read, counting from 1
   */
  public TableFormat lastLine(int line) {
    require(line >= 1, "Lines count from 1.");
    return with("lastLine", line, format -> format.lastLine = line);
  }

  /**
   * The order of day and month in dates that end with the year.
   *
   * @param dayFirst true if 01/02/2024 is the first of February
   */
  public TableFormat dayFirst(boolean dayFirst) {
    return with("dayFirst", dayFirst, format -> format.dayFirst = dayFirst);
  }

  /**
   * The sheet to read from a workbook, in place of the first visible one.
   *
   * @param name the name on its tab
   */
  public TableFormat sheet(String name) {
    return with("sheet", name, format -> format.sheet = name);
  }

  /** How a comment line begins, in place of #, %, !, ; and //. Empty means that there are none. */
  public TableFormat comment(String prefix) {
    return with("comment", prefix, format -> format.comment = prefix);
  }

  /** More spellings of a missing value, such as "-999". A number also covers "-999.0". */
  public TableFormat missing(String... spellings) {
    List<String> more = List.of(spellings);
    return with("missing", more, format -> format.missing.addAll(more));
  }

  /** More columns to keep as text, whatever they hold. */
  public TableFormat text(String... columns) {
    List<String> more = List.of(columns);
    return with("text", more, format -> format.text.addAll(more));
  }

  /**
   * Reads a file in this format, as {@code readTable(path, format)} does. Numbers become doubles.
   *
   * @throws IllegalArgumentException if the file is ambiguous, with the cause, the line and the
   *     option that settles it
   */
  public Table read(Path path) {
    return TableFiles.read(path, this, format -> format.options);
  }

  private TableFormat with(String option, Object given, Consumer<Format> change) {
    return new TableFormat(
        options.with(change), description + "." + option + "(" + typed(given) + ")");
  }

  /** Arguments as they are typed. */
  private static String typed(Object given) {
    if (given instanceof List<?> list) {
      return String.join(", ", list.stream().map(TableFormat::typed).toList());
    }
    String quote = given instanceof String ? "\"" : given instanceof Character ? "'" : "";
    String text =
        given
            .toString()
            .replace("\\", "\\\\")
            .replace("\t", "\\t")
            .replace("\n", "\\n")
            .replace("\r", "\\r");
    return quote.isEmpty() ? text : quote + text.replace(quote, "\\" + quote) + quote;
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }

  @Override
  public String toString() {
    return description;
  }
}
