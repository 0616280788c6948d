package dev.secant.papers.grattontoint.internal;

import static java.util.stream.Collectors.joining;

import dev.secant.run.internal.Figures;
import dev.secant.study.Sweep;
import dev.secant.view.Verdicts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * The paper's claims about its tables, judged on a sweep. One that lacks runs is left out. The
 * claims are in words, so the limits are ours; the published counts meet every one of them.
 */
public final class Claims {
  /** Marks a claim that only our version of DASW decides, and so is no test of the paper. */
  private static final String STAND_IN = " (stand-in)";

  /** The iterations of some cells over those of their partners: ours, and as published. */
  private static final class Ratios {
    final double[] ours;
    final double[] published;

    Ratios(double[] ours, double[] published) {
      this.ours = ours;
      this.published = published;
    }

    boolean present() {
      return ours.length > 0;
    }

    String text(Function<double[], String> measure) {
      return measure.apply(ours)
          + (published.length > 0 ? " (" + measure.apply(published) + ")" : "");
    }
  }

  private final Map<TableCell, Integer> iterations = new LinkedHashMap<>();
  private final Map<TableCell, Integer> published = new LinkedHashMap<>();
  private Verdicts verdicts;

  private Claims(String title, Sweep sweep) {
    verdicts = Verdicts.of(title);
    TableCell.cells(sweep.filter(row -> row.outcome().converged()))
        .forEach((place, row) -> iterations.put(place, row.outcome().iterations()));
    VariantComparison.COUNTS.forEach(
        (place, count) -> {
          if (iterations.containsKey(place) && !count.doubtful()) {
            published.put(place, count.iterations());
          }
        });
  }

  public static Verdicts judge(String title, Sweep sweep) {
    Claims claims = new Claims(title, sweep);
    claims.onGains();
    claims.onSelection();
    claims.onCollinearity();
    claims.onEigenvalues();
    return claims.verdicts;
  }

  private void onGains() {
    Map<String, Ratios> gains = new LinkedHashMap<>();
    for (Kind problem : Kind.values()) {
      gains.put(
          problem.name(), ratios(secantOn(problem.name()), p -> TableCell.baseline(p.problem())));
    }
    String measure = "Ratio to L-BFGS";
    means("Secant pairs help clearly on Q2D and BR", measure, only(gains, "Q2D", "BR"), 0, 0.75);
    means(
        "They do not help on DASW" + STAND_IN,
        measure,
        only(gains, "DASW"),
        0.9,
        Double.POSITIVE_INFINITY);
    if (gains.values().stream().allMatch(Ratios::present)) {
      double[] all =
          gains.values().stream().mapToDouble(gain -> mean(gain.ours)).sorted().toArray();
      verdicts =
          verdicts.claim(
              "The gain is not uniform across the problems",
              "%s from %s to %s; should differ by half"
                  .formatted(measure, twoPlaces(all[0]), twoPlaces(all[all.length - 1])),
              all[all.length - 1] >= 1.5 * all[0]);
    }
  }

  private void onSelection() {
    UnaryOperator<TableCell> full =
        p -> new TableCell(p.problem(), p.equation(), "full", p.order(), p.tau());
    String measure = "Ratio to full";
    for (String pairs : List.of("local", "memoryless")) {
      Ratios ratios = ratios(p -> p.isSecant() && p.pairs().equals(pairs), full);
      means(
          "Selection " + pairs + " is more efficient than full", measure, Map.of("", ratios), 0, 1);
    }
    Map<String, Ratios> memoryless = new LinkedHashMap<>();
    for (String name : List.of("Q2D", "BR")) {
      memoryless.put(name, ratios(secantOn(name).and(p -> p.pairs().equals("memoryless")), full));
    }
    means("Memoryless is especially efficient on Q2D and BR", measure, memoryless, 0, 1);
    counted(
        "Local and memoryless coincide on Q2D and DASW",
        ratios(
            p -> List.of("Q2D", "DASW").contains(p.problem()) && p.pairs().equals("local"),
            p -> new TableCell(p.problem(), p.equation(), "memoryless", p.order(), p.tau())),
        "Equal counts",
        ratio -> ratio == 1,
        1,
        1);
  }

  private void onCollinearity() {
    Predicate<TableCell> controlled = p -> p.tau().equals("0.999");
    UnaryOperator<TableCell> free =
        p -> new TableCell(p.problem(), p.equation(), p.pairs(), p.order(), "1.0");
    Predicate<TableCell> gridded = controlled.and(p -> p.isSecant() && !p.problem().equals("DASW"));
    String fewer = "Fewer iterations";
    counted(
        "Collinearity control has mixed results",
        ratios(gridded, free),
        fewer,
        r -> r < 1,
        0.25,
        0.75);
    // In the published table it helps a third of these runs.
    counted(
        "It often helps the local selection",
        ratios(gridded.and(p -> p.pairs().equals("local")), free),
        fewer,
        ratio -> ratio < 1,
        0.25,
        1);
    counted(
        "Collinearity control is irrelevant on DASW" + STAND_IN,
        ratios(controlled.and(p -> p.problem().equals("DASW")), free),
        "Equal counts",
        ratio -> ratio == 1,
        1,
        1);
  }

  private void onEigenvalues() {
    Map<String, Ratios> byEquation = new LinkedHashMap<>();
    for (String equation : List.of("(6.1)", "(5.4)", "(6.2)", "(5.5)")) {
      byEquation.put(
          equation,
          ratios(
              p -> p.equation().equals(equation),
              p -> new TableCell(p.problem(), TableCell.SECANT, p.pairs(), p.order(), p.tau())));
    }
    means(
        "Eigenvalue pairs do about as well as secant pairs",
        "Ratio to secant pairs",
        byEquation,
        0,
        1.5);
    Ratios water =
        ratios(
            p -> p.problem().equals("DASW") && !p.isBaseline() && !p.isSecant(),
            p -> TableCell.baseline(p.problem()));
    Ratios secant = ratios(secantOn("DASW"), p -> TableCell.baseline(p.problem()));
    if (water.present() && secant.present()) {
      verdicts =
          verdicts.claim(
              "The best runs on DASW use eigenvalue pairs" + STAND_IN,
              "Least ratio to L-BFGS: %s, against %s with secant pairs"
                  .formatted(
                      water.text(r -> twoPlaces(least(r))), secant.text(r -> twoPlaces(least(r)))),
              least(water.ours) < Math.min(1, least(secant.ours)));
    }
  }

  private static Predicate<TableCell> secantOn(String problem) {
    return place -> place.isSecant() && place.problem().equals(problem);
  }

  private Ratios ratios(Predicate<TableCell> chosen, UnaryOperator<TableCell> partner) {
    return new Ratios(ratios(iterations, chosen, partner), ratios(published, chosen, partner));
  }

  private static double[] ratios(
      Map<TableCell, Integer> counts,
      Predicate<TableCell> chosen,
      UnaryOperator<TableCell> partner) {
    List<Double> ratios = new ArrayList<>();
    counts.forEach(
        (place, count) -> {
          Integer other = chosen.test(place) ? counts.get(partner.apply(place)) : null;
          if (other != null) {
            ratios.add((double) count / other);
          }
        });
    return ratios.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** A claim that holds if the geometric mean of every group lies from low to below high. */
  private void means(
      String claim, String what, Map<String, Ratios> groups, double low, double high) {
    if (groups.values().stream().allMatch(Ratios::present)) {
      String limit = low > 0 ? "at least " + Figures.exact(low) : "below " + Figures.exact(high);
      verdicts =
          verdicts.claim(
              claim,
              what + ": " + listed(groups) + "; should be " + limit,
              groups.values().stream()
                  .map(group -> mean(group.ours))
                  .allMatch(m -> low <= m && m < high));
    }
  }

  /** A claim that holds if the fraction of the ratios that pass a test lies from low to high. */
  private void counted(
      String claim, Ratios ratios, String what, DoublePredicate test, double low, double high) {
    if (ratios.present()) {
      double fraction =
          (double) Arrays.stream(ratios.ours).filter(test).count() / ratios.ours.length;
      String counts = ratios.text(r -> Arrays.stream(r).filter(test).count() + " of " + r.length);
      String limit =
          low == 1 ? "all" : Math.round(100 * low) + " to " + Math.round(100 * high) + "%";
      verdicts =
          verdicts.claim(
              claim,
              what + " in " + counts + "; should be " + limit,
              low <= fraction && fraction <= high);
    }
  }

  private static Map<String, Ratios> only(Map<String, Ratios> groups, String... names) {
    Map<String, Ratios> kept = new LinkedHashMap<>(groups);
    kept.keySet().retainAll(List.of(names));
    return kept;
  }

  private static String listed(Map<String, Ratios> groups) {
    return groups.entrySet().stream()
        .map(group -> (group.getKey() + " " + group.getValue().text(Claims::meanText)).strip())
        .collect(joining(", "));
  }

  private static double mean(double[] ratios) {
    return Math.exp(Arrays.stream(ratios).map(Math::log).average().orElseThrow());
  }

  private static double least(double[] ratios) {
    return Arrays.stream(ratios).min().orElseThrow();
  }

  private static String meanText(double[] ratios) {
    return twoPlaces(mean(ratios));
  }

  private static String twoPlaces(double ratio) {
    return String.format(Locale.ROOT, "%.2f", ratio);
  }
}
