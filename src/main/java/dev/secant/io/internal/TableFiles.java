package dev.secant.io.internal;

import java.io.BufferedWriter;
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
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Tablesaw tables from text files however they were saved, and to CSV files exactly. */
public final class TableFiles {
  /** About what a file of short cells takes in memory while it is read, for each of its bytes. */
  private static final int BYTES_PER_BYTE = 16;

  private static final String MATRIX_BANNER = "%%MatrixMarket";
  private static final Pattern EXCEL_HINT = Pattern.compile("\"?sep=([^\"\\r\\n])\"?(?=\\R)");

  private TableFiles() {}

  /** Reads a table, detecting its encoding, separator, decimal mark and header. */
  public static Table read(Path path) {
    return read(path, new Format());
  }

  /** Reads a table, detecting whatever the format leaves open. */
  public static Table read(Path path, Format format) {
    try (InputStream in = Source.open(path)) {
      long most =
          Math.min(Source.freeMemory(BYTES_PER_BYTE * Files.size(path)) / BYTES_PER_BYTE, 1 << 30);
      byte[] bytes = Files.size(path) > most ? null : in.readNBytes((int) most + 1);
      if (bytes == null || bytes.length > most) {
        throw new IllegalArgumentException(
            path
                + " holds more than the "
                + (most >> 20)
                + " MB of text that fit in the free memory. Raise the limit with -Xmx, or split the file.");
      }
      return parse(bytes, String.valueOf(path.getFileName()), format);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + path + ": " + e, e);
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
                    f.mixedIsText = true;
                  });
      return parse(in.readAllBytes(), name, format);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Table parse(byte[] bytes, String name, Format given) {
    Source source = new Source(name);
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
    Layout.Parts parts = new Layout(text, separator, format, source).parts();
    return new Columns(parts, format, source).table(name, separator);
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
            int row = i;
            out.write(line(table.columns().stream().map(column -> cell(column, row)).toList()));
          }
          out.flush();
        });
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
