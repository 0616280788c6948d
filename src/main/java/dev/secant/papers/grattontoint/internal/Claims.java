package dev.secant.papers.grattontoint.internal;

import static java.util.stream.Collectors.joining;

import dev.secant.run.internal.Figures;
import dev.secant.study.Sweep;
import dev.secant.view.Verdicts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** The paper's claims about its tables, judged on a sweep. One that lacks runs is left out. */
public final class Claims {
  private final Map<TableCell, Integer> iterations = new LinkedHashMap<>();
  private Verdicts verdicts;

  private Claims(String title, Sweep sweep) {
    verdicts = Verdicts.of(title);
    TableCell.cells(sweep.filter(row -> row.outcome().converged()))
        .forEach((place, row) -> iterations.put(place, row.outcome().iterations()));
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
    Map<String, double[]> gains = new LinkedHashMap<>();
    for (Kind problem : Kind.values()) {
      gains.put(
          problem.name(), ratios(secantOn(problem.name()), p -> TableCell.baseline(p.problem())));
    }
    String measure = "Iterations over those of L-BFGS";
    means("Secant pairs help clearly on Q2D and BR", measure, only(gains, "Q2D", "BR"), 0, 0.75);
    means("They do not help on DASW", measure, only(gains, "DASW"), 0.9, Double.POSITIVE_INFINITY);
    if (gains.values().stream().allMatch(ratios -> ratios.length > 0)) {
      double[] all = gains.values().stream().mapToDouble(Claims::mean).sorted().toArray();
      verdicts =
          verdicts.claim(
              "The gain is not uniform across the problems",
              measure + ": " + listed(gains) + "; the extremes should differ by half or more",
              all[all.length - 1] >= 1.5 * all[0]);
    }
  }

  private void onSelection() {
    UnaryOperator<TableCell> full =
        p -> new TableCell(p.problem(), p.equation(), "full", p.order(), p.tau());
    String measure = "Iterations over those of full";
    for (String pairs : List.of("local", "memoryless")) {
      double[] ratios = ratios(p -> p.isSecant() && p.pairs().equals(pairs), full);
      means(
          "Selection " + pairs + " is more efficient than full", measure, Map.of("", ratios), 0, 1);
    }
    Map<String, double[]> memoryless = new LinkedHashMap<>();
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
    String fewer = "Fewer iterations with τ = 0.999";
    counted(
        "Collinearity control has mixed results",
        ratios(gridded, free),
        fewer,
        r -> r < 1,
        0.25,
        0.75);
    counted(
        "It often helps the local selection",
        ratios(gridded.and(p -> p.pairs().equals("local")), free),
        fewer,
        ratio -> ratio < 1,
        0.4,
        1);
    counted(
        "It is irrelevant on DASW",
        ratios(controlled.and(p -> p.problem().equals("DASW")), free),
        "Equal counts",
        ratio -> ratio == 1,
        1,
        1);
  }

  private void onEigenvalues() {
    Map<String, double[]> byEquation = new LinkedHashMap<>();
    for (String equation : List.of("(6.1)", "(5.4)", "(6.2)", "(5.5)")) {
      byEquation.put(
          equation,
          ratios(
              p -> p.equation().equals(equation),
              p -> new TableCell(p.problem(), TableCell.SECANT, p.pairs(), p.order(), p.tau())));
    }
    means(
        "Eigenvalue pairs do about as well as secant pairs",
        "Iterations over those of secant pairs",
        byEquation,
        0,
        1.5);
    double[] water =
        ratios(
            p -> p.problem().equals("DASW") && !p.isBaseline() && !p.isSecant(),
            p -> TableCell.baseline(p.problem()));
    double[] secant = ratios(secantOn("DASW"), p -> TableCell.baseline(p.problem()));
    if (water.length > 0 && secant.length > 0) {
      double best = Arrays.stream(water).min().orElseThrow();
      double rival = Arrays.stream(secant).min().orElseThrow();
      verdicts =
          verdicts.claim(
              "The best runs on DASW use eigenvalue pairs",
              "Least iterations over those of L-BFGS: %s with eigenvalue pairs, %s with secant pairs"
                  .formatted(Figures.rounded(best, 2), Figures.rounded(rival, 2)),
              best < Math.min(1, rival));
    }
  }

  private static Predicate<TableCell> secantOn(String problem) {
    return place -> place.isSecant() && place.problem().equals(problem);
  }

  /** The iterations of each chosen cell over those of its partner, where both converged. */
  private double[] ratios(Predicate<TableCell> chosen, UnaryOperator<TableCell> partner) {
    List<Double> ratios = new ArrayList<>();
    iterations.forEach(
        (place, count) -> {
          Integer other = chosen.test(place) ? iterations.get(partner.apply(place)) : null;
          if (other != null) {
            ratios.add((double) count / other);
          }
        });
    return ratios.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** A claim that holds if the geometric mean of every group lies from low to below high. */
  private void means(
      String claim, String what, Map<String, double[]> groups, double low, double high) {
    if (groups.values().stream().allMatch(ratios -> ratios.length > 0)) {
      String limit = low > 0 ? "at least " + Figures.exact(low) : "below " + Figures.exact(high);
      verdicts =
          verdicts.claim(
              claim,
              what + ": " + listed(groups) + "; should be " + limit,
              groups.values().stream().map(Claims::mean).allMatch(m -> low <= m && m < high));
    }
  }

  /** A claim that holds if the fraction of the ratios that pass a test lies from low to high. */
  private void counted(
      String claim, double[] ratios, String what, DoublePredicate test, double low, double high) {
    if (ratios.length > 0) {
      long count = Arrays.stream(ratios).filter(test).count();
      double fraction = (double) count / ratios.length;
      String limit =
          low == 1 ? "all" : Math.round(100 * low) + " to " + Math.round(100 * high) + "%";
      verdicts =
          verdicts.claim(
              claim,
              what + " in " + count + " of " + ratios.length + " pairs of runs; should be " + limit,
              low <= fraction && fraction <= high);
    }
  }

  private static Map<String, double[]> only(Map<String, double[]> groups, String... names) {
    Map<String, double[]> kept = new LinkedHashMap<>(groups);
    kept.keySet().retainAll(List.of(names));
    return kept;
  }

  private static String listed(Map<String, double[]> groups) {
    return groups.entrySet().stream()
        .map(
            group ->
                "%s %s (%s runs)"
                    .formatted(
                        group.getKey(),
                        Figures.rounded(mean(group.getValue()), 3),
                        group.getValue().length)
                    .strip())
        .collect(joining(", "));
  }

  private static double mean(double[] ratios) {
    return Math.exp(Arrays.stream(ratios).map(Math::log).average().orElseThrow());
  }
}
