package dev.secant.io.internal;

import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringTokenizer;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Reads the Matrix Market exchange format: coordinate and array; real, integer and pattern;
 * general, symmetric and skew-symmetric; plain or compressed with gzip.
 */
public final class MatrixMarket {
  /** Deflate cannot shrink data by more than about this factor. */
  private static final int MOST_COMPRESSION = 1032;

  private final BufferedReader reader;
  private final Source source;
  private long line;
  private boolean coordinate;
  private String field = "";
  private int mirror;
  private int rows;
  private int columns;
  private long entries;

  private MatrixMarket(BufferedReader reader, Source source) {
    this.reader = reader;
    this.source = source;
  }

  /**
   * Reads a matrix, filling in the other triangle of a symmetric one. Entries given twice are
   * added, and the zeros of an array are not stored.
   *
   * @throws IllegalArgumentException with the line at fault, also if the header promises more than
   *     the file or the memory holds
   */
  public static DMatrixSparseCSC read(Path path) {
    try (InputStream in = Source.open(path)) {
      in.mark(4);
      Charset charset = Decoding.announced(in.readNBytes(4));
      in.reset();
      BufferedReader reader =
          new BufferedReader(
              new InputStreamReader(in, charset == null ? StandardCharsets.UTF_8 : charset));
      MatrixMarket file = new MatrixMarket(reader, new Source(String.valueOf(path.getFileName())));
      file.readBanner();
      file.readSizes(Files.size(path) * (Source.isCompressed(path) ? MOST_COMPRESSION : 1));
      return file.readEntries();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + path + ": " + e, e);
    } catch (OutOfMemoryError e) {
      throw new Source(path.toString()).exhausted();
    }
  }

  private void readBanner() throws IOException {
    String first;
    do {
      first = reader.readLine();
      line++;
    } while (first != null && first.replace('\ufeff', ' ').isBlank());
    List<String> words = words(first == null ? "" : first.toLowerCase(Locale.ROOT));
    if (words.size() != 5
        || !words.get(0).endsWith("%matrixmarket")
        || !words.get(1).equals("matrix")) {
      throw source.fault(
          line,
          "a Matrix Market file begins like \"%%MatrixMarket matrix coordinate real general\". For a table, use readTable.");
    }
    coordinate = choice(words.get(2), "coordinate", "array").equals("coordinate");
    field =
        coordinate
            ? choice(words.get(3), "real", "double", "integer", "pattern")
            : choice(words.get(3), "real", "double", "integer");
    mirror =
        switch (choice(words.get(4), "general", "symmetric", "skew-symmetric", "hermitian")) {
          case "general" -> 0;
          case "skew-symmetric" -> -1;
          default -> 1;
        };
  }

  private String choice(String word, String... allowed) {
    if (!List.of(allowed).contains(word)) {
      throw source.fault(
          line,
          Source.quote(word) + " cannot be read; the choices here are " + List.of(allowed) + ".");
    }
    return word;
  }

  private void readSizes(long mostBytes) throws IOException {
    List<String> words = next();
    if (words.size() != (coordinate ? 3 : 2)) {
      throw source.fault(
          line,
          "expected the numbers of rows"
              + (coordinate ? ", columns and entries." : " and columns."));
    }
    rows = (int) whole(words.get(0), 0, Integer.MAX_VALUE - 9, "the number of rows");
    columns = (int) whole(words.get(1), 0, Integer.MAX_VALUE - 9, "the number of columns");
    if (mirror != 0 && rows != columns) {
      throw source.fault(
          line, "a matrix with a symmetry is square, not " + rows + " × " + columns + ".");
    }
    long inArray = mirror == 0 ? (long) rows * columns : rows * ((long) rows + mirror) / 2;
    entries =
        coordinate ? whole(words.get(2), 0, Long.MAX_VALUE, "the number of entries") : inArray;
    if (entries > mostBytes / (coordinate ? 4 : 2)) {
      throw source.fault(
          line,
          "the header promises "
              + entries
              + " entries, more than the file can hold. It may be cut short.");
    }
    long stored = entries * (mirror == 0 ? 1 : 2);
    // One more array of columns allows for a heap whose free space is not in one piece.
    long needed = SparseBuilder.bytes(stored, columns) + Integer.BYTES * (long) columns;
    if (stored > Integer.MAX_VALUE - 9 || !Heap.fits((double) needed)) {
      throw source.fault(
          line,
          "a matrix of "
              + columns
              + " columns and "
              + entries
              + " entries needs "
              + (needed >> 20)
              + " MB, more than the free memory. Raise the limit with -Xmx; no matrix holds over 2³¹ entries.");
    }
  }

  private DMatrixSparseCSC readEntries() throws IOException {
    SparseBuilder matrix = new SparseBuilder(rows, columns, entries * (mirror == 0 ? 1 : 2));
    int expected = !coordinate ? 1 : field.equals("pattern") ? 2 : 3;
    int row = firstRow(0) - 1;
    int column = 0;
    int side = 0;
    for (long k = 0; k < entries; k++) {
      List<String> words = next();
      if (words.isEmpty()) {
        throw source.fault(
            line,
            "the file ends after "
                + k
                + " of the "
                + entries
                + " entries that its header promises.");
      } else if (words.size() != expected) {
        throw source.fault(
            line, "an entry has " + expected + " fields here, not " + words.size() + ".");
      }
      if (coordinate) {
        row = (int) whole(words.get(0), 1, rows, "the row") - 1;
        column = (int) whole(words.get(1), 1, columns, "the column") - 1;
      } else if (++row == rows) {
        row = firstRow(++column);
      }
      double value = expected == 2 ? 1 : number(words.get(expected - 1));
      if (mirror < 0 && row == column && value != 0) {
        throw source.fault(line, "a skew-symmetric matrix has zeros on its diagonal.");
      }
      side = side == 0 ? Integer.signum(row - column) : side;
      if (mirror != 0 && side * Integer.signum(row - column) < 0) {
        throw source.fault(
            line,
            "there are entries in both triangles. Keep one, or call the matrix general in line 1.");
      }
      if (coordinate || value != 0) {
        matrix.add(row, column, value);
        if (mirror != 0 && row != column) {
          matrix.add(column, row, mirror * value);
        }
      }
    }
    if (!next().isEmpty()) {
      throw source.fault(
          line, "there are more than the " + entries + " entries that the header promises.");
    }
    return matrix.build();
  }

  /** Where a column of an array starts: at the top, on the diagonal or under it. */
  private int firstRow(int column) {
    return mirror == 0 ? 0 : mirror > 0 ? column : column + 1;
  }

  private long whole(String word, long least, long most, String what) {
    long value;
    try {
      value = Long.parseLong(word);
    } catch (NumberFormatException e) {
      value = -1;
    }
    if (value < least || value > most) {
      throw source.fault(
          line,
          what
              + " must be a whole number from "
              + least
              + " to "
              + most
              + ", not "
              + Source.quote(word)
              + ".");
    }
    return value;
  }

  private double number(String word) {
    if (word.equalsIgnoreCase("nan")) {
      return Double.NaN;
    } else if (word.indexOf(',') >= 0 || word.endsWith("%") || !Spellings.isNumber(word, '.')) {
      throw source.fault(line, Source.quote(word) + " is not a number with a decimal point.");
    }
    return Spellings.parse(word, '.');
  }

  /** The words of the next line that has any and is no comment; none at the end of the file. */
  private List<String> next() throws IOException {
    for (String text = reader.readLine(); text != null; text = reader.readLine()) {
      line++;
      List<String> words = words(text);
      if (!words.isEmpty() && !words.get(0).startsWith("%")) {
        return words;
      }
    }
    return List.of();
  }

  private static List<String> words(String text) {
    List<String> words = new ArrayList<>(3);
    for (StringTokenizer tokens = new StringTokenizer(text, " \t\u00a0");
        tokens.hasMoreTokens(); ) {
      words.add(tokens.nextToken());
    }
    return words;
  }
}
