package dev.secant.io.internal;

import dev.secant.io.internal.Line.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/**
 * One sheet of an .xlsx workbook. Its rows become lines, which are laid out as a text file's are.
 */
final class Workbook {
  /** The limits of a sheet in Excel. */
  private static final int MOST_ROWS = 1 << 20;

  private static final int MOST_COLUMNS = 1 << 14;

  private static final int CHUNK = 1 << 20;
  private static final long MILLISECONDS_PER_DAY = 86_400_000;

  /** The serial number of 31 December 9999, Excel's last day. */
  private static final int LAST_DAY = 2_958_465;

  /** Quoted text, escaped characters, colours and locales in a number format. */
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^\\]]*\\]|General");

  private final Reading reading;
  private final List<Line> lines = new ArrayList<>();
  private boolean from1904;
  private int uncomputed;

  private Workbook(Reading reading) {
    this.reading = reading;
  }

  static boolean isZip(byte[] bytes) {
    return bytes.length > 3 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3 && bytes[3] == 4;
  }

  static FileTable read(Path path, Source source, Format format) {
    if (format.charset != null || format.separator != Format.DETECT) {
      throw source.fault(1, "this is a workbook, so charset(...) and separator(...) do not apply.");
    }
    Reading reading = new Reading(source, format, "", Lexer.NONE);
    Workbook workbook = new Workbook(reading);
    workbook.load(path);
    return new Columns(reading, new Layout(reading, workbook.lines).parts()).table();
  }

  private void load(Path path) {
    try {
      boolean styled = unpack(path);
      try (ReadableWorkbook book =
              new ReadableWorkbook(path.toFile(), new ReadingOptions(styled, false));
          Stream<Row> rows = sheet(book).openStream()) {
        from1904 = book.isDate1904();
        add(rows.iterator());
      }
    } catch (Fault refusal) {
      throw refusal;
    } catch (IOException | RuntimeException e) {
      throw new IllegalArgumentException(
          reading.source().name()
              + " is a damaged workbook, or an archive of another kind ("
              + e.getMessage()
              + "). Save the sheet again as .xlsx or CSV.",
          e);
    }
    if (uncomputed > 0) {
      reading.remark(
          "Formulas with no saved value are missing, first in line %s. Save the workbook from a spreadsheet to compute them.",
          uncomputed);
    }
    dropMargin();
  }

  /** Refuses XML that unpacks to more than the heap holds. Returns whether there are styles. */
  private boolean unpack(Path path) throws IOException {
    try (ZipFile zip = new ZipFile(path.toFile())) {
      byte[] chunk = new byte[CHUNK];
      double bytes = 0;
      boolean styled = false;
      for (ZipEntry entry : Collections.list(zip.entries())) {
        styled |= entry.getName().endsWith("styles.xml");
        try (InputStream in = zip.getInputStream(entry)) {
          for (int n = in.readNBytes(chunk, 0, CHUNK); n > 0; n = in.readNBytes(chunk, 0, CHUNK)) {
            bytes += n;
            reading.source().reserve(bytes);
          }
        }
      }
      return styled;
    }
  }

  private Sheet sheet(ReadableWorkbook book) {
    String wanted = reading.format().sheet;
    List<Sheet> sheets = book.getSheets().toList();
    List<String> names = sheets.stream().map(sheet -> Source.quote(sheet.getName())).toList();
    Sheet chosen =
        sheets.stream()
            .filter(
                sheet ->
                    wanted == null
                        ? sheet.getVisibility() == SheetVisibility.VISIBLE
                        : sheet.getName().equalsIgnoreCase(wanted))
            .findFirst()
            .orElseThrow(
                () -> reading.source().fault(1, "give sheet(...) one of the names " + names + "."));
    if (wanted == null && sheets.size() > 1) {
      reading.remark(
          "Only the sheet %s is read. For another, use tableFormat().sheet(name).",
          Source.quote(chosen.getName()) + " of " + names);
    }
    return chosen;
  }

  private void add(Iterator<Row> rows) {
    double bytes = 0;
    while (rows.hasNext()) {
      Row row = rows.next();
      if (row.getRowNum() > MOST_ROWS || row.getCellCount() > MOST_COLUMNS) {
        throw reading
            .source()
            .fault(row.getRowNum(), "the workbook is damaged: no sheet has such a cell.");
      }
      while (lines.size() + 1 < row.getRowNum()) {
        add(List.of());
        bytes += Line.BYTES;
      }
      List<String> cells = new ArrayList<>();
      for (Cell cell : row) {
        cells.add(text(cell).strip());
        bytes += Integer.BYTES + cells.get(cells.size() - 1).length();
      }
      while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
        cells.remove(cells.size() - 1);
      }
      add(cells);
      bytes += Line.BYTES;
      if (bytes > CHUNK) {
        reading.source().reserve(bytes);
        bytes = 0;
      }
    }
  }

  private void add(List<String> cells) {
    int number = lines.size() + 1;
    Format format = reading.format();
    Kind kind = Kind.RECORD;
    if (format.excludes(number)) {
      kind = Kind.EXCLUDED;
    } else if (cells.isEmpty()) {
      kind = Kind.EMPTY;
    } else if (format.comment != null
        && !format.comment.isEmpty()
        && cells.get(0).startsWith(format.comment)) {
      kind = Kind.COMMENT;
    }
    lines.add(new Line(number, 0, 0, cells, kind));
  }

  /** Drops the empty columns at the left, and gives all records one size, as a CSV export would. */
  private void dropMargin() {
    List<Line> records = lines.stream().filter(line -> line.kind() == Kind.RECORD).toList();
    int size = records.stream().mapToInt(Line::size).max().orElse(0);
    int margin =
        records.stream().mapToInt(line -> line.cells().indexOf(line.label())).min().orElse(0);
    reading.source().reserve((double) Integer.BYTES * size * records.size());
    lines.replaceAll(
        line ->
            line.kind() == Kind.RECORD
                ? line.with(IntStream.range(margin, size).mapToObj(line::cell).toList())
                : line);
  }

  private String text(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    }
    Object value = cell.getValue();
    if (value == null
        && cell.getType() == CellType.FORMULA
        && cell.getRawValue() == null
        && uncomputed == 0) {
      uncomputed = lines.size() + 1;
    }
    if (!(value instanceof BigDecimal number)) {
      return Objects.toString(value, "");
    }
    String date = date(cell, number.doubleValue());
    String digits = number.toString();
    return date != null
        ? date
        : reading.format().decimal == ',' ? digits.replace('.', ',') : digits;
  }

  /** A date is a number of days with a date's format. Built-in formats: ECMA-376, 18.8.30. */
  private @Nullable String date(Cell cell, double days) {
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    String code = LITERALS.matcher(Objects.toString(cell.getDataFormatString(), "")).replaceAll("");
    boolean hasDate =
        (id >= 14 && id <= 17)
            || id == 22
            || (id >= 27 && id <= 31)
            || code.matches("(?i).*([dy]|mmm).*");
    boolean hasTime =
        (id >= 18 && id <= 22) || id == 45 || id == 47 || code.matches("(?i).*[hs].*");
    boolean elapsed =
        id == 46 || Objects.toString(cell.getDataFormatString(), "").matches("(?i)\\[[hms]+\\].*");
    if (!(hasDate || hasTime) || elapsed || days < 0 || days > LAST_DAY) {
      return null;
    }
    // Excel counts a 29 February 1900, which did not exist, as day 60.
    LocalDateTime origin =
        from1904
            ? LocalDateTime.of(1904, 1, 1, 0, 0)
            : LocalDateTime.of(1899, 12, days < 60 ? 31 : 30, 0, 0);
    LocalDateTime time = origin.plus(Math.round(days * MILLISECONDS_PER_DAY), ChronoUnit.MILLIS);
    if (!hasDate && days < 1) {
      return time.format(DateTimeFormatter.ISO_LOCAL_TIME);
    }
    return hasTime || days != Math.rint(days) ? time.toString() : time.toLocalDate().toString();
  }
}
