package dev.secant.io.internal;

import java.io.Serializable;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The options of one reading of a table; a new one detects everything. Fields are written only
 * inside {@link #with}.
 */
public final class Format implements Serializable {
  public static final char DETECT = 0;
  public static final int NO_HEADER = -1;
  private static final long serialVersionUID = 1;

  public @Nullable String charset;
  public @Nullable String comment;
  public char separator = DETECT;
  public char decimal = DETECT;

  /** A line, or {@link #NO_HEADER}, or 0 to detect it. */
  public int header;

  public int lastLine = Integer.MAX_VALUE;
  public @Nullable Boolean dayFirst;
  public @Nullable String sheet;

  public final Set<Integer> kept = new TreeSet<>();
  public final Set<Integer> skipped = new TreeSet<>();
  public final Set<String> missing = new TreeSet<>();
  public final Set<String> text = new TreeSet<>();

  /** For packaged tables: every record is a row, and numbers mixed with words are text. */
  boolean verbatim;

  /** Whether an option excludes this line. */
  boolean excludes(int line) {
    return skipped.contains(line) || line < header || line > lastLine;
  }

  /** A copy with a change. */
  public Format with(Consumer<Format> change) {
    Format copy = new Format();
    copy.charset = charset;
    copy.comment = comment;
    copy.separator = separator;
    copy.decimal = decimal;
    copy.header = header;
    copy.verbatim = verbatim;
    copy.lastLine = lastLine;
    copy.dayFirst = dayFirst;
    copy.sheet = sheet;
    copy.kept.addAll(kept);
    copy.skipped.addAll(skipped);
    copy.missing.addAll(missing);
    copy.text.addAll(text);
    change.accept(copy);
    return copy;
  }
}
