package dev.secant.io.internal;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.InstantColumn;
import tech.tablesaw.api.TimeColumn;
import tech.tablesaw.columns.Column;

/** Columns of dates and times. One that cannot be held exactly, or is ambiguous, stays text. */
final class Dates {
  private static final String MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec ";
  private static final String DATE =
      "(?<year>\\d{4})[-/.](?<month>\\d\\d?)[-/.](?<day>\\d\\d?)"
          + "|(?<first>\\d\\d?)(?<mark>[-/. ])(?<second>\\d\\d?|[A-Za-z]{3})\\k<mark>(?<last>\\d{4})";
  private static final String TIME =
      "(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<seconds>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?"
          + "(?: ?(?<half>[AaPp])[Mm])? ?(?<zone>Z|UTC|[-+]\\d\\d(?::?\\d\\d)?)?";
  private static final Pattern TEMPORAL =
      Pattern.compile("(?=\\d)(?:(?:" + DATE + ")(?:[T ]|$))?(?:" + TIME + ")?");
  private static final Pattern ISO =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d([T ].*)?|\\d\\d:\\d\\d.*");
  private static final int NANOSECONDS_PER_MILLISECOND = 1_000_000;

  private Dates() {}

  /** Whether the cell looks like a date, a time or both. */
  static boolean isTemporal(String cell) {
    return ISO.matcher(cell).matches() || TEMPORAL.matcher(cell).matches();
  }

  /** The column, if all its cells are dates or times of one kind. Missing cells are empty. */
  static Optional<Column<?>> column(String name, List<String> cells, Reading reading) {
    Boolean chosen = reading.format().dayFirst;
    List<@Nullable Temporal> values = parse(cells, chosen == null || chosen, chosen != null);
    if (chosen == null) {
      List<@Nullable Temporal> monthFirst = parse(cells, false, false);
      if (!values.isEmpty() && !monthFirst.isEmpty() && !values.equals(monthFirst)) {
        reading.remark(
            "Column %s stays text, since the day or the month may come first. Use tableFormat().dayFirst(true) or .dayFirst(false).",
            Source.quote(name));
        return Optional.empty();
      }
      values = values.isEmpty() ? monthFirst : values;
    }
    List<Temporal> present = values.stream().filter(Objects::nonNull).toList();
    if (present.stream().anyMatch(Dates::isFinerThanMilliseconds)) {
      reading.remark(
          "Column %s stays text, since a column of times would drop its digits below a millisecond.",
          Source.quote(name));
      return Optional.empty();
    }
    if (present.stream().anyMatch(LocalDateTime.class::isInstance)) {
      // Spreadsheets leave out the time at midnight.
      values.replaceAll(value -> value instanceof LocalDate day ? day.atStartOfDay() : value);
      present = values.stream().filter(Objects::nonNull).toList();
    }
    List<?> kinds = present.stream().map(Object::getClass).distinct().toList();
    if (kinds.size() != 1) {
      return Optional.empty();
    }
    Temporal first = present.get(0);
    Column<?> column =
        first instanceof LocalDate
            ? DateColumn.create(name)
            : first instanceof LocalTime
                ? TimeColumn.create(name)
                : first instanceof Instant
                    ? InstantColumn.create(name)
                    : DateTimeColumn.create(name);
    for (Temporal value : values) {
      if (value == null) {
        column.appendMissing();
      } else {
        column.appendObj(value);
      }
    }
    return Optional.of(column);
  }

  private static boolean isFinerThanMilliseconds(Temporal value) {
    return value.isSupported(ChronoField.NANO_OF_SECOND)
        && value.get(ChronoField.NANO_OF_SECOND) % NANOSECONDS_PER_MILLISECOND != 0;
  }

  /** The values, or none at all if a cell is no valid date or time. */
  private static List<@Nullable Temporal> parse(
      List<String> cells, boolean dayFirst, boolean chosen) {
    List<@Nullable Temporal> values = new ArrayList<>();
    try {
      for (String cell : cells) {
        Matcher parts = TEMPORAL.matcher(cell);
        if (!cell.isEmpty() && !parts.matches()) {
          return List.of();
        }
        // Dates with points have the day first wherever they are written.
        values.add(
            cell.isEmpty()
                ? null
                : value(parts, dayFirst || (!chosen && ".".equals(parts.group("mark")))));
      }
      return values;
    } catch (DateTimeException invalid) {
      return List.of();
    }
  }

  private static Temporal value(Matcher parts, boolean dayFirst) {
    String zone = parts.group("zone");
    if (parts.group("year") == null && parts.group("last") == null) {
      if (zone != null
          || (parts.group("hour").length() == 1
              && parts.group("seconds") == null
              && parts.group("half") == null)) {
        throw new DateTimeException("A ratio such as 1:10, or a zone without a date");
      }
      return time(parts);
    }
    LocalDate date = date(parts, dayFirst);
    if (parts.group("hour") == null) {
      return date;
    }
    LocalDateTime local = date.atTime(time(parts));
    return zone == null ? local : local.toInstant(ZoneOffset.of(zone.replace("UTC", "Z")));
  }

  private static LocalDate date(Matcher parts, boolean dayFirst) {
    if (parts.group("year") != null) {
      return LocalDate.of(number(parts, "year"), number(parts, "month"), number(parts, "day"));
    }
    int year = number(parts, "last");
    int first = number(parts, "first");
    String second = parts.group("second");
    if (Character.isLetter(second.charAt(0))) {
      int at = MONTHS.indexOf(second.toLowerCase(Locale.ROOT));
      return LocalDate.of(year, at < 0 ? 0 : at / 4 + 1, first);
    }
    int other = Integer.parseInt(second);
    return dayFirst ? LocalDate.of(year, other, first) : LocalDate.of(year, first, other);
  }

  private static LocalTime time(Matcher parts) {
    int hour = number(parts, "hour");
    String half = parts.group("half");
    if (half != null) {
      hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    }
    String fraction = Objects.requireNonNullElse(parts.group("fraction"), "") + "000000000";
    return LocalTime.of(
        hour,
        number(parts, "minute"),
        number(parts, "seconds"),
        Integer.parseInt(fraction.substring(0, 9)));
  }

  private static int number(Matcher parts, String group) {
    return Integer.parseInt(Objects.requireNonNullElse(parts.group(group), "0"));
  }
}
