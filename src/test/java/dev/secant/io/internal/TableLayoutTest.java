package dev.secant.io.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.io.TableFormat;
import dev.secant.view.internal.card.TableCard;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Every line is a row, the header, or a skipped line that the user is shown. */
class TableLayoutTest {
  private static final Pattern CALL = Pattern.compile("\\.(\\w+)\\(((?:\"[^\"]*\"|'.'|[^)])*)\\)");

  @TempDir Path folder;
  private final PrintStream err = System.err;
  private final ByteArrayOutputStream shown = new ByteArrayOutputStream();

  @BeforeEach
  void listen() {
    System.setErr(new PrintStream(shown, true, StandardCharsets.UTF_8));
  }

  @AfterEach
  void stopListening() {
    System.setErr(err);
  }

  private String shown() {
    return shown.toString(StandardCharsets.UTF_8);
  }

  private Table read(String text, TableFormat format) throws IOException {
    shown.reset();
    return format.read(Files.writeString(folder.resolve("data.txt"), text));
  }

  private Table read(String text) throws IOException {
    return read(text, TableFormat.detected());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "site        y     area\nNorth bay   5.1   784\nHarbour     3     125\nRidge       1.9   401\n",
        "site        y     area\nHarbour     5.1   784\nNorth bay   3     125\nSouth bay   1.9   401\n",
        "sample,t,y\na,1,5.1\nb,2,3\nc,3,1.9\nTotal,6,10\n",
        "t,y\n0,5.1\n1,3\nSubtotal,8.1\n2,1.9\nGrand Total,10\n",
        "id;y\na;5,1\nb;3\nc;1,9\n;\nMean;3,3\nSD;1,6\n",
        ",y,wall\n,W/m2,Deg C\n,Avg,Avg\n2024-01-05 10:00:00,5.1,16.5\n2024-01-05 10:05:00,3,16\n2024-01-05 10:10:00,1.9,16\n",
        "\"TOA5\",\"Mast\",\"CR1000\",\"1234\",\"Std.32\"\n\"TIMESTAMP\",\"RECORD\",\"y\"\n\"TS\",\"RN\",\"Volts\"\n\"\",\"\",\"Min\"\n\"2024-01-05 10:00:00\",0,5.1\n\"2024-01-05 10:05:00\",1,3\n\"2024-01-05 10:10:00\",2,1.9\n",
        "Elapsed time,y\nsec,volts\n0,5.1\n1,3\n2,1.9\n",
        "wavelength,y\nnm,a.u.\n400,5.1\n410,3\n420,1.9\n",
        "t,y\n-,-\n0,5.1\n1,3\n2,1.9\n",
        "t y\n0 5.1\n1 3\n2 1.9\nTotal 3 10\n",
        "id,y\na,5.1\nb,3\nc,1.9\nTotal (all),10\n",
        "time y\ns V\n0 5.1\n1 3\n2 1.9\n",
        "time,x,y\nUTC,degrees_north,1\n2024-01-05T10:00:00Z,1,5.1\n2024-01-05T11:00:00Z,2,3\n2024-01-05T12:00:00Z,3,1.9\n",
        "# t y\n0.0\t5.1\n1.0\t3.0\n2.0\t1.9\n",
        "# t,y\n0.0 5.1\n1.0 3.0\n2.0 1.9\n",
        "# t y\n0.0,5.1\n1.0,3.0\n2.0,1.9\n",
        "#YY  MM y\n#yr  mo m/s\n2024 01 5.1\n2024 02 3\n2024 03 1.9\n",
        "\"t\" \"y\"\n\"1\" 0 5.1\n\"2\" 1 3\n\"3\" 2 1.9\n",
        "\"y\"\n\"1\" 5.1\n\"2\" 3\n\"3\" 1.9\n",
        "\"t\",\"y\"\n\"a\",0,5.1\n\"b\",1,3\n\"c\",2,1.9\n",
        "\"\";\"t\";\"y\"\n\"1\";0;5,1\n\"2\";1;3\n\"3\";2;1,9\n",
        "t\ty\ngeneA\t0\t5.1\ngeneB\t1\t3\ngeneC\t2\t1.9\n",
        "   t    y\n0  7  5.1\n1  8  3.0\n2  9  1.9\n",
        "time y\n2024-01-05 10:00 5.1\n2024-01-05 10:05 3\n2024-01-05 10:10 1.9\n",
        "; made by the logger\n; t y\n0 5.1\n1 3\n2 1.9\n",
        "; made by the logger\nt,y\n0,5.1\n; paused\n1,3\n2,1.9\n",
        "; made by the logger\nt;y\n0;5,1\n1;3\n2;1,9\n",
        "3\nt,y\n0,5.1\n1,3\n2,1.9\n",
        "3 2\nt y\n0 5.1\n1 3\n2 1.9\n",
        "6,1001\nKim\n2024,1,5\n1\nt,y\n0,5.1\n1,3\n2,1.9\n",
        "lat,lon,height\n52.5,13.4,38\n\nt,y\n0,5.1\n1,3\n2,1.9\n",
        "-BEGIN HEADER-\nDates: 01/01/2020 through 01/03/2020\nElevation = 12.5 meters\n-END HEADER-\nYEAR,DOY,y\n2020,1,5.1\n2020,2,3\n2020,3,1.9\n",
        "Land-Ocean: Global Means\nYear,y,Feb\n2017,5.1,.9\n2018,3,.8\n2019,1.9,***\n",
        "Year   y    Feb\n2017  5.1    9\n2018    3    8\n\nYear   y    Feb\n2019  1.9  ****\n\nDivide by 100 to get degrees.\n",
        "t,y\n0,5.1\n1,3\n2,1.9\nSource: lab\nPrinted on Monday\nAll rights reserved\n",
        "t,y\n0,510%\n1,300%\n2,190 %\n"
      })
  void ordinaryFilesGiveTheirColumn(String text) throws IOException {
    Table table = read(text);
    assertTrue(table.containsColumn("y"), table.columnNames() + shown());
    assertArrayEquals(new double[] {5.1, 3, 1.9}, table.doubleColumn("y").asDoubleArray());
    assertEquals(text.lines().count(), 4 + FileTable.skippedLines(table).rowCount());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "t;y\n0;1.200.000\n1;13.450\n",
        "t;y\n0;1 200 000,0\n1;13 450\n",
        "t,y\n0,1 200 000\n1,13 450\n",
        "t;y\n0;1’200’000.0\n1;13'450\n",
        "t,y\n0,\"12,00,000\"\n1,\"13,450\"\n",
        "t\ty\n0\t1,200,000\n1\t13,450\n"
      })
  void thousandsMayBeGrouped(String text) throws IOException {
    assertArrayEquals(new double[] {1200000, 13450}, read(text).doubleColumn("y").asDoubleArray());
  }

  @Test
  void datesAreReadOnlyWhereTheyAreUnambiguousAndExact() throws IOException {
    for (String day :
        List.of("13.03.2024", "2024/03/13", "3/13/2024", "13/3/2024", "13-Mar-2024")) {
      assertEquals(LocalDate.of(2024, 3, 13), read("d;y\n" + day + ";1\n").column(0).get(0));
    }
    assertEquals(LocalDate.of(2024, 3, 1), read("d;y\n01.03.2024;1\n").column(0).get(0));
    assertEquals(
        LocalDateTime.of(2024, 3, 13, 0, 5), read("d,y\n3/13/2024 12:05 AM,1\n").column(0).get(0));
    assertEquals(
        Instant.parse("2024-03-13T09:00:00.125Z"),
        read("d,y\n2024-03-13 10:00:00.125000+01:00,1\n").column(0).get(0));
    assertEquals("01/02/2024", read("d,y\n01/02/2024,1\n").column(0).get(0));
    assertTrue(shown().contains("dayFirst"), shown());
    assertEquals(
        LocalDate.of(2024, 2, 1),
        read("d,y\n01/02/2024,1\n", TableFormat.detected().dayFirst(true)).column(0).get(0));
    for (String time :
        List.of("2024-03-13 10:00:00.000250", "2024-03-13T10:00:00.000000001Z", "10:00:00.1234")) {
      assertEquals(time, read("d,y\n" + time + ",1\n").column(0).get(0));
      assertTrue(shown().contains("millisecond"), shown());
    }
  }

  @Test
  void skippedLinesAreShownInScriptsAndOnTheCard() throws IOException {
    String text = "Yields\nid,y\na,1\nb,2\nTotal,3\n";
    Table table = read(text);
    for (String output : List.of(shown(), TableCard.of(table).text())) {
      assertTrue(output.contains("line 1 (above the table): \"Yields\""), output);
      assertTrue(output.contains("line 5 (summary of other rows): \"Total,3\""), output);
    }
    assertEquals(3, read(text, TableFormat.detected().keep(5)).rowCount());
    assertEquals(List.of("C1", "0", "1"), read(",0,1\n0,0.5,5.1\n1,1.5,3\n\n").columnNames());
    assertEquals("", shown());
  }

  @Test
  void rowsWithGapsOrSumsStayRows() throws IOException {
    assertEquals(3, read("y\n1\n\"\"\n3\n").rowCount());
    assertEquals(3, read("name,y\na,1\nb,2\nNew York\n").rowCount());
    assertEquals(4, read("id,y\na,5.1\nb,3\nc,1.9\n,10\n").rowCount());
    assertTrue(shown().contains("Line 5 is kept as a row, but holds the sums"), shown());
  }

  @Test
  void aSavedRowCalledTotalComesBack() {
    Table table =
        Table.create(
            StringColumn.create("id", "a", "Total", "b", "'Total", "mean"),
            DoubleColumn.create("y", 1, 2, 3, 4, 5));
    TableFiles.write(table, folder.resolve("saved.csv"));
    assertEquals(
        table.column(0).asList(), TableFiles.read(folder.resolve("saved.csv")).column(0).asList());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Sample name,Mass found\nblank,none\na,3\nb,1.9\nc,1.1\n",
        "Diode curve\nV A\n0.5 2\n0.6 3\n0.7 4\n",
        "site mass area\nNorth bay 8.3 784\nHarbour 0.65 125\nRidge 0.71 401\n",
        "oops,5.1\n1,3\n2,1.9\n3,1\n",
        "0,1\n0.5,5.1\n1.5,3.0\n",
        "t,y\n0,1\n1,2\n\nu,v\n5,6\n7,8\n9,1\n",
        "t,y,z\n0,1,2\n1,low,3\n2,3,high\n3,4,5,6\n4,5,6\n5,6,7\n",
        "t\ty\n0\t1,250\n1\terr\n2\t2,500\n3\t1,000\n",
        "id,v,w\na,1,2\nb,n.d.,n.d.\nc,3,4\nd,5,6\ne,1,1\n",
        "Rate,100\nname,y\na,1\nb,2\nc,3\n",
        "y\n1 200\n13 000\n"
      })
  void allAdviceWorksWhenFollowed(String text) throws Exception {
    String message = assertThrows(IllegalArgumentException.class, () -> read(text)).getMessage();
    List<TableFormat> formats = advice(message);
    assertTrue(message.contains("line") && !formats.isEmpty(), message);
    for (TableFormat format : formats) {
      assertTrue(read(text, format).rowCount() > 0, message);
    }
  }

  /** Calls the options that a message spells out, as a user who copies them would. */
  private static List<TableFormat> advice(String message) throws ReflectiveOperationException {
    List<TableFormat> formats = new ArrayList<>();
    int start = message.indexOf("Settle it");
    for (String chain : start < 0 ? new String[0] : message.substring(start).split(" or ", -1)) {
      TableFormat format = TableFormat.detected();
      for (Matcher call = CALL.matcher(chain); call.find(); ) {
        String given = call.group(2);
        String[] texts = given.translateEscapes().replaceAll("^\"|\"$", "").split("\", \"", -1);
        Object[] arguments =
            switch (call.group(1)) {
              case "noHeader" -> new Object[0];
              case "header", "lastLine" -> new Object[] {Integer.valueOf(given)};
              case "decimal", "separator" -> new Object[] {given.charAt(1)};
              case "comment", "charset" -> texts;
              case "missing", "text" -> new Object[] {texts};
              default ->
                  new Object[] {
                    Pattern.compile("\\d+")
                        .matcher(given)
                        .results()
                        .mapToInt(n -> Integer.parseInt(n.group()))
                        .toArray()
                  };
            };
        format =
            (TableFormat)
                Arrays.stream(TableFormat.class.getMethods())
                    .filter(method -> method.getName().equals(call.group(1)))
                    .findFirst()
                    .orElseThrow()
                    .invoke(format, arguments);
      }
      formats.add(format);
    }
    return formats;
  }

  /** Shuffles ordinary rows with every kind of odd line. Each row holds its own line number. */
  @Test
  void everyLineIsARowTheHeaderOrShown() throws Exception {
    List<String> odd =
        List.of(
            "",
            "id|t|y",
            "|s|mV",
            "Total|3|4",
            "# note",
            "; note",
            "Run of 3 May",
            "7",
            "1|2|3",
            "x|none|none",
            "a|1",
            "a|1|2|3",
            "-----",
            "||",
            "b|NA|NA",
            "#4|1|2",
            "Mean|1|2");
    Random random = new Random(1);
    int read = 0;
    for (int trial = 0; trial < 400; trial++) {
      List<String> lines = new ArrayList<>();
      List<Integer> data = new ArrayList<>();
      for (int i = 1, count = 3 + random.nextInt(10); i <= count; i++) {
        if (random.nextInt(4) == 0) {
          lines.add(odd.get(random.nextInt(odd.size())));
        } else if (i <= 2 && data.isEmpty()) {
          lines.add("id|t|y");
        } else {
          lines.add("r" + i + "|" + i + "|0.5");
          data.add(i);
        }
      }
      String text = String.join("\n", lines).replace('|', ",;\t ".charAt(random.nextInt(4))) + "\n";
      List<TableFormat> formats = List.of(TableFormat.detected());
      try {
        read(text);
        read++;
      } catch (IllegalArgumentException refusal) {
        String message = String.valueOf(refusal.getMessage());
        assertTrue(message.contains(", line "), text + message);
        formats = advice(message);
      }
      for (TableFormat format : formats) {
        Table table = read(text, format);
        Table skipped = FileTable.skippedLines(table);
        boolean named = table.columnNames().stream().anyMatch(name -> !name.matches("C\\d+"));
        assertEquals(
            lines.size(), table.rowCount() + skipped.rowCount() + (named ? 1 : 0), text + format);
        for (int line : format.toString().equals("tableFormat()") ? data : List.<Integer>of()) {
          boolean isRow =
              table.columns().stream()
                  .anyMatch(c -> c.asList().toString().matches(".*r" + line + "\\b.*"));
          boolean isShown = skipped.intColumn("line").contains(line) && shown().contains("Skipped");
          boolean isHeader = table.columnNames().toString().contains("r" + line);
          assertTrue(
              isRow || isShown || (isHeader && shown().contains("names the columns")),
              text + table);
        }
      }
    }
    assertTrue(read > 200, "only " + read + " files were read without options");
  }

  @Test
  void aWideTableKeepsEveryColumn() throws IOException {
    Table table = read("w,".repeat(19_999) + "w\n" + ("1.5,".repeat(19_999) + "2\n").repeat(2));
    assertEquals(20_000, table.columnCount());
    assertEquals(2, table.doubleColumn("w (20000)").getDouble(1));
  }
}
