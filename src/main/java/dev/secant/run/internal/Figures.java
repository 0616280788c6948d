package dev.secant.run.internal;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers in messages, spelt as a user would type them: 500, 0.25, 1e-8. */
public final class Figures {
  private Figures() {}

  /** Digits that identify the double. */
  public static String exact(double number) {
    return rounded(number, 17);
  }

  /** The number rounded to at most {@code digits} significant digits. */
  public static String rounded(double number, int digits) {
    if (!Double.isFinite(number)) {
      return Double.toString(number);
    }
    BigDecimal decimal =
        BigDecimal.valueOf(number).round(new MathContext(digits)).stripTrailingZeros();
    int exponent = decimal.precision() - decimal.scale() - 1;
    if (exponent >= -3 && exponent < 7) {
      return decimal.toPlainString();
    }
    return decimal.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }
}
