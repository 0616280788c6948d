package dev.secant.grid.internal.multigrid;

import dev.secant.grid.internal.Shape;

/**
 * Colours for the positions along an axis, such that those of one colour are at least a period
 * apart. The colours repeat; on a periodic axis, each position after the last whole period has a
 * colour of its own.
 *
 * @param regular the number of positions whose colours repeat
 */
record Colours(int count, int period, int regular) {
  static Colours of(Shape shape, int axis, int period) {
    int count = shape.count(axis);
    return new Colours(count, period, shape.wraps(axis) ? count - count % period : count);
  }

  /** The number of colours, some of which a short axis may lack. */
  int size() {
    return period + count - regular;
  }

  int at(int position) {
    return position < regular ? position % period : period + position - regular;
  }

  /** A colour's first position. The others follow a period apart. */
  int first(int colour) {
    return colour < period ? colour : regular + colour - period;
  }

  /** The number of positions with a colour. */
  int members(int colour) {
    return colour < period ? (regular - colour + period - 1) / period : 1;
  }

  /** The number of kinds. Positions of one kind have the same colours within a period of them. */
  int kinds() {
    return period + (regular == count ? 0 : Math.min(count, count - regular + 2 * period));
  }

  int kind(int position) {
    int kind =
        regular == count ? kinds() : period + Math.floorMod(position - regular + period, count);
    return kind < kinds() ? kind : position % period;
  }

  /** The colour at a distance from the positions of a kind. */
  int near(int kind, int distance) {
    return kind < period
        ? Math.floorMod(kind + distance, period)
        : at(Math.floorMod(regular + kind - 2 * period + distance, count));
  }
}
