package dev.secant.papers.internal;

import dev.secant.io.internal.TableFiles;
import java.util.List;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/**
 * Reads the printed tables of one paper, which are packaged as table1.csv and so on.
 *
 * @param owner the class beside which the files lie
 * @param citation the authors and the year
 * @param numbers the numbers of the tables, in order
 */
public record PublishedTables(Class<?> owner, String citation, List<String> numbers) {
  /** The tables with the numbers from {@code first} to {@code last}. */
  public static PublishedTables numbered(Class<?> owner, String citation, int first, int last) {
    return new PublishedTables(
        owner, citation, IntStream.rangeClosed(first, last).mapToObj(Integer::toString).toList());
  }

  /** The table of a number, which has a file of its own. */
  public Table table(Object number) {
    require(number);
    return titled(number, file(number));
  }

  /** The content of a file, with some columns kept as they are printed. */
  public Table file(Object number, String... textColumns) {
    return TableFiles.resource(owner, "table" + number + ".csv", textColumns);
  }

  /** Names a table after its source. */
  public Table titled(Object number, Table table) {
    return table.setName("Table " + number + " of " + citation + ", as published");
  }

  /** Throws unless the paper has a table of results with this number. */
  public void require(Object number) {
    if (!numbers.contains(number.toString())) {
      throw new IllegalArgumentException(
          "There is no Table "
              + number
              + " of results; the paper has "
              + String.join(", ", numbers)
              + ".");
    }
  }
}
