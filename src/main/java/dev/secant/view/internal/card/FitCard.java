package dev.secant.view.internal.card;

import dev.secant.dsl.Fit;
import dev.secant.dsl.LikelihoodFit;
import dev.secant.dsl.Uncertainty;
import dev.secant.formula.internal.Formula;
import dev.secant.problem.internal.fit.Groups;
import dev.secant.problem.internal.likelihood.NegativeLogLikelihood;
import dev.secant.view.internal.Fits;
import dev.secant.view.internal.Numbers;
import dev.secant.view.internal.Tables;
import dev.secant.view.internal.card.Sheet.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The card of a fit. */
public final class FitCard {
  private static final int MAX_CORRELATED = 10;
  private static final int MAX_LISTED = 30;
  private static final int LISTED_GROUPS = 5;

  private FitCard() {}

  /** A fit: its formula, and each estimate with its standard error and correlations. */
  public static Card of(Fit fit) {
    String rows = "on " + Numbers.count(fit.rowsUsed(), "row");
    Card card =
        Card.outcome(
            Tables.words(fit.status()), ResultCards.tone(fit.status()), fit.method(), rows);
    String model = fit.problem().name();
    Fits.regression(fit)
        .curve()
        .latex()
        .ifPresentOrElse(latex -> card.mathematics(latex, model), () -> card.paragraph(model));
    if (!fit.converged()) {
      card.paragraph(fit.message());
    }
    card.sheet(estimates(Uncertainty.of(fit), listed(fit)));
    boolean robust = fit.loss().isPresent();
    boolean known = fit.hasStandardDeviations() && !robust;
    double deviation = fit.residualStandardDeviation();
    card.figures(
        robust ? "robust sum of squares" : known ? "χ²" : "residual sum of squares",
        Numbers.format(fit.residualSumOfSquares()),
        "degrees of freedom",
        Numbers.count(fit.degreesOfFreedom()),
        known ? "reduced χ²" : "residual deviation",
        Numbers.format(known ? deviation * deviation : deviation, 4),
        "iterations",
        Numbers.count(fit.iterations()),
        "time",
        Numbers.seconds(fit.seconds()));
    ResultCards.closing(card, fit);
    List<String> names = fit.problem().variables();
    if (listed(fit).size() < names.size()) {
      card.note("table(fit) lists all " + Numbers.count(names.size(), "parameter") + ".");
    }
    return withRemarks(card, Uncertainty.of(fit));
  }

  /** A maximum of a likelihood: the log density, the estimates and the information criteria. */
  public static Card of(LikelihoodFit fit) {
    String rows = "on " + Numbers.count(fit.rowsUsed(), "row");
    Card card =
        Card.outcome(
            Tables.words(fit.status()), ResultCards.tone(fit.status()), "Maximum likelihood", rows);
    Formula density = ((NegativeLogLikelihood) fit.problem()).model().formula();
    card.mathematics(density.latex(), density.toString());
    if (!fit.converged()) {
      card.paragraph(fit.message());
    }
    card.sheet(estimates(Uncertainty.of(fit), fit.problem().variables()));
    card.figures(
        "log-likelihood", Numbers.format(fit.logLikelihood()),
        "AIC", Numbers.format(fit.aic()),
        "BIC", Numbers.format(fit.bic()),
        "iterations", Numbers.count(fit.iterations()),
        "time", Numbers.seconds(fit.seconds()));
    ResultCards.closing(card, fit);
    return fit.converged() ? withRemarks(card, Uncertainty.of(fit)) : card;
  }

  private static Card withRemarks(Card card, Uncertainty fit) {
    List<String> names = fit.names();
    if (names.stream().anyMatch(fit::isUndetermined)) {
      card.note(
          "Other values of an undetermined parameter fit as well. Fix one with .where(name, value),"
              + " or simplify the formula.");
    }
    if (names.stream().anyMatch(fit::isOnBound)) {
      card.note("The standard errors treat a parameter on a bound as fixed there.");
    }
    return card;
  }

  /** The parameters, or else the shared ones and those of the first groups. */
  private static List<String> listed(Fit fit) {
    List<String> names = fit.problem().variables();
    Groups groups = Fits.regression(fit).groups();
    if (names.size() <= MAX_LISTED || groups.isNone()) {
      return names;
    }
    return IntStream.range(0, Math.min(groups.count(), LISTED_GROUPS))
        .flatMap(group -> Arrays.stream(groups.indices(group)))
        .distinct()
        .sorted()
        .mapToObj(names::get)
        .toList();
  }

  private static Sheet estimates(Uncertainty fit, List<String> names) {
    List<String> correlated =
        names.stream().filter(name -> !Double.isNaN(fit.correlation(name, name))).toList();
    int shown = correlated.size() > MAX_CORRELATED ? 0 : Math.max(0, correlated.size() - 1);
    List<Cell> header =
        new ArrayList<>(
            List.of(
                Cell.text("parameter"), Cell.number("estimate"), Cell.number("standard error")));
    for (int k = 0; k < shown; k++) {
      header.add(Cell.number((k == 0 ? "correlation with " : "") + correlated.get(k)));
    }
    Sheet sheet = new Sheet().header(header);
    for (String name : names) {
      List<Cell> row = new ArrayList<>();
      row.add(Cell.text(name));
      row.add(Cell.number(Numbers.format(fit.estimate(name), 7)));
      row.add(error(fit, name));
      for (int k = 0; k < shown; k++) {
        double correlation = fit.correlation(name, correlated.get(k));
        boolean below = k < correlated.indexOf(name);
        row.add(Cell.number(below ? String.format(Locale.ROOT, "%.3f", correlation) : ""));
      }
      sheet.row(row);
    }
    return sheet;
  }

  private static Cell error(Uncertainty fit, String name) {
    if (fit.isOnBound(name) || fit.isUndetermined(name)) {
      return Cell.badge(fit.isOnBound(name) ? "on a bound" : "undetermined", Tone.WARNING)
          .styled("text-align:right;");
    }
    double error = fit.standardError(name);
    return Cell.number(Double.isNaN(error) ? "unknown" : Numbers.format(error, 3));
  }
}
