package dev.secant.papers.grattontoint;

import static dev.secant.Secant.minimize;
import static dev.secant.papers.grattontoint.GrattonToint.BR;
import static dev.secant.papers.grattontoint.GrattonToint.DASW;
import static dev.secant.papers.grattontoint.GrattonToint.DN;
import static dev.secant.papers.grattontoint.GrattonToint.IP;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.secant.papers.grattontoint.GrattonToint.Case;
import dev.secant.papers.grattontoint.internal.Provenance;
import dev.secant.papers.grattontoint.internal.TableCell;
import dev.secant.papers.grattontoint.internal.VariantComparison;
import dev.secant.run.Result;
import dev.secant.study.Sweep;
import dev.secant.view.Agreement;
import dev.secant.view.Band;
import dev.secant.view.Verdicts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

/** The recorded runs at the paper's sizes: that the code still gives them, and what they show. */
class RecordTest {
  private static final String STALE =
      "The record is stale. Undo the change, or record again with experiments/gratton-toint-2009.jsh.";
  private static final String TABLES = "4.2, 6.3, 6.4, 6.5, 6.6, 6.7, 6.8, 6.9";
  private static final Provenance MADE_BY = Provenance.recorded();
  private static final Map<TableCell, Sweep.Row> CELLS = TableCell.cells(GrattonToint.recorded());

  private static void assumeTheRecordsRounding() {
    assumeTrue(
        MADE_BY.roundsAsThisJvm(),
        "The record was made by "
            + MADE_BY
            + ". This JVM has another vector width or other Math functions, and a last bit moves"
            + " the counts.");
  }

  @Test
  void cheapCellsRunAsRecordedBitForBit() {
    assumeTheRecordsRounding();
    for (Case problem : List.of(DN, DASW, IP, BR)) {
      Sweep.Outcome saved =
          CELLS
              .get(new TableCell(problem.name(), "secant", "local", "coarse-first", "1.0"))
              .outcome();
      Result now = minimize(problem).with(problem.method()).until(problem.stop()).run();
      assertEquals(
          List.of(saved.evaluations(), saved.iterations(), saved.value()),
          List.of(now.evaluations(), now.iterations(), now.value()),
          problem + ": " + STALE);
    }
  }

  /** Q2D, MS and MT have no cheap cells, so their small runs are stored with the record. */
  @Test
  void allProblemsRunOnSmallGridsAsWhenTheyWereRecorded() {
    assumeTheRecordsRounding();
    assertEquals(MADE_BY.iterates(), Provenance.current("").iterates(), STALE);
  }

  /** Rounding moves single counts on DN by a tenth or so, and the mean of 61 by far less. */
  @Test
  void onAnyPlatformDnRunsAsRecordedOnAverage() {
    double logRatio =
        TableCell.cells(GrattonToint.runs(List.of(DN)).run()).entrySet().stream()
            .mapToDouble(cell -> logRatio(cell.getValue(), CELLS.get(cell.getKey())))
            .average()
            .orElseThrow();
    assertEquals(0, logRatio, 0.05, STALE);
  }

  private static double logRatio(Sweep.Row one, Sweep.Row other) {
    return Math.log((double) one.outcome().iterations() / other.outcome().iterations());
  }

  @Test
  void theRecordedFileStillResumes(@TempDir Path folder) throws IOException {
    assumeTheRecordsRounding();
    Path file = folder.resolve("recorded.csv");
    try (var recorded = GrattonToint.class.getResourceAsStream("internal/recorded.csv")) {
      Files.copy(recorded, file);
    }
    long length = Files.size(file);
    assertEquals(122, GrattonToint.runs(List.of(DN, DASW)).checkpoint(file).run().rows().size());
    assertEquals(length, Files.size(file));
  }

  @Test
  void aRecordKeepsItsFirstCommitAndIsNotResumedWithOtherRounding(@TempDir Path folder)
      throws IOException {
    Path file = folder.resolve("recorded.csv");
    new Provenance("1111111", "Java", 4, "f", "DN:1").storeBeside(file);
    Files.createFile(file);
    new Provenance("2222222", "Java", 4, "f", "DN:1").storeBeside(file);
    assertTrue(Files.readString(folder.resolve("recorded.properties")).contains("commit=1111111"));
    assertThrows(
        IllegalStateException.class,
        () -> new Provenance("2222222", "Java", 4, "f", "DN:2").storeBeside(file));
    assertTrue(GrattonToint.recordedBy().matches("commit [0-9a-f]{7,}.*"));
  }

  @Test
  void bothRecordsHoldEveryCellOfThePaper() {
    for (Sweep record : List.of(GrattonToint.recorded(), GrattonToint.recordedEarlier())) {
      assertEquals(VariantComparison.COUNTS.keySet(), TableCell.cells(record).keySet());
      assertEquals(427, record.rows().size());
      assertTrue(record.rows().stream().allMatch(VariantComparison::hasPaperSize));
    }
  }

  /** The figures of docs/papers.md. */
  @Test
  void theRecordAgreesWithThePaperAsDocumented() {
    Agreement all = GrattonToint.besidePublished(TABLES, GrattonToint.recorded());
    double correlation =
        all.rankCorrelations().values().stream().mapToDouble(rho -> rho).average().orElseThrow();
    assertEquals(
        "wide 325, shuffled 282; strict 137, shuffled 81; correlation 0.59",
        String.format(
            Locale.ROOT,
            "wide %s; strict %s; correlation %.2f",
            agreeing(all),
            agreeing(all.strict()),
            correlation));
    assertEquals(
        List.of("Memoryless is especially efficient on Q2D and BR"),
        GrattonToint.claims("", GrattonToint.recorded()).claims().stream()
            .filter(claim -> !claim.holds() && !claim.statement().endsWith("(stand-in)"))
            .map(Verdicts.Claim::statement)
            .toList());
  }

  /** The variants that agree, and the mean number that would if each problem's were shuffled. */
  private static String agreeing(Agreement agreement) {
    Map<String, Band> bands =
        Stream.of(
                Band.relative(0.25),
                Band.factor(1.6),
                Band.factor(2.5),
                Band.relative(0.1).or(Band.absolute(2)))
            .collect(Collectors.toMap(Band::toString, band -> band));
    Table cells = agreement.table();
    cells =
        cells.where(
            cells
                .stringColumn("grade")
                .isNotEqualTo("not comparable")
                .and(cells.stringColumn("pairs").isNotEqualTo("L-BFGS")));
    assertEquals(349, cells.rowCount());
    int agreeing = 0;
    double shuffled = 0;
    for (Row cell : cells) {
      double[] peers =
          cells
              .where(cells.stringColumn("problem").isEqualTo(cell.getString("problem")))
              .numberColumn("ours")
              .asDoubleArray();
      DoublePredicate agrees =
          ours -> bands.get(cell.getString("band")).holds(ours, cell.getNumber("published"));
      agreeing += agrees.test(cell.getNumber("ours")) ? 1 : 0;
      shuffled += (double) Arrays.stream(peers).filter(agrees).count() / peers.length;
    }
    return agreeing + ", shuffled " + Math.round(shuffled);
  }
}
