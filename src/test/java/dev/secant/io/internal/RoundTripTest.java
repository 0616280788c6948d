package dev.secant.io.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

class RoundTripTest {
  private static final List<String> PIECES =
      List.of(
          "",
          "a",
          "s",
          "=",
          "-",
          "+",
          "@",
          "'",
          "\"",
          ",",
          ";",
          "\t",
          "\n",
          "\r",
          " ",
          "#",
          "%",
          "|",
          "1",
          "2.5",
          "NA",
          "true",
          "é",
          "---",
          "2020-01-02",
          "two words",
          "(m)");
  private static final double[] EDGES = {
    Double.NaN,
    -0.0,
    Double.MIN_VALUE,
    Double.MAX_VALUE,
    Double.NEGATIVE_INFINITY,
    Double.POSITIVE_INFINITY,
    3,
    1e17
  };

  private static String text(Random random) {
    return String.join(
        "", random.ints(random.nextInt(4), 0, PIECES.size()).mapToObj(PIECES::get).toList());
  }

  private static Column<?> column(Random random, String name, int rows) {
    IntStream indices = IntStream.range(0, rows);
    return switch (random.nextInt(6)) {
      case 0, 1 -> StringColumn.create(name, indices.mapToObj(i -> text(random)).toList());
      case 2 -> BooleanColumn.create(name, indices.mapToObj(i -> random.nextBoolean()).toList());
      case 3 -> DateColumn.create(name, indices.mapToObj(LocalDate::ofEpochDay).toList());
      default ->
          DoubleColumn.create(
              name,
              indices.mapToDouble(
                  i ->
                      random.nextBoolean()
                          ? EDGES[random.nextInt(EDGES.length)]
                          : Double.longBitsToDouble(random.nextLong())));
    };
  }

  /** A column with no value at all has no type to recognise, so missing is compared as such. */
  private static List<Object> values(Column<?> column) {
    return IntStream.range(0, column.size())
        .<Object>mapToObj(i -> column.isMissing(i) ? "missing value" : column.get(i))
        .toList();
  }

  @Property(seed = "1", tries = 600)
  void everyTableComesBackExactly(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    int rows = 1 + random.nextInt(5);
    Table table = Table.create("");
    for (int j = random.nextInt(4); j >= 0; j--) {
      table.addColumns(column(random, (text(random) + j).strip(), rows));
    }
    Path file = Files.createTempFile("table", ".csv");
    try {
      TableFiles.write(table, file);
      Table back = TableFiles.read(file);
      assertEquals(table.columnNames(), back.columnNames(), Files.readString(file));
      for (Column<?> column : table.columns()) {
        assertEquals(values(column), values(back.column(column.name())), Files.readString(file));
      }
    } catch (IllegalArgumentException e) {
      throw new AssertionError(Files.readString(file), e);
    } finally {
      Files.delete(file);
    }
  }

  @Property(seed = "2")
  void noTextBeginsLikeAFormula(@ForAll long seed) {
    String cell = CsvCells.text(text(new Random(seed)));
    assertFalse(cell.matches("(?s)\"?[-=+@\t\r].*"), cell);
  }

  @Test
  void aFailedWriteLeavesTheOldFileAndNothingElse(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("kept.csv"), "old");
    assertThrows(
        UncheckedIOException.class,
        () ->
            AtomicFiles.write(
                file,
                out -> {
                  out.write(new byte[100_000]);
                  throw new IOException("disk full");
                }));
    assertEquals("old", Files.readString(file));
    try (Stream<Path> files = Files.list(folder)) {
      assertEquals(List.of(file), files.toList());
    }
  }

  @Test
  void theNextWriteRemovesTheDraftOfAKilledOneButNoDraftInUse(@TempDir Path folder)
      throws IOException {
    Files.writeString(folder.resolve(".secant-" + new UUID(1, 2) + ".tmp"), "half");
    Files.writeString(folder.resolve(".foreign.tmp"), "kept");
    AtomicFiles.write(
        folder.resolve("outer"), out -> AtomicFiles.write(folder.resolve("inner"), new byte[1]));
    try (Stream<Path> files = Files.list(folder)) {
      assertEquals(
          List.of(".foreign.tmp", "inner", "outer"),
          files.map(file -> file.getFileName().toString()).sorted().toList());
    }
  }

  @Test
  void anInterruptedThreadCanStillWrite(@TempDir Path folder) throws IOException {
    Thread.currentThread().interrupt();
    AtomicFiles.write(folder.resolve("new/state"), new byte[] {'a'});
    assertEquals(true, Thread.interrupted());
    assertEquals("a", Files.readString(folder.resolve("new/state")));
  }
}
