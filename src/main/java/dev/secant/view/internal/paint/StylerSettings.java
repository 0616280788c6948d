package dev.secant.view.internal.paint;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;

/**
 * Tells which styler settings only XChart's own layout can honour. The getters are found by
 * reflection, so that no setting is overlooked, also in a later XChart.
 */
final class StylerSettings {
  /**
   * What {@link PlotPainter} honours, and what applies only to other kinds of series or to a Swing
   * window.
   */
  private static final Pattern HONOURED =
      Pattern.compile(
          "(get|is)(Chart(BackgroundColor|FontColor|TitleFont|TitleVisible)|Legend(Visible|Font)"
              + "|Series(Colors|Lines|Markers)|MarkerSize|DefaultSeriesRenderStyle"
              + "|Plot(BackgroundColor|Border.*|Grid.*)|Locale|.*DecimalPattern.*|.*FormattingFunction"
              + "|[XY]?Axis(Title(Color|Font|Visible)|Tick(Labels|Marks)Color|TickLabelsFont|TicksVisible"
              + "|TickMarkSpacingHint|Logarithmic|Min|Max)"
              + "|(Zoom|Cursor|CustomCursor|ToolTip|ChartButton).*"
              + "|Annotation.*|ErrorBars.*|DatePattern|Timezone|Theme|Class)");

  private static final List<Method> OTHER_GETTERS =
      Arrays.stream(XYStyler.class.getMethods())
          .filter(
              method -> method.getParameterCount() == 0 && method.getName().matches("(get|is).+"))
          .filter(method -> !HONOURED.matcher(method.getName()).matches())
          .toList();

  private static final XYStyler DEFAULTS = new XYStyler();

  static {
    ChartStyle.apply(DEFAULTS);
  }

  private StylerSettings() {}

  /** Whether the user has changed a setting that {@link PlotPainter} does not have. */
  static boolean needXChartLayout(XYStyler styler) {
    try {
      for (Method getter : OTHER_GETTERS) {
        if (!Objects.deepEquals(getter.invoke(styler), getter.invoke(DEFAULTS))) {
          return true;
        }
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
    return styler.getYAxisGroupPosistion(0) == Styler.YAxisPosition.Right;
  }
}
