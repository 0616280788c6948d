package dev.secant.view.internal.paint;

import java.awt.geom.Rectangle2D;
import org.jspecify.annotations.Nullable;

/**
 * What a plot shows besides its series.
 *
 * @param heatMap colours behind the series, if any
 * @param equalScales whether a unit is as long on one axis as on the other
 * @param downwards whether y grows downwards, like the rows of a matrix
 */
public record Backdrop(@Nullable HeatMap heatMap, boolean equalScales, boolean downwards) {
  /** Nothing but the series. */
  public static final Backdrop NONE = new Backdrop(null, false, false);

  /** A box whose sides differ by more than this factor is stretched to fill the plot. */
  public static final double MAX_ASPECT_RATIO = 8;

  /** Whether a box with this ratio of width to height is drawn to scale. */
  public static boolean canBeToScale(double aspect) {
    return aspect > 1 / MAX_ASPECT_RATIO && aspect < MAX_ASPECT_RATIO;
  }

  @Nullable Rectangle2D extent() {
    return heatMap == null ? null : heatMap.extent();
  }
}
