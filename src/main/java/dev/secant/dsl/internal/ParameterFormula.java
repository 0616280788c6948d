package dev.secant.dsl.internal;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A formula of some parameters, linearised at their estimates.
 *
 * @param parameters the indices of those that it names
 */
public record ParameterFormula(double value, int[] parameters, double[] gradient) {
  /** A name in backticks, or one with a label or an index, as a[B] and x[3] are. */
  private static final Pattern ENTRY = Pattern.compile("`[^`]*`|[\\p{L}_][\\p{L}\\d_]*\\[[^\\]]*]");

  public static ParameterFormula of(String text, List<String> names, double[] x) {
    String quoted =
        ENTRY
            .matcher(text)
            .replaceAll(
                found ->
                    Matcher.quoteReplacement(
                        found.group().startsWith("`") ? found.group() : "`" + found.group() + "`"));
    Expression formula = Formula.parse(quoted).expression();
    List<String> named = formula.names();
    int[] indices = named.stream().mapToInt(name -> index(name, names)).toArray();
    Map<String, Double> values = new HashMap<>();
    for (int k = 0; k < indices.length; k++) {
      values.put(named.get(k), x[indices[k]]);
    }
    return new ParameterFormula(
        formula.value(values),
        indices,
        named.stream().mapToDouble(name -> formula.derivative(name).value(values)).toArray());
  }

  /** The position of a parameter, which must exist. */
  public static int index(String name, List<String> names) {
    int index = names.indexOf(name);
    if (index < 0) {
      throw new IllegalArgumentException(
          "There is no parameter \"%s\"; the names are %s."
              .formatted(name, names.size() <= 40 ? names : names.subList(0, 40) + " and more"));
    }
    return index;
  }
}
