package dev.secant.problem.internal.element;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Template;
import dev.secant.linalg.internal.Heap;
import dev.secant.problem.Element.CodeWithData;
import dev.secant.problem.internal.element.ElementDefinition.Datum;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Merges small calls of add whose elements are alike into one kind, so that a sum built in a loop
 * runs in full chunks. Whatever differs between the calls becomes data for each use: the values of
 * {@code where}, the numbers in the formula, or the code.
 */
final class LikeAdditions {
  /** Fewer like calls are written out by hand, and stay as the user wrote them. */
  private static final int FEWEST_MERGED = 8;

  /** A call of this many uses fills enough chunks to pay for a kind of its own. */
  private static final int LARGE_CALL = 16 * Lanes.MOST;

  /** What like elements have in common. The shape is null for code. */
  private record Likeness(
      @Nullable Expression shape,
      List<String> variables,
      List<String> dataNames,
      String nullspace,
      LowerBound lowerBound) {}

  private final Map<Expression, Template> templates;
  private final List<Addition> calls;
  private final ElementDefinition first;
  private final int count;
  private final Map<String, Datum> data = new LinkedHashMap<>();

  private LikeAdditions(List<Addition> calls, int count, Map<Expression, Template> templates) {
    this.calls = calls;
    this.count = count;
    this.templates = templates;
    first = calls.get(0).element();
  }

  /** The groups of a sum, in the order of their first calls. */
  static List<Uses> merge(List<Addition> additions) {
    if (additions.size() < FEWEST_MERGED) {
      return additions.stream().map(Addition::alone).toList();
    }
    Map<Expression, Template> templates = new HashMap<>();
    Map<Likeness, List<Addition>> classes = new LinkedHashMap<>();
    List<Uses> groups = new ArrayList<>();
    for (Addition addition : additions) {
      if (addition.count() >= LARGE_CALL) {
        groups.add(addition.alone());
      } else {
        Likeness likeness = likeness(addition.element(), templates);
        classes.computeIfAbsent(likeness, unused -> new ArrayList<>()).add(addition);
      }
    }
    for (List<Addition> calls : classes.values()) {
      long count = calls.stream().mapToLong(Addition::count).sum();
      long indices = count * calls.get(0).element().arity();
      if (calls.size() < FEWEST_MERGED || count == 0 || indices > Heap.LONGEST_ARRAY) {
        calls.forEach(call -> groups.add(call.alone()));
      } else {
        groups.add(new LikeAdditions(calls, (int) count, templates).merged());
      }
    }
    groups.sort(Comparator.comparingInt(uses -> uses.additions().get(0).call()));
    return List.copyOf(groups);
  }

  private static Likeness likeness(ElementDefinition element, Map<Expression, Template> templates) {
    InternalVariables declared = element.declared();
    return new Likeness(
        element
            .expression()
            .map(e -> templates.computeIfAbsent(e, Template::of).shape())
            .orElse(null),
        element.variables(),
        List.copyOf(element.data().keySet()),
        declared == null ? "" : declared.key(),
        element.lowerBound());
  }

  private Uses merged() {
    Heap.reserveBytes(subject(), (double) Integer.BYTES * count * first.arity());
    int[] indices = new int[count * first.arity()];
    int at = 0;
    for (Addition call : calls) {
      System.arraycopy(call.indices(), 0, indices, at, call.indices().length);
      at += call.indices().length;
    }
    for (String name : first.data().keySet()) {
      data.put(name, gather(element -> Objects.requireNonNull(element.data().get(name))));
    }
    Formula formula = first.formula() == null ? null : mergedFormula();
    CodeWithData code = first.code() == null ? null : mergedCode();
    var element =
        new ElementDefinition(
            first.name(),
            first.variables(),
            formula,
            code,
            data,
            first.declared(),
            first.lowerBound());
    return new Uses(element, indices, List.copyOf(calls));
  }

  /** A number that differs between the calls gets a name, which equal ones share. */
  private @Nullable Formula mergedFormula() {
    Template template = template(first);
    Map<String, Expression> replacements = new HashMap<>();
    Map<DoubleBuffer, String> names = new HashMap<>();
    for (int k = 0; k < template.numbers().length; k++) {
      int number = k;
      Datum datum = gather(element -> Datum.of(template(element).numbers()[number]));
      replacements.put(
          Template.placeholder(k),
          datum.perUse()
              ? Expression.variable(
                  names.computeIfAbsent(DoubleBuffer.wrap(datum.values()), unused -> name(datum)))
              : Expression.constant(datum.values()[0]));
    }
    return names.isEmpty()
        ? first.formula()
        : Formula.of(template.shape().substitute(replacements));
  }

  /** Stores a column of data under a new name. */
  private String name(Datum datum) {
    int suffix = 1;
    while (data.containsKey("c" + suffix) || first.variables().contains("c" + suffix)) {
      suffix++;
    }
    data.put("c" + suffix, datum);
    return "c" + suffix;
  }

  private @Nullable CodeWithData mergedCode() {
    List<CodeWithData> codes = new ArrayList<>();
    Datum choice =
        gather(
            element -> {
              codes.add(Objects.requireNonNull(element.code()));
              return Datum.of(codes.size() - 1);
            });
    if (codes.stream().allMatch(codes.get(0)::equals)) {
      return first.code();
    }
    name(choice);
    return new CodedKind.Choice(List.copyOf(codes));
  }

  private Template template(ElementDefinition element) {
    return Objects.requireNonNull(templates.get(element.expression().orElseThrow()));
  }

  /** The values of all the calls as one datum: a single value if they all have the same. */
  private Datum gather(Function<ElementDefinition, Datum> datumOf) {
    Heap.reserve(subject(), count);
    double[] values = new double[count];
    boolean perUse = false;
    int at = 0;
    for (Addition call : calls) {
      Datum datum = datumOf.apply(call.element());
      if (datum.perUse()) {
        System.arraycopy(datum.values(), 0, values, at, call.count());
      } else {
        Arrays.fill(values, at, at + call.count(), datum.values()[0]);
      }
      perUse |= datum.perUse() || (call.count() > 0 && Double.compare(values[at], values[0]) != 0);
      at += call.count();
    }
    return perUse ? new Datum(values, true) : Datum.of(values[0]);
  }

  private String subject() {
    return "Merging " + calls.size() + " calls of add";
  }
}
