package dev.secant.view.internal;

import dev.secant.dsl.Fit;
import dev.secant.problem.internal.fit.GroupedFit;
import dev.secant.problem.internal.fit.Regression;
import dev.secant.view.Plot;
import dev.secant.view.internal.paint.Backdrop;
import dev.secant.view.internal.paint.ChartStyle;
import dev.secant.view.internal.paint.SeriesPlot;
import dev.secant.view.internal.paint.SeriesStyles;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * The two panels of a fit: the data with a curve for each group and quantity, and the residuals.
 * With several predictors, both are drawn against the fitted values.
 */
final class FitPanels {
  private static final int CURVE_POINTS = 600;

  /** More curves than there are colours get no bands and no legend, and fewer points. */
  private static final int MAX_NAMED = 10;

  private static final int FEWER_POINTS = 60;
  private static final double LEVEL = 0.95;
  private static final Color MARK = new Color(0xd62728);

  /** One curve: the fit that predicts it, and its rows. */
  private record Curve(String name, Fit fit, int[] rows) {}

  private final Fit fit;
  private final Regression problem;
  private final boolean single;
  private final String across;
  private final double[] x;
  private final double[] observed;
  private final List<Curve> curves = new ArrayList<>();

  FitPanels(Fit fit) {
    this.fit = fit;
    problem = Fits.regression(fit);
    single = fit.predictors().size() == 1;
    across = single ? fit.predictors().get(0) : "fitted";
    x = single ? problem.rows().columns()[problem.columns().indexOf(across)] : fit.fitted();
    observed = fit.observed();
    List<String> quantities = problem.curve().quantities();
    int[][] members =
        problem
            .groups()
            .members(problem instanceof GroupedFit own ? own.groupOfRow() : new int[x.length]);
    for (int group = 0; group < members.length; group++) {
      String label = problem.groups().labels().get(group);
      String legend = label.matches("-?\\d.*") ? problem.groups().column() + " " + label : label;
      Fit ofGroup = problem.groups().isNone() ? fit : fit.curve(label);
      if (quantities.size() == 1) {
        curves.add(new Curve(legend, ofGroup, members[group]));
        continue;
      }
      double[] indices = problem.rows().columns()[fit.predictors().size()];
      for (int k = 0; k < quantities.size(); k++) {
        int quantity = k;
        int[] rows = Arrays.stream(members[group]).filter(i -> indices[i] == quantity).toArray();
        String name = (plain(quantities.get(k)) + " " + legend).strip();
        curves.add(new Curve(name, ofGroup.curve(quantities.get(k)), rows));
      }
    }
    curves.removeIf(curve -> curve.rows.length == 0);
  }

  List<Plot> panels(boolean logX, boolean logY) {
    SeriesPlot main = new SeriesPlot(Backdrop.NONE);
    SeriesPlot rest = new SeriesPlot(Backdrop.NONE);
    double[] residuals = fit.weightedResiduals();
    boolean alone = curves.size() == 1;
    boolean named = curves.size() <= MAX_NAMED;
    for (int k = 0; k < curves.size(); k++) {
      Curve curve = curves.get(k);
      Color colour = SeriesStyles.colour(k);
      Marker marker = SeriesStyles.marker(k);
      double[] own = pick(x, curve.rows);
      points(main, alone ? "data" : named ? curve.name : "", curve.rows, observed, colour, marker);
      points(rest, "", curve.rows, residuals, colour, marker);
      if (single) {
        double[] grid = between(own, named ? CURVE_POINTS : FEWER_POINTS, logX);
        Color line = alone ? SeriesStyles.colour(1) : colour;
        main.coloured(alone ? "fit" : "", grid, curve.fit.predict(Map.of(across, grid)), line);
        if (named) {
          bands(main, curve.fit, grid, line, alone, logY);
        }
      }
    }
    if (!single) {
      double[] grid = between(x, FEWER_POINTS, logX);
      main.coloured("fit", grid, grid, SeriesStyles.colour(alone ? 1 : MAX_NAMED - 1));
    }
    boolean[] marks = fit.downWeighted();
    int[] marked = IntStream.range(0, x.length).filter(row -> marks[row]).toArray();
    if (marked.length > 0) {
      points(main, "weighted down", marked, observed, MARK, SeriesMarkers.CROSS);
      points(rest, "", marked, residuals, MARK, SeriesMarkers.CROSS);
    }
    List<String> quantities = problem.curve().quantities();
    main.labels(across, quantities.size() == 1 ? plain(quantities.get(0)) : "observed")
        .title(fit.converged() ? "Fit" : "Fit, not converged");
    double[] ends = between(x, 1, logX);
    rest.coloured("", ends, new double[ends.length], ChartStyle.TEXT_COLOUR)
        .setLineStyle(ChartStyle.stroke(true));
    rest.labels(across, problem.isWeighted() ? "weighted residual" : "residual").title("Residuals");
    return List.of(main, rest);
  }

  private void points(
      SeriesPlot plot, String name, int[] rows, double[] y, Color colour, Marker marker) {
    plot.coloured(name, pick(x, rows), pick(y, rows), colour)
        .setXYSeriesRenderStyle(XYSeriesRenderStyle.Scatter)
        .setMarker(marker);
  }

  /** The confidence band, and for a lone curve the prediction band. Neither may dwarf the data. */
  private void bands(
      SeriesPlot plot, Fit curve, double[] grid, Color colour, boolean alone, boolean logY) {
    DoubleUnaryOperator scale = logY ? Math::log : y -> y;
    DoubleSummaryStatistics range =
        Arrays.stream(observed).map(scale).filter(Double::isFinite).summaryStatistics();
    double margin = (range.getMax() - range.getMin()) / 2;
    DoubleUnaryOperator back = logY ? Math::exp : y -> y;
    double lowest = back.applyAsDouble(range.getMin() - margin);
    double highest = back.applyAsDouble(range.getMax() + margin);
    Map<String, double[]> at = Map.of(across, grid);
    List<double[][]> bands = new ArrayList<>();
    bands.add(curve.confidenceBand(at, LEVEL));
    try {
      if (alone) {
        bands.add(curve.predictionBand(at, LEVEL));
      }
    } catch (IllegalArgumentException unknownWeights) {
      // The weights between the rows are unknown, so there is only the confidence band.
    }
    for (int k = 0; k < bands.size(); k++) {
      for (double[] end : bands.get(k)) {
        Arrays.setAll(end, i -> Math.max(lowest, Math.min(highest, end[i])));
      }
      Color fill =
          new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), k == 0 ? 56 : 26);
      String name = !alone ? "" : k == 0 ? "95% confidence" : "95% prediction";
      plot.band(name, grid, bands.get(k)[0], bands.get(k)[1], fill);
    }
  }

  /**
   * Points evenly spaced on the axis, and those of a small data set, which may crowd at one end.
   */
  private static double[] between(double[] x, int count, boolean log) {
    double[] shown = Arrays.stream(x).filter(v -> Double.isFinite(v) && (v > 0 || !log)).toArray();
    if (shown.length == 0) {
      return shown;
    }
    DoubleSummaryStatistics range = Arrays.stream(shown).summaryStatistics();
    double first = range.getMin();
    double last = range.getMax();
    DoubleStream even =
        IntStream.rangeClosed(0, count)
            .mapToDouble(i -> (double) i / count)
            .map(
                f -> log ? Math.pow(first, 1 - f) * Math.pow(last, f) : (1 - f) * first + f * last);
    return DoubleStream.concat(
            even, Arrays.stream(shown, 0, shown.length <= count ? shown.length : 0))
        .sorted()
        .toArray();
  }

  private static double[] pick(double[] values, int[] rows) {
    return Arrays.stream(rows).mapToDouble(row -> values[row]).toArray();
  }

  private static String plain(String quantity) {
    return quantity.replace("`", "");
  }
}
