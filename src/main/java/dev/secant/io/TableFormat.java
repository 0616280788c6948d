package dev.secant.io;

import dev.secant.io.internal.Format;
import java.io.Serializable;

/**
 * What a table's file does not make plain by itself. Whatever is not set is detected. Formats are
 * immutable, and lines count from 1.
 */
public interface TableFormat extends Serializable {
  /** The format in which everything is detected. */
  static TableFormat detected() {
    return Format.detected();
  }

  /** The encoding of a file with no byte-order mark, such as "windows-1251" or "Shift_JIS". */
  TableFormat charset(String name);

  /** The character between cells; a space stands for any run of spaces and tabs. */
  TableFormat separator(char separator);

  /** The decimal mark, a point or a comma. The other may then group thousands. */
  TableFormat decimal(char mark);

  /** The line that names the columns. What comes before it is ignored. */
  TableFormat header(int line);

  /** Says that no line names the columns, which are then C1, C2 and so on. */
  TableFormat noHeader();

  /** Lines to ignore, such as a footer. */
  TableFormat skip(int... lines);

  /** How a comment line begins, in place of #, %, ! and //. Empty means that there are none. */
  TableFormat comment(String prefix);

  /** More spellings of a missing value, such as "-999". */
  TableFormat missing(String... spellings);

  /** Columns to keep as text, whatever they hold. */
  TableFormat text(String... columns);
}
