package dev.secant.io.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.io.TableFormat;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

class TableFilesTest {
  private static final TableFormat DETECTED = TableFormat.detected();

  @TempDir Path folder;

  private Table read(byte[] bytes, TableFormat format) throws IOException {
    return format.read(Files.write(folder.resolve("data.csv"), bytes));
  }

  private Table read(String text) throws IOException {
    return read(text.getBytes(UTF_8), DETECTED);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Time (s),y\n0,5.5\n1,-0.25\n2,1200\n",
        "Time (s),y\r\n0,5.5\r\n1,-0.25\r2,1200",
        "Time (s);y\n0;5,5\n1;-0,25\n2;1200\n",
        "Time (s);y\n0;5,5\n1;-0,25\n2;1.200,0\n",
        "Time (s)\ty\n0\t5,5\n1\t-0,25\n2\t1200\n",
        "Time (s)\ty\n0\t\t5.5\n1\t\t-0.25\n2\t\t1200\n",
        "\"Time (s)\",\"y\"\n\"0\",\"5,5\"\n\"1\",\"-0,25\"\n\"2\",\"1200\"\n",
        "Time (s),y\n0,5.5\n1,−0.25\n2,\"1,200\"\n",
        "Time (s)      y\n       0    5.5\n       1  -0.25\n       2   1200\n",
        "Time (s) y\n0 5,5\n1 -0,25\n2 1200\n",
        "Time (s)   y\n--------  ---\n0 5.5 # first\n1 -0.25\n2 1200\n",
        "# Time (s) y\n0 0.55D+01\n1 -2.5d-1\n2 0.12+004\n",
        "Decay of sample 7\n\nTime (s),y\n0,5.5\n1,-0.25\n2,1200\n",
        "Decay of sample 7\nTime (s) y\n0 5.5\n1 -0.25\n2 1200\n",
        "Decay, measured in 2020\nTime (s),y\n0,5.5\n1,-0.25\n2,1200\n",
        "Decay;\n;\nTime (s);y\n0;5,5\n1;-0,25\n2;1200\n;\n",
        "Operator,Kim\nTemperature,20\n\nTime (s),y\n0,5.5\n1,-0.25\n2,1200\n",
        "# a \"remark\n Time (s) , y ,\n\n0 , 5.5,\n% more\n1,-0.25 ,\n  \n2,1.2e3,\n",
        "Time (s),y\n[s],[mV]\n0,5.5\n1,-0.25\n2,1200\n",
        "sep=;\nTime (s);y\n0;5.5\n1;-0.25\n2;1200\n",
        "| Time (s) | y |\n|---|---|\n| 0 | 5.5 |\n| 1 | -0.25 |\n| 2 | 1200 |\n",
        "Model: y = b1*x\n 2 Parameters (b1, b2)\n b1 = 500 250\nSum: 1.2\n\nData:  Time (s)  y\n 0 5.5E0\n 1 -.25E0\n 2 1200E0\n"
      })
  void everySpellingGivesTheSameTable(String text) throws IOException {
    Table table = read(text);
    assertEquals(List.of("Time (s)", "y"), table.columnNames());
    assertArrayEquals(new double[] {0, 1, 2}, table.doubleColumn(0).asDoubleArray());
    assertArrayEquals(new double[] {5.5, -0.25, 1200}, table.doubleColumn(1).asDoubleArray());
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "windows-1252"})
  void encodingsAreDetected(String name) throws IOException {
    for (String mark :
        name.startsWith("UTF-32")
            ? List.of("\ufeff")
            : name.startsWith("UTF") ? List.of("", "\ufeff") : List.of("")) {
      Table table =
          read((mark + "Größe (µm),T (°C)\n1,2\n").getBytes(Charset.forName(name)), DETECTED);
      assertEquals(List.of("Größe (µm)", "T (°C)"), table.columnNames());
    }
  }

  @Test
  void anotherCodePageIsAskedFor() throws IOException {
    byte[] bytes = "t,имя\n1,Москва\n".getBytes(Charset.forName("windows-1251"));
    String message =
        assertThrows(IllegalArgumentException.class, () -> read(bytes, DETECTED)).getMessage();
    assertTrue(message.contains("line 1") && message.contains("charset("), message);
    assertEquals("Москва", read(bytes, DETECTED.charset("windows-1251")).getString(0, "имя"));
  }

  static Stream<Arguments> ambiguities() {
    return Stream.of(
        Arguments.of("t\ty\n0\t1,250\n", 2, "decimal(',')", DETECTED.decimal(','), 1.25),
        Arguments.of("t;y\n0,5;1.250\n", 2, "decimal(',')", DETECTED.decimal(','), 1250),
        Arguments.of("y\n1,5\n2,5\n", 2, "decimal(',')", DETECTED.decimal(','), 2.5),
        Arguments.of(
            "t,y\n0,1\n1,oops\n2,3\n", 3, "missing(\"oops\")", DETECTED.missing("oops"), 3),
        Arguments.of(
            "t,y\n0,oops\n1,2\n2,3\n", 2, "missing(\"oops\")", DETECTED.missing("oops"), 3),
        Arguments.of("t,y\n0,1\n1,2\n3,4,5\n", 4, "skip(4)", DETECTED.skip(4), 2),
        Arguments.of("t y\n0 1\n1\n2 3\n", 3, "skip(3)", DETECTED.skip(3), 3),
        Arguments.of("a,1\nb,2\n", 1, "noHeader()", DETECTED.noHeader(), 2),
        Arguments.of("one,two\nt,y\n0,1\n", 2, "header(2)", DETECTED.header(2), 1),
        Arguments.of("id,y\na,1\n#2,7\n", 3, "comment(\"\")", DETECTED.comment(""), 7),
        Arguments.of("id,y\n#1,1\n#2,7\n", 2, "comment(\"\")", DETECTED.comment(""), 7),
        Arguments.of("id,y\na,1\n\"b,2\n", 3, "skip(3)", DETECTED.skip(3), 1));
  }

  @ParameterizedTest
  @MethodSource("ambiguities")
  void anAmbiguityNamesItsLineAndTheOptionThatSettlesIt(
      String text, int line, String option, TableFormat format, double last) throws IOException {
    String message = assertThrows(IllegalArgumentException.class, () -> read(text)).getMessage();
    assertTrue(message.contains("line " + line + ":") && message.contains(option), message);
    Table table = read(text.getBytes(UTF_8), format);
    assertEquals(last, table.doubleColumn(table.columnCount() - 1).getDouble(table.rowCount() - 1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "t,y,z\n0,,1\n1,NA,2\n2,7,3\n",
        "t;y;z\n0;-;1\n1;#N/A;2\n2;7;3\n",
        "t   y   z\n0       1\n1  nan  2\n2   7   3\n"
      })
  void missingValuesAreNaN(String text) throws IOException {
    assertArrayEquals(
        new double[] {Double.NaN, Double.NaN, 7}, read(text).doubleColumn("y").asDoubleArray());
  }

  @Test
  void numbersAreNeverNarrowed() throws IOException {
    Table table = read("a,b,id\n0.1,1,9007199254740993\n16777217,2,1\n");
    assertArrayEquals(new double[] {0.1, 16777217}, table.doubleColumn("a").asDoubleArray());
    assertEquals(2, table.doubleColumn("b").getDouble(1));
    assertEquals(9007199254740993L, table.longColumn("id").getLong(0));
  }

  @Test
  void columnsWithoutNamesOrWithTheSameNameGetOne() throws IOException {
    assertEquals(List.of("C1", "C2"), read("1 2\n3 4\n").columnNames());
    assertEquals(List.of("t", "T (2)"), read("t,T\n3,4\n").columnNames());
    assertEquals(List.of("t", "y"), read("t,y\n").columnNames());
    assertEquals(List.of("Time (s)"), read("Time (s)\n1.5\n2\n").columnNames());
  }

  @Test
  void unitsUnderOnlyTheFirstNameAreDropped() throws IOException {
    Table table = read("t,y,z\ns,,\n0,1,2\n3,4,5\n");
    assertEquals(List.of("t", "y", "z"), table.columnNames());
    assertArrayEquals(new double[] {0, 3}, table.doubleColumn("t").asDoubleArray());
  }

  @Test
  void tabsInsideQuotesSeparateNothing() throws IOException {
    Table table = read("a,b\nx,y\nx,y\n\"p\tq\",r\n\"p\t\tq\",r\n");
    assertEquals("p\t\tq", table.getString(3, "a"));
  }

  @Test
  void whatIsNoTableIsRefused() {
    assertThrows(IllegalArgumentException.class, () -> read(""));
    assertThrows(IllegalArgumentException.class, () -> read("PK\3\4 and so on"));
    assertThrows(
        IllegalArgumentException.class, () -> TableFiles.read(folder.resolve("absent.csv")));
  }

  @Test
  void otherKindsOfFileAreToldApart() {
    Map.of(
            "%%MatrixMarket matrix array real general\n1 1\n4\n",
            "readMatrix", "NUMPY\1\0v\0{\n", "binary")
        .forEach(
            (text, words) -> {
              String message =
                  assertThrows(IllegalArgumentException.class, () -> read(text)).getMessage();
              assertTrue(message.contains(words), message);
            });
  }

  @Test
  void aNumberThatMarksGapsIsMissingInAnySpelling() throws IOException {
    byte[] bytes = "t;y\n0;-999,00\n1;-999\n2;-9,99E2\n3;-99,9\n4;7,5\n".getBytes(UTF_8);
    assertArrayEquals(
        new double[] {Double.NaN, Double.NaN, Double.NaN, Double.NaN, 7.5},
        read(bytes, DETECTED.missing("-999", "-99.9")).doubleColumn("y").asDoubleArray());
  }

  @Test
  void aFormatShowsItsOptionsAndRefusesLinesThatAreNotThere() {
    assertEquals(
        "tableFormat().decimal(',').missing(\"-999\").skip(3, 4).noHeader()",
        DETECTED.decimal(',').missing("-999").skip(3, 4).noHeader().toString());
    assertThrows(IllegalArgumentException.class, () -> DETECTED.skip(0));
    byte[] bytes = "t,y\n0,1\n".getBytes(UTF_8);
    String message =
        assertThrows(IllegalArgumentException.class, () -> read(bytes, DETECTED.header(9)))
            .getMessage();
    assertTrue(message.contains("line 9"), message);
  }
}
