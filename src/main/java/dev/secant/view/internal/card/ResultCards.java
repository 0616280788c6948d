package dev.secant.view.internal.card;

import dev.secant.dsl.Analysis;
import dev.secant.formula.internal.terms.Variables;
import dev.secant.run.Reading;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.Work;
import dev.secant.view.internal.ConstraintTables;
import dev.secant.view.internal.Numbers;
import dev.secant.view.internal.Tables;
import dev.secant.view.internal.card.Sheet.Cell;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The cards of results, and the parts that a fit's card shares with them. */
public final class ResultCards {
  private static final int MAX_NAMED = 8;

  private ResultCards() {}

  /** A result: its outcome, work, point, and each measure beside its tolerance. */
  public static Card of(Result result) {
    Card card = opening(result);
    work(
        card,
        result,
        result.history().columns().contains("gradientNorm") ? "value" : "residual norm");
    point(card, result);
    constraints(card, result);
    return closing(card, result);
  }

  /** Every constraint of a few, and of many the most violated and then the dearest. */
  private static void constraints(Card card, Result result) {
    List<ConstraintTables.Row> rows = ConstraintTables.rows(result);
    if (rows.isEmpty()) {
      return;
    }
    long active = rows.stream().filter(row -> row.state().equals("active")).count();
    card.paragraph(
        "%s of %s active; the largest violation is %s."
            .formatted(
                Numbers.count(active),
                Numbers.count(rows.size(), "constraint") + (active == 1 ? " is" : " are"),
                Numbers.format(result.violation(), 3)));
    List<ConstraintTables.Row> shown = rows;
    if (rows.size() > MAX_NAMED) {
      Comparator<ConstraintTables.Row> byViolation =
          Comparator.comparingDouble(row -> row.state().equals("violated") ? row.slack() : 0);
      shown =
          rows.stream()
              .sorted(byViolation.thenComparingDouble(row -> -Math.abs(row.price())))
              .limit(MAX_NAMED)
              .toList();
    }
    Sheet sheet = new Sheet();
    for (ConstraintTables.Row row : shown) {
      boolean violated = row.state().equals("violated");
      boolean inactive = row.state().equals("inactive");
      List<Cell> cells =
          List.of(
              Cell.text(ConstraintTables.name(result, row)).styled("padding-left:0;"),
              violated ? Cell.badge(row.state(), Tone.BAD) : Cell.text(row.state()),
              Cell.text(violated ? "by" : inactive ? "slack" : "price"),
              Cell.number(
                  Numbers.format(violated || inactive ? Math.abs(row.slack()) : row.price(), 6)));
      sheet.row(inactive ? cells.stream().map(Cell::muted).toList() : cells);
    }
    card.sheet(sheet);
    if (shown.size() < rows.size()) {
      card.note("table(result) lists all the constraints.");
    }
  }

  /** An assimilation: its cost beside the expected one, and in a twin experiment its errors. */
  public static Card of(Analysis analysis) {
    Card card = work(opening(analysis), analysis, "cost J");
    int count = analysis.assimilation().observations().size();
    card.paragraph("analysis = " + Numbers.vector(analysis.state(), 6));
    card.paragraph(
        "For "
            + Numbers.count(count, "observation")
            + " with the stated errors, the least cost should be "
            + Numbers.format(count / 2.0)
            + " ± "
            + Numbers.format(Math.sqrt(count / 2.0), 2)
            + ".");
    if (analysis.assimilation().truth().isPresent()) {
      card.figures(
          "background error",
          Numbers.format(analysis.backgroundError(), 3),
          "analysis error",
          Numbers.format(analysis.error(), 3));
    }
    return closing(card, analysis);
  }

  static Tone tone(Status status) {
    return switch (status) {
      case CONVERGED -> Tone.GOOD;
      case ITERATION_LIMIT, EVALUATION_LIMIT, TIME_LIMIT, STOPPED, INTERRUPTED, ROUNDING_LIMIT ->
          Tone.WARNING;
      default -> Tone.BAD;
    };
  }

  /** The outcome, the method and the problem, and the reason if the run did not converge. */
  private static Card opening(Result result) {
    String problem =
        "on " + result.problem().name() + ", " + Numbers.count(result.problem().size(), "unknown");
    Card card =
        Card.outcome(
            Tables.words(result.status()), tone(result.status()), result.method(), problem);
    boolean explained = result.converged() && result.readings().stream().anyMatch(Reading::holds);
    return explained ? card : card.paragraph(result.message());
  }

  /** The value under a name, then the work and the time. */
  private static Card work(Card card, Result result, String valueName) {
    List<String> figures = new ArrayList<>(List.of(valueName, Numbers.value(result.value())));
    figures.addAll(List.of("iterations", Numbers.count(result.iterations())));
    for (Work work : Work.values()) {
      if (result.count(work) > 0) {
        figures.addAll(List.of(Tables.words(work), Numbers.count(result.count(work))));
      }
    }
    figures.addAll(List.of("time", Numbers.seconds(result.seconds())));
    return card.figures(figures.toArray(String[]::new));
  }

  /** The point, by name where its variables have names. */
  private static Card point(Card card, Result result) {
    double[] x = result.x();
    List<String> names = result.problem().variables();
    if (names instanceof Variables declared && declared.blocks().size() <= MAX_NAMED) {
      for (Variables.Block block : declared.blocks().values()) {
        double[] part = result.array(block.name());
        card.paragraph(
            block.name()
                + " = "
                + (block.shape().length == 0
                    ? Numbers.format(part[0], 8)
                    : Numbers.vector(part, 6)));
      }
      return card;
    }
    if (names.size() != x.length || x.length > MAX_NAMED) {
      return card.paragraph("x = " + Numbers.vector(x, 6));
    }
    return card.paragraph(
        String.join(
            ",\u2003",
            IntStream.range(0, x.length)
                .mapToObj(i -> names.get(i) + " = " + Numbers.format(x[i], 8))
                .toList()));
  }

  /** Each measure beside its tolerance or budget, then the run's notes. */
  static Card closing(Card card, Result result) {
    Sheet sheet = new Sheet();
    for (Reading reading : result.readings()) {
      boolean isTest = reading.stop().outcome() == Status.CONVERGED;
      List<Cell> row =
          new ArrayList<>(List.of(Cell.text(reading.stop().name()).styled("padding-left:0;")));
      if (reading.stop().outcome() == Status.STOPPED) {
        row.addAll(List.of(Cell.text(""), Cell.text(""), Cell.text("")));
      } else {
        double limit = reading.stop().limit();
        // Enough digits to show which side of its limit a close measure lies on.
        int digits = Math.abs(limit - reading.measure()) < 0.01 * Math.abs(limit) ? 12 : 3;
        String relation =
            !isTest ? "of" : reading.holds() ? "≤" : Double.isNaN(reading.measure()) ? "" : ">";
        row.add(
            Cell.number(
                isTest
                    ? Numbers.format(reading.measure(), digits)
                    : Numbers.format(reading.measure())));
        row.add(Cell.text(relation).styled("padding:0;text-align:center;"));
        row.add(Cell.text(Numbers.format(limit, isTest ? digits + 3 : 12)));
      }
      Cell verdict =
          isTest ? Cell.badge("✓ holds", Tone.GOOD) : Cell.badge("reached", Tone.WARNING);
      row.add(reading.holds() ? verdict : Cell.text(""));
      sheet.row(reading.holds() ? row : row.stream().map(Cell::muted).toList());
    }
    card.sheet(sheet);
    result.notes().forEach(card::note);
    return card;
  }
}
