package dev.secant.io.internal;

import dev.secant.io.internal.FileTable.Reason;
import dev.secant.io.internal.FileTable.Skipped;
import dev.secant.io.internal.HeaderSearch.Start;
import dev.secant.io.internal.Line.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes every line of a file a row, the header, or a skipped line with a reason. The skipped lines
 * are computed last, as all that is neither a row nor the header, so no line can go unreported.
 */
final class Layout {
  /** The line of names, if there is one, the rows, and all other lines. */
  record Parts(@Nullable Line header, List<Line> rows, List<Skipped> skipped) {}

  private final Reading reading;
  private final Format format;
  private final List<Line> all;
  private final List<Line> records;
  private final Shape shape;
  private final Map<Integer, Reason> reasons = new HashMap<>();

  Layout(Reading reading, List<Line> all) {
    this.reading = reading;
    this.all = all;
    format = reading.format();
    records = new ArrayList<>(all.stream().filter(line -> line.kind() == Kind.RECORD).toList());
    if (format.header > 0 && (records.isEmpty() || records.get(0).number() != format.header)) {
      throw reading
          .source()
          .fault(
              format.header,
              "the line given as the header is empty or absent. Lines count from 1.");
    }
    if (records.isEmpty()) {
      throw reading.source().fault(1, "the file holds no table: it is empty, or all comments.");
    }
    shape = reading.spaced() ? Alignment.joinLabels(reading, records) : new Shape(records, format);
  }

  Parts parts() {
    Start start =
        format.header == Format.NO_HEADER
            ? new Start(null, 0)
            : format.header > 0
                ? new Start(records.get(0), 1)
                : new HeaderSearch(reading, all, records, shape).find();
    Line header = start.header();
    List<Line> rows = new ArrayList<>(records.subList(start.firstRow(), records.size()));
    refuseRowsInComments(header, rows);
    if (shape.numericColumns() > 0 && !format.verbatim) {
      markUnits(header, rows);
      markFooter(rows);
      rows.removeIf(row -> isSkipped(row, header));
    }
    remarkOnLineBreaks(rows);
    if (header == null && rows.isEmpty()) {
      throw reading.fault(records.get(0), "the file holds no rows.");
    }
    return Alignment.align(reading, new Parts(header, rows, skipped(header, rows)), shape.size());
  }

  private void markUnits(@Nullable Line header, List<Line> rows) {
    for (int i = 0; header != null && i < rows.size() - 1; i++) {
      Line line = rows.get(i);
      boolean dimensionless =
          i == 0 && line.filled() > 1 && line.cells().stream().allMatch(cell -> cell.matches("-?"));
      boolean units = dimensionless || (shape.words(line) > 0 && Spellings.areUnits(line.cells()));
      if (!units && !(i > 0 && shape.isText(line) && !shape.hasLabel(line))) {
        return;
      }
      reasons.put(line.number(), Reason.UNITS);
    }
  }

  /** Marks the notes at the end, and above them a block of statistics with a sum or a mean. */
  private void markFooter(List<Line> rows) {
    int end = rows.size();
    while (end > 1 && isNote(rows.get(end - 1), rows.get(end - 2))) {
      reasons.put(rows.get(--end).number(), Reason.BELOW);
    }
    int first = end;
    while (first > 0 && Spellings.isStatistic(rows.get(first - 1).label())) {
      first--;
    }
    List<Line> block = rows.subList(first, end);
    if (first > 1
        && block.stream().anyMatch(row -> Spellings.isSumOrMean(row.label()))
        && rows.subList(0, first).stream()
            .noneMatch(
                row -> Spellings.isStatistic(row.label()) && !Spellings.isTotal(row.label()))) {
      block.forEach(row -> reasons.put(row.number(), Reason.SUMMARY));
    }
  }

  private boolean isNote(Line line, Line before) {
    if (reading.spaced()) {
      return shape.words(line) > shape.numbers(line) - (line.size() > shape.size() ? 1 : 0)
          && shape.words(line) > 0
          && (shape.beginsWithNumber()
              ? shape.isWord(line.cell(0))
              : line.size() != shape.size()
                  && shape.numbers(line) == 0
                  && !Spellings.isNumber(line.cell(line.size() - 1)));
    }
    if (shape.numbers(line) > 0 || !shape.isWord(line.label()) || Dates.isTemporal(line.label())) {
      return false;
    }
    boolean apart = line.number() > before.number() + 1;
    boolean prose = line.label().contains(":") || line.label().split(" ", -1).length > 2;
    return shape.beginsWithNumber() && shape.isWord(line.cell(0))
        ? shape.width() > 1 || prose
        : (line.size() < shape.width() && (prose || apart))
            || (apart && prose && line.filled() == 1);
  }

  private boolean isSkipped(Line row, @Nullable Line header) {
    if (header != null && row.hasSameCells(header) && shape.words(row) > 0) {
      reasons.put(row.number(), Reason.REPEATED);
    } else if (Spellings.isTotal(row.label())) {
      reasons.put(row.number(), Reason.SUMMARY);
    }
    return reasons.containsKey(row.number()) && !format.kept.contains(row.number());
  }

  /** A label such as #7 at the start of a row must not make the row a comment. */
  private void refuseRowsInComments(@Nullable Line header, List<Line> rows) {
    if (format.comment != null || header == null || shape.beginsWithNumber()) {
      return;
    }
    List<Line> doubtful =
        all.stream()
            .filter(line -> line.kind() == Kind.COMMENT && line.number() > header.number())
            .filter(line -> line.width() == shape.size() || !reading.spaced())
            .filter(line -> rows.isEmpty() ? line.hasNumber() : shape.isData(line))
            .toList();
    if (!doubtful.isEmpty()) {
      throw reading.fault(
          doubtful.get(0),
          "this may be a comment or a row.",
          f -> f.comment(""),
          f -> f.comment(doubtful.get(0).in(reading.text()).strip().substring(0, 1)),
          f -> f.skip(doubtful.get(0).number()));
    }
  }

  /** Two stray quotes, such as ditto marks, join the lines between them into one cell. */
  private void remarkOnLineBreaks(List<Line> rows) {
    rows.stream()
        .filter(
            row -> (row.contains('\n') || row.contains('\r')) && row.contains(reading.separator()))
        .findFirst()
        .ifPresent(
            row ->
                reading.remark(
                    "The row at line %s spans several lines, since a quoted cell holds a line break.",
                    row.number()));
  }

  private List<Skipped> skipped(@Nullable Line header, List<Line> rows) {
    List<Skipped> skipped = new ArrayList<>();
    int next = 0;
    for (Line line : all) {
      if (next < rows.size() && rows.get(next).number() == line.number()) {
        next++;
      } else if (header == null || header.number() != line.number()) {
        Reason reason =
            switch (line.kind()) {
              case RECORD -> reasons.getOrDefault(line.number(), Reason.ABOVE);
              case COMMENT -> Reason.COMMENT;
              case EMPTY -> next > 0 && next < rows.size() ? Reason.GAP : Reason.EMPTY;
              case RULE -> next > 0 && next < rows.size() ? Reason.GAP : Reason.RULE;
              case EXCLUDED -> Reason.EXCLUDED;
            };
        int number = line.number();
        String text = line.in(reading.text());
        for (String part :
            reading.text().isEmpty() ? new String[] {text} : text.split("\r\n|\r|\n", -1)) {
          skipped.add(new Skipped(number++, reason, part));
        }
      }
    }
    return skipped;
  }
}
