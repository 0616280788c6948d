package dev.secant.io.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.io.TableFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

class WorkbookTest {
  private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
  private static final String OTHER =
      "<row r='1'>" + text("A1", "z") + "</row><row r='2'><c r='A2'><v>7</v></c></row>";

  @TempDir Path folder;

  private static String text(String address, String text) {
    return "<c r='" + address + "' t='inlineStr'><is><t>" + text + "</t></is></c>";
  }

  private Path book(String rows) throws IOException {
    Map<String, String> parts =
        Map.of(
            "[Content_Types].xml",
            "<Types><Override PartName='/xl/workbook.xml' ContentType='"
                + TYPE
                + "sheet.main+xml'/><Override PartName='/xl/styles.xml' ContentType='"
                + TYPE
                + "styles+xml'/></Types>",
            "xl/workbook.xml",
            "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets><sheet name='Runs' sheetId='1' r:id='a'/><sheet name='Other' sheetId='2' r:id='b'/></sheets></workbook>",
            "xl/_rels/workbook.xml.rels",
            "<Relationships><Relationship Id='a' Target='a.xml'/><Relationship Id='b' Target='b.xml'/></Relationships>",
            "xl/styles.xml",
            "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='yyyy-mm-dd hh:mm'/><numFmt numFmtId='165' formatCode='[Red]0.0&quot; days&quot;'/></numFmts><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='164'/><xf numFmtId='165'/></cellXfs></styleSheet>",
            "xl/a.xml",
            "<worksheet><sheetData>" + rows + "</sheetData></worksheet>",
            "xl/b.xml",
            "<worksheet><sheetData>" + OTHER + "</sheetData></worksheet>");
    Path file = folder.resolve("book.xlsx");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    }
    return file;
  }

  @Test
  void aSheetFollowsTheRulesOfText() throws IOException {
    Path file =
        book(
            "<row r='1'>"
                + text("B1", "Decay")
                + "</row>"
                + ("<row r='3'>"
                    + text("B3", "day")
                    + text("C3", "at")
                    + text("D3", "y")
                    + "</row>")
                + "<row r='4'><c r='B4' s='1'><v>45364</v></c><c r='C4' s='2'><v>45364.5</v></c><c r='D4' s='3'><v>1.125</v></c></row>"
                + "<row r='5'><c r='D5'><f>D4*2</f><v>2.25</v></c></row>"
                + "<row r='6'><c r='D6' t='e'><v>#DIV/0!</v></c></row>"
                + ("<row r='7'>" + text("B7", "Total") + "<c r='D7'><v>3.375</v></c></row>"));
    Table table = TableFiles.read(file);
    assertEquals(List.of("day", "at", "y"), table.columnNames());
    assertEquals(LocalDate.of(2024, 3, 13), table.column(0).get(0));
    assertEquals(LocalDateTime.of(2024, 3, 13, 12, 0), table.column(1).get(0));
    assertArrayEquals(
        new double[] {1.125, 2.25, Double.NaN}, table.doubleColumn(2).asDoubleArray());
    assertEquals(List.of(1, 2, 7), FileTable.skippedLines(table).column("line").asList());
    assertTrue(((FileTable) table).notes().toString().contains("\"Other\""));
    assertEquals(
        1.125, TableFormat.detected().decimal(',').read(file).doubleColumn(2).getDouble(0));
    assertEquals(
        7, TableFormat.detected().sheet("Other").read(file).doubleColumn("z").getDouble(0));
  }

  @Test
  void damagedWorkbooksAreRefused() throws IOException {
    for (String rows :
        List.of(
            "",
            "<row r='1'><c r='A1'><v>1</v>",
            "<row r='1'><c r='A1' t='s'><v>99</v></c></row>",
            "<row r='2000000000'><c r='A1'><v>1</v></c></row>",
            "<row r='1'><c r='ZZZZ1'><v>1</v></c></row>")) {
      Path file = book(rows);
      assertThrows(IllegalArgumentException.class, () -> TableFiles.read(file), rows);
    }
    Path file = book(OTHER);
    assertThrows(
        IllegalArgumentException.class, () -> TableFormat.detected().sheet("x").read(file));
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 500));
    assertThrows(IllegalArgumentException.class, () -> TableFiles.read(file));
  }
}
