package dev.secant.io.internal;

import dev.secant.io.TableFormat;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The settings behind a {@link TableFormat}, as the readers see them. */
public final class Format implements TableFormat {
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

  private Format() {}

  /** The format in which everything is detected. */
  public static Format detected() {
    return new Format();
  }

  @Override
  public Format charset(String name) {
    try {
      Charset chosen = Charset.forName(name);
      return with(format -> format.charset = chosen.name());
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "Java knows no encoding \"" + name + "\". Names look like \"windows-1251\" or \"GBK\".",
          e);
    }
  }

  @Override
  public Format separator(char separator) {
    require("\"\r\n\0".indexOf(separator) < 0, "A quote or a line end cannot separate cells.");
    return with(format -> format.separator = separator);
  }

  @Override
  public Format decimal(char mark) {
    require(mark == '.' || mark == ',', "The decimal mark is '.' or ',', not '" + mark + "'.");
    return with(format -> format.decimal = mark);
  }

  @Override
  public Format header(int line) {
    require(line >= 1, "Lines count from 1. For a file without names, use noHeader().");
    return with(format -> format.header = line);
  }

  @Override
  public Format noHeader() {
    return with(format -> format.header = NO_HEADER);
  }

  @Override
  public Format skip(int... lines) {
    return with(format -> Arrays.stream(lines).forEach(format.skipped::add));
  }

  @Override
  public Format comment(String prefix) {
    return with(format -> format.comment = prefix);
  }

  @Override
  public Format missing(String... spellings) {
    return with(format -> format.missing.addAll(List.of(spellings)));
  }

  @Override
  public Format text(String... columns) {
    return with(format -> format.text.addAll(List.of(columns)));
  }

  /** A copy with one change. The fields are never written once it is handed out. */
  Format with(Consumer<Format> change) {
    Format copy = new Format();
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
