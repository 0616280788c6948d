package dev.secant.view.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.Secant;
import dev.secant.grid.Grid;
import dev.secant.problem.Element;
import dev.secant.problem.Objective;
import dev.secant.problem.ProductCheck;
import dev.secant.run.Result;
import dev.secant.study.Comparison;
import dev.secant.view.Agreement;
import dev.secant.view.Verdicts;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.DMatrixSparseCSC;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

class DisplaysTest {
  private static final String MARKUP = "<img src=x>$y$";
  private static final Objective QUARTIC =
      Secant.objective(1, x -> Math.pow(x[0], 4)).named(MARKUP);

  private static Map<String, String> show(Object value) {
    return Displays.of(value).orElseThrow();
  }

  @Property(seed = "4")
  void numbersKeepTheirSize(@ForAll long bits, @ForAll long otherBits) {
    double value = Double.longBitsToDouble(bits * 0x9E3779B97F4A7C15L);
    double other = Double.longBitsToDouble(otherBits);
    if (Double.isFinite(value)) {
      assertEquals(value, Double.parseDouble(Numbers.format(value)), 5e-6 * Math.abs(value));
      String inColumn = Numbers.columnFormat(new double[] {other, value}).apply(value);
      assertEquals(value, Double.parseDouble(inColumn), 5e-3 * Math.abs(value));
    }
  }

  @Test
  void tinyNumbersDoNotShowAsZero() {
    assertEquals("[1e-300, 0, 2.5]", show(new double[] {1e-300, 0, 2.5}).get("text/plain"));
    assertTrue(
        show(Table.create(DoubleColumn.create("g", 1, 3e-17))).get("text/html").contains("3e-17"));
  }

  @Test
  void hugeValuesAreAbridged() {
    double[] values = new double[1_000_000];
    for (Object huge :
        List.of(
            values,
            Table.create(DoubleColumn.create("x", values)),
            new DMatrixSparseCSC(1_000_000, 1_000_000))) {
      String html = show(huge).get("text/html");
      assertTrue(html.length() < 20_000 && html.contains("1,000,000"), html);
    }
  }

  @Test
  void usersTextStaysText() {
    Result result = Secant.minimize(QUARTIC).from(1).with(Secant.lbfgs().named(MARKUP)).run();
    Element element = Element.of("a", "a^2").named(MARKUP);
    List<Object> values =
        List.of(
            QUARTIC,
            result,
            element,
            Secant.sum(1).add(element, new int[] {0}).named(MARKUP),
            Comparison.of(result),
            Secant.checkGradient(QUARTIC, 1),
            Tables.of(MARKUP, List.of(List.of(MARKUP))).setName(MARKUP),
            Verdicts.of(MARKUP).claim(MARKUP, MARKUP, true),
            Agreement.of(
                MARKUP,
                MARKUP,
                MARKUP,
                List.of(
                    Agreement.row(MARKUP).column(MARKUP).ours(1, MARKUP).published(1, MARKUP))));
    for (Object value : values) {
      Map<String, String> bundle = show(value);
      String html = bundle.getOrDefault("text/html", bundle.get("text/markdown"));
      assertTrue(html.contains("&lt;img") && bundle.get("text/plain").contains(MARKUP), html);
      assertFalse(html.contains("<img") || html.contains("$y$"), html);
    }
  }

  @Test
  void aResultShowsEachMeasureBesideItsTolerance() {
    Result result =
        Secant.minimize(QUARTIC)
            .from(1)
            .until(Secant.gradientNorm(1e-9), Secant.iterations(0))
            .run();
    String text = show(result).get("text/plain").replaceAll(" +", " ");
    assertTrue(text.startsWith("iteration limit") && text.contains("gradientNorm 4 > 1e-9"), text);
  }

  @Test
  void formulasShowAsMathematics() {
    assertTrue(
        show(Grid.of(5, 5).energy("sqrt(1 + ux^2 + uy^2)")).get("text/latex").contains("\\sqrt"));
    assertTrue(show(Element.of("a, b", "(a - b)^4")).get("text/plain").contains("dimension 1"));
  }

  @Test
  void otherValuesAreLeftToTheKernel() {
    assertEquals(Optional.empty(), Displays.of("text"));
    assertEquals(Optional.empty(), Displays.of(List.of(1, 2)));
    assertEquals(Optional.empty(), Displays.of((Runnable) () -> {}));
  }

  @Test
  void aProductCheckMarksTheWrongProduct() {
    var twice =
        Secant.equations(1, (x, f) -> f[0] = 2 * x[0])
            .tangent((x, v, out) -> out[0] = 2 * v[0])
            .adjoint((x, w, out) -> out[0] = 3 * w[0]);
    String text = show(ProductCheck.of(twice, 1)).get("text/plain");
    assertTrue(text.matches("(?s)failed.*\ntangent[^\n]*✓\nadjoint[^\n]*✗ wrong"), text);
  }

  @Test
  void namedEquationsStillShowTheirFormulas() {
    assertTrue(
        show(Secant.equations("x", "sqrt(x) = 2").named("root"))
            .get("text/latex")
            .contains("\\sqrt"));
  }

  @Test
  void everyArrayShowsItsEntries() {
    assertEquals("[[0, 1, 2], null]", show(new int[][] {{0, 1, 2}, null}).get("text/plain"));
    assertEquals("[9007199254740993]", show(new long[] {(1L << 53) + 1}).get("text/plain"));
    assertEquals("[a, [0.5, 2]]", show(List.of("a", new double[] {0.5, 2})).get("text/plain"));
    assertTrue(show(new boolean[1_000_000]).get("text/plain").length() < 100);
    assertFalse(show(new String[] {MARKUP}).get("text/html").contains("<img"));
  }

  @Test
  void longRowKeysPutThePublishedFigureUnderOurs() {
    for (int length : new int[] {10, 130}) {
      Agreement.Cell cell = Agreement.row("k".repeat(length)).ours(1).published(2);
      assertEquals(
          length > 100,
          show(Agreement.of("", "key", "", List.of(cell))).get("text/html").contains("<br>"));
    }
  }

  @Test
  void theLatexFormOfAFitHasItsEstimates() {
    Map<String, String> card =
        show(
            Secant.fit(
                    "y = rate_1*t",
                    Map.of("t", new double[] {1, 2, 3}, "y", new double[] {2.5, 5, 7.5}))
                .run());
    String latex = card.get("text/latex");
    assertTrue(latex.contains("\\text{rate}{\\_}\\text{1} & \\text{2.5}"), latex);
    assertTrue(latex.contains("\\text{converged") && latex.contains("degrees of freedom"), latex);
  }
}
