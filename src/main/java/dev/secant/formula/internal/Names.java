package dev.secant.formula.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** How names are spelled, and which known name a mistyped one is nearest to. */
public final class Names {
  private static final int LONGEST_SHOWN = 60;
  private static final int MOST_LISTED = 12;

  /** What to write for the functions of other tools, by their names in lower case. */
  private static final Map<String, String> SPELLINGS =
      spellings(
          "gammaln loggamma lngamma lngam logabsgamma: lgamma(x)",
          "tgamma: gamma(x)",
          "factorial fact: gamma(n + 1)",
          "lfactorial logfactorial: lgamma(n + 1)",
          "psi: digamma(x)",
          "trigamma: polygamma(1, x)",
          "lbeta betaln logbeta: lgamma(a) + lgamma(b) - lgamma(a + b)",
          "expit logistic plogis invlogit inv_logit: sigmoid(x)",
          "logit qlogis: log(p/(1 - p))",
          "log1pexp log1p_exp: softplus(x)",
          "logaddexp logsumexp: log(exp(a) + exp(b))",
          "pnorm ndtr phi cdf norm_cdf normal_cdf normsdist: normcdf(x)",
          "dnorm normpdf pdf gauss gaussian: exp(-x^2/2)/sqrt(2*pi)",
          "power: x^p",
          "square sq: x^2",
          "fabs absolute: abs(x)",
          "maximum fmax pmax: max(a, b)",
          "minimum fmin pmin: min(a, b)",
          "relu: max(0, x)",
          "clip clamp: min(max(x, lower), upper)",
          "heaviside: step(x)",
          "sgn signum: sign(x)",
          "ifelse where iif piecewise: if(x < 1, a, b)",
          "norm: hypot(x, y), or sqrt(sum(i = 0..n-1, x[i]^2))",
          "dot: sum(i = 0..n-1, a[i]*b[i])",
          "mean: sum(i = 0..n-1, x[i])/n",
          "prod product: exp(sum(i = 0..n-1, log(x[i]))) for positive factors",
          "round rint: floor(x + 0.5)",
          "ceiling: ceil(x)",
          "rem fmod: mod(a, b)",
          "lg: log10(x)",
          "exp2: 2^x",
          "exp10: 10^x",
          "sec: 1/cos(x)",
          "csc: 1/sin(x)",
          "cot: 1/tan(x)",
          "sech: 1/cosh(x)",
          "coth: 1/tanh(x)",
          "sinc: sin(x)/x",
          "arctan2: atan2(y, x)",
          "arcsinh: asinh(x)",
          "arccosh: acosh(x)",
          "arctanh: atanh(x)");

  private Names() {}

  private static Map<String, String> spellings(String... lines) {
    Map<String, String> spellings = new HashMap<>();
    for (String line : lines) {
      String[] parts = line.split(": ", 2);
      List.of(parts[0].split(" ", -1)).forEach(name -> spellings.put(name, parts[1]));
    }
    return spellings;
  }

  /** The message for a call of a function that does not exist. */
  static String unknownFunction(String name) {
    String message = "There is no function " + brief(name) + ".";
    String spelling = SPELLINGS.get(name.toLowerCase(Locale.ROOT));
    if (spelling != null) {
      return message + " Write " + spelling + ".";
    }
    List<String> known = new ArrayList<>(Operation.functionNames());
    known.addAll(List.of("if", "sum"));
    // One letter, with or without digits, is far more likely a factor or an array than a function.
    if (name.matches("\\p{L}\\d*")) {
      return message + " For a product, write " + name + "*(...); for an array, " + name + "[...].";
    }
    String suggestion = suggestion(name, known);
    return message
        + (suggestion.isEmpty()
            ? " The functions are " + String.join(", ", known) + "."
            : suggestion);
  }

  static boolean starts(char c) {
    return Character.isLetter(c) || c == '_';
  }

  static boolean continues(char c) {
    return starts(c) || Character.isDigit(c);
  }

  static boolean isPi(String name) {
    return name.equals("pi") || name.equals("π");
  }

  /** The name as a formula spells it: in backticks, unless it is a plain word. */
  public static String quote(String name) {
    boolean plain =
        !name.isEmpty()
            && starts(name.charAt(0))
            && name.chars().allMatch(c -> continues((char) c));
    return plain && !isPi(name) ? name : "`" + name.replace("`", "``") + "`";
  }

  /** The name for a message. */
  public static String brief(String name) {
    return name.length() > LONGEST_SHOWN
        ? quote(name.substring(0, LONGEST_SHOWN)) + "..."
        : quote(name);
  }

  /** The message for a name that has no meaning. */
  public static String unknown(String name, Collection<String> known) {
    String message = "The name " + brief(name) + " is unknown.";
    if (Operation.functionNames().contains(name) && !name.equals("gamma")) {
      return message + " The function needs parentheses: " + name + "(...).";
    }
    if (name.equals("e")) {
      return message + " Write exp(x) for e^x.";
    }
    String suggestion = name.equalsIgnoreCase("pi") ? " Did you mean pi?" : suggestion(name, known);
    String listed =
        known.stream().limit(MOST_LISTED).map(Names::brief).collect(Collectors.joining(", "));
    String more = known.size() > MOST_LISTED ? ", ..." : ".";
    return message + suggestion + (known.isEmpty() ? "" : " Known names: " + listed + more);
  }

  /** A sentence, with a space before it, that offers the nearest name; empty if none is near. */
  static String suggestion(String name, Collection<String> known) {
    String suggestion = "";
    // Twice the distance, and one more unless the first letters agree, which breaks ties well.
    int best = 2 * Math.max(1, (name.length() + 1) / 3) + 2;
    for (String candidate : known) {
      if (name.length() <= LONGEST_SHOWN && Math.abs(candidate.length() - name.length()) < best) {
        int edits = distance(name.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
        int score = 2 * edits + (name.regionMatches(0, candidate, 0, 1) ? 0 : 1);
        // Names with no letter in common, such as k and a, are not near, however short.
        if (score < best && edits < Math.max(name.length(), candidate.length())) {
          best = score;
          suggestion = " Did you mean " + brief(candidate) + "?";
        }
      }
    }
    return suggestion;
  }

  /** The fewest insertions, deletions, replacements and swaps of neighbours from a to b. */
  private static int distance(String a, String b) {
    int[][] table = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          table[i][j] = i + j;
          continue;
        }
        int cost = table[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost = Math.min(cost, 1 + Math.min(table[i - 1][j], table[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost = Math.min(cost, table[i - 2][j - 2] + 1);
        }
        table[i][j] = cost;
      }
    }
    return table[a.length()][b.length()];
  }
}
