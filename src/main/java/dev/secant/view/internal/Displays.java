package dev.secant.view.internal;

import dev.secant.dsl.Analysis;
import dev.secant.dsl.Fit;
import dev.secant.dsl.LikelihoodFit;
import dev.secant.formula.Expression;
import dev.secant.grid.Field;
import dev.secant.grid.Grid;
import dev.secant.grid.Hierarchy;
import dev.secant.linalg.Factorization;
import dev.secant.linalg.LinearOperator;
import dev.secant.mesh.Mesh;
import dev.secant.method.krylov.RitzPairs;
import dev.secant.method.leastsquares.LinearEstimate;
import dev.secant.problem.Element;
import dev.secant.problem.GradientCheck;
import dev.secant.problem.Hessian;
import dev.secant.problem.Nullspace;
import dev.secant.problem.Ode;
import dev.secant.problem.Problem;
import dev.secant.problem.ProductCheck;
import dev.secant.problem.SparseJacobian;
import dev.secant.problem.Sparsity;
import dev.secant.run.History;
import dev.secant.run.Method;
import dev.secant.run.Result;
import dev.secant.study.Comparison;
import dev.secant.study.Sweep;
import dev.secant.view.Agreement;
import dev.secant.view.Verdicts;
import dev.secant.view.internal.card.AgreementCard;
import dev.secant.view.internal.card.ArrayCards;
import dev.secant.view.internal.card.Card;
import dev.secant.view.internal.card.CheckCards;
import dev.secant.view.internal.card.ElementCards;
import dev.secant.view.internal.card.FitCard;
import dev.secant.view.internal.card.MeshCards;
import dev.secant.view.internal.card.ProblemCards;
import dev.secant.view.internal.card.ResultCards;
import dev.secant.view.internal.card.StudyCards;
import dev.secant.view.internal.card.TableCard;
import dev.secant.view.internal.card.Tone;
import dev.secant.view.internal.paint.Pictures;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.ejml.data.DMatrix;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.internal.chartpart.Chart;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Turns the value of a notebook cell into what the notebook shows. */
public final class Displays {
  /** The values that show as a card. The first type that fits counts. */
  private static final List<ByType<?, Card>> CARDS =
      List.of(
          new ByType<>(LikelihoodFit.class, FitCard::of),
          new ByType<>(Fit.class, FitCard::of),
          new ByType<>(Analysis.class, ResultCards::of),
          new ByType<>(Result.class, ResultCards::of),
          new ByType<>(Comparison.class, StudyCards::of),
          new ByType<>(Sweep.class, StudyCards::of),
          new ByType<>(Verdicts.class, StudyCards::of),
          new ByType<>(Agreement.class, AgreementCard::of),
          new ByType<>(GradientCheck.class, CheckCards::of),
          new ByType<>(ProductCheck.class, CheckCards::of),
          new ByType<>(Ode.class, Odes::card),
          new ByType<>(Element.class, ElementCards::of),
          new ByType<>(Nullspace.class, ElementCards::of),
          new ByType<>(Expression.class, e -> Card.plain().mathematics(e.latex(), e.toString())),
          new ByType<>(Problem.class, ProblemCards::of),
          new ByType<>(Grid.class, ProblemCards::of),
          new ByType<>(Mesh.class, MeshCards::of),
          new ByType<>(Hierarchy.class, ProblemCards::of),
          new ByType<>(Table.class, TableCard::of),
          new ByType<>(History.class, history -> TableCard.of(Runs.table(history))),
          new ByType<>(LinearEstimate.class, estimate -> TableCard.of(Analyses.table(estimate))),
          new ByType<>(RitzPairs.class, pairs -> TableCard.of(Runs.table(pairs))),
          new ByType<>(Factorization.class, ArrayCards::of),
          new ByType<>(LinearOperator.class, ArrayCards::of),
          new ByType<>(Hessian.class, h -> described("Hessian", "at(x) gives it as an operator.")),
          new ByType<>(
              SparseJacobian.class,
              j -> described("Sparse Jacobian", "at(x) gives it as a matrix.")),
          new ByType<>(DMatrix.class, ArrayCards::of));

  private Displays() {}

  /**
   * The value by MIME type, always with text/plain and with images in base 64; empty for a value
   * that has no view.
   */
  public static Optional<Map<String, String>> of(@Nullable Object value) {
    if (value == null) {
      return Optional.empty();
    }
    if (value instanceof Optional<?> optional) {
      return of(optional.orElse(null));
    }
    Optional<Map<String, String>> picture =
        chart(value).map(chart -> new HashMap<>(picture(chart)));
    if (value instanceof Field) {
      picture.ifPresent(bundle -> bundle.put("text/plain", value.toString()));
    }
    return picture.or(() -> card(value).map(Card::bundle));
  }

  /**
   * Every form that the value can be asked for, by MIME type; empty for a value that has no view.
   */
  public static Map<String, Supplier<String>> forms(Object value) {
    if (value instanceof Optional<?> optional && optional.isPresent()) {
      return forms(optional.get());
    }
    Map<String, Supplier<String>> forms = new TreeMap<>();
    Map<String, String> usual = of(value).orElse(Map.of());
    usual.forEach((type, content) -> forms.put(type, () -> content));
    String png = usual.get("image/png");
    String markup =
        png == null
            ? usual.getOrDefault("text/html", usual.get("text/markdown"))
            : "<img width=\"" + width(png) + "\" src=\"data:image/png;base64," + png + "\">";
    if (markup != null) {
      // A card's HTML is also valid Markdown, and its Markdown is HTML with formulas between $$.
      forms.put("text/html", () -> markup);
      forms.put("text/markdown", () -> markup);
    }
    if (png != null) {
      forms.put(
          "image/svg+xml",
          () -> new String(Pictures.svg(chart(value).orElseThrow()), StandardCharsets.UTF_8));
      forms.put(
          "application/pdf",
          () -> Base64.getEncoder().encodeToString(Pictures.pdf(chart(value).orElseThrow())));
    } else {
      card(value).ifPresent(card -> forms.put("text/latex", card::latex));
    }
    return forms;
  }

  private static Optional<Chart<?, ?>> chart(Object value) {
    if (value instanceof Sparsity sparsity) {
      return Optional.of(Plots.of(sparsity));
    } else if (value instanceof Field field) {
      return Optional.of(Fields.plot(field));
    }
    return value instanceof Chart<?, ?> chart ? Optional.of(chart) : Optional.empty();
  }

  private static Optional<Card> card(Object value) {
    Object shown = value instanceof Column<?> column ? Table.create("", column) : value;
    return ByType.first(CARDS, shown).or(() -> ArrayCards.ofArray(shown)).or(() -> unnamed(shown));
  }

  /** For a lambda or other value of one of our interfaces that would show only as its address. */
  private static Optional<Card> unnamed(Object value) {
    String address =
        value.getClass().getName() + "@" + Integer.toHexString(System.identityHashCode(value));
    return Arrays.stream(value.getClass().getInterfaces())
        .filter(
            type -> type.getName().startsWith("dev.secant.") && address.equals(value.toString()))
        .findFirst()
        .map(type -> type.getName().substring(type.getPackageName().length() + 1).replace('$', '.'))
        .map(
            type ->
                described(
                    value instanceof Method<?> method ? method.name() : type,
                    "It is given as code."));
  }

  private static Card described(String title, String sentence) {
    return Card.plain().heading(title, "").note(sentence);
  }

  /** The width at which to show one of our images, which are drawn at a higher resolution. */
  public static int width(String base64Png) {
    byte[] header = Base64.getDecoder().decode(base64Png.substring(0, 32));
    return ByteBuffer.wrap(header).getInt(16) / Pictures.SCALE;
  }

  private static Map<String, String> picture(Chart<?, ?> chart) {
    String title = chart.getTitle().isEmpty() ? "Chart" : "Chart: " + chart.getTitle();
    try {
      String png = Base64.getEncoder().encodeToString(Pictures.png(chart, false));
      return Map.of("text/plain", title, "image/png", png);
    } catch (IllegalStateException | IllegalArgumentException e) {
      return Card.outcome("Not drawn", Tone.WARNING, title, "")
          .paragraph(String.valueOf(e.getMessage()))
          .bundle();
    }
  }
}
