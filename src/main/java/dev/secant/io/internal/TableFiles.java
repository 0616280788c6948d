package dev.secant.io.internal;

import dev.secant.io.TableFormat;
import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Tablesaw tables from text files and workbooks, and to CSV files exactly. */
public final class TableFiles {
  /** Decoding holds the bytes, a buffer of chars and the string, which may be of chars too. */
  private static final int DECODING_BYTES_PER_BYTE = 5;

  private static final int LONGEST_TEXT = 1 << 30;
  private static final int CHUNK = 1 << 20;

  private static final String MATRIX_BANNER = "%%MatrixMarket";
  private static final Pattern EXCEL_HINT = Pattern.compile("\"?sep=([^\"\\r\\n])\"?(?=\\R)");

  /** Where notices of skipped lines go, unless a notebook shows them. */
  public static final Consumer<String> STANDARD_ERROR = notice -> System.err.println(notice);

  private static volatile Consumer<String> reporter = STANDARD_ERROR;

  private TableFiles() {}

  /** Sends every later notice of skipped lines to this reporter. */
  public static void reportTo(Consumer<String> notices) {
    reporter = notices;
  }

  /** Reads a table, detecting its encoding, separator, decimal mark and header. */
  public static Table read(Path path) {
    return TableFormat.detected().read(path);
  }

  /**
   * Reads a table, and tells the user of the lines that it skipped.
   *
   * @param options gives the options that a format holds
   */
  public static Table read(Path path, TableFormat given, Function<TableFormat, Format> options) {
    Source source = new Source(String.valueOf(path.getFileName()));
    try {
      byte[] bytes = bytes(path, source);
      Function<TableFormat, FileTable> reader =
          format ->
              Workbook.isZip(bytes)
                  ? Workbook.read(path, source, options.apply(format))
                  : parse(bytes, source, options.apply(format));
      try {
        FileTable table = reader.apply(given);
        if (table.needsNotice()) {
          reporter.accept(source.name() + ": " + String.join("\n  ", table.notes()));
        }
        return table;
      } catch (Fault fault) {
        throw fault.advised(given, reader, bytes.length);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + path + ": " + e, e);
    } catch (OutOfMemoryError e) {
      throw source.exhausted();
    }
  }

  /** Reads in chunks, since the size of a compressed file says little about its text. */
  private static byte[] bytes(Path path, Source source) throws IOException {
    try (InputStream in = Source.open(path)) {
      source.reserve((double) DECODING_BYTES_PER_BYTE * Files.size(path));
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      for (byte[] chunk = in.readNBytes(CHUNK); chunk.length > 0; chunk = in.readNBytes(CHUNK)) {
        if (bytes.size() >= LONGEST_TEXT) {
          throw new IllegalArgumentException(path + " holds more than 1 GB of text. Split it.");
        }
        source.reserve((DECODING_BYTES_PER_BYTE - 1.0) * bytes.size());
        bytes.writeBytes(chunk);
      }
      return bytes.toByteArray();
    }
  }

  /**
   * Reads a table that is packaged beside a class, such as a paper's printed figures. A column that
   * mixes numbers and words is text.
   *
   * @param textColumns columns to keep as they are printed
   */
  public static Table resource(Class<?> owner, String name, String... textColumns) {
    try (InputStream in = owner.getResourceAsStream(name)) {
      if (in == null) {
        throw new IllegalArgumentException(
            "There is no resource " + name + " beside " + owner.getName() + ".");
      }
      Format format =
          new Format()
              .with(
                  f -> {
                    f.text.addAll(List.of(textColumns));
                    f.verbatim = true;
                  });
      return Table.create(name, parse(in.readAllBytes(), new Source(name), format).columns());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static FileTable parse(byte[] bytes, Source source, Format given) {
    if (given.sheet != null) {
      throw source.fault(1, "this is text, not a workbook, so sheet(...) does not apply.");
    }
    Charset charset = given.charset == null ? null : Charset.forName(given.charset);
    String text = Decoding.text(bytes, charset, source);
    if (text.regionMatches(true, 0, MATRIX_BANNER, 0, MATRIX_BANNER.length())) {
      throw source.fault(1, "this is a Matrix Market file, not a table. Use readMatrix.");
    }
    Matcher hint = EXCEL_HINT.matcher(text);
    Format format =
        hint.lookingAt()
            ? given.with(
                f -> {
                  f.separator = hint.group(1).charAt(0);
                  f.skipped.add(1);
                })
            : given;
    char separator = Separators.of(text, format);
    source.reserve(bytesOfLines(text, separator));
    Lexer lexer = new Lexer(text, separator, format);
    List<Line> lines = lexer.lines();
    int unclosed = lexer.unclosedQuote();
    if (unclosed > 0) {
      throw source.fault(unclosed, "a quote opens and never closes.", f -> f.skip(unclosed));
    }
    Reading reading = new Reading(source, format, text, separator);
    return new Columns(reading, new Layout(reading, lines).parts()).table();
  }

  /** The memory of the lines: their objects, a copy of their text, and the end of each cell. */
  private static double bytesOfLines(String text, char separator) {
    double bytes = text.length();
    for (int i = 1; i < text.length(); i++) {
      char c = text.charAt(i);
      char before = text.charAt(i - 1);
      if (c == '\r' || (c == '\n' && before != '\r')) {
        bytes += Line.BYTES;
      } else if (c == separator && (c != ' ' || before != ' ')) {
        bytes += Integer.BYTES;
      }
    }
    return bytes;
  }

  /**
   * Writes a table as CSV in UTF-8, atomically. Reading it gives every value back exactly, and a
   * spreadsheet takes none of its text for a formula.
   */
  public static void write(Table table, Path path) {
    if (table.columnCount() == 0) {
      throw new IllegalArgumentException("The table has no columns, so there is nothing to save.");
    }
    AtomicFiles.write(
        path,
        bytes -> {
          Writer out = new BufferedWriter(new OutputStreamWriter(bytes, StandardCharsets.UTF_8));
          out.write(line(table.columnNames().stream().map(CsvCells::text).toList()));
          for (int i = 0; i < table.rowCount(); i++) {
            out.write(line(row(table, i)));
          }
          out.flush();
        });
  }

  /** A label that would make a row pass for a summary of the others is guarded. */
  private static List<String> row(Table table, int row) {
    List<String> cells = new ArrayList<>();
    boolean labelled = false;
    for (Column<?> column : table.columns()) {
      String cell = cell(column, row);
      if (!labelled && !cell.isEmpty()) {
        labelled = true;
        String label = column.getString(row);
        if (row == table.rowCount() - 1 ? Spellings.isStatistic(label) : Spellings.isTotal(label)) {
          cell = "\"'" + label.replace("\"", "\"\"") + '"';
        }
      }
      cells.add(cell);
    }
    return cells;
  }

  /** A row of empty cells would be skipped, so it says that its first is missing. */
  private static String line(List<String> cells) {
    return (cells.stream().allMatch(String::isEmpty) ? "NA" : "") + String.join(",", cells) + "\n";
  }

  private static String cell(Column<?> column, int row) {
    if (column.isMissing(row)) {
      return column instanceof NumericColumn<?> ? "NaN" : "";
    }
    Object value = column.get(row);
    if (value instanceof Double || value instanceof Float) {
      return CsvCells.number(((Number) value).doubleValue());
    }
    return value instanceof Number || value instanceof Boolean || value instanceof Temporal
        ? value.toString()
        : CsvCells.text(String.valueOf(value));
  }
}
