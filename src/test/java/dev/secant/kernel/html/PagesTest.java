package dev.secant.kernel.html;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import dev.secant.kernel.Fixtures;
import dev.secant.kernel.notebook.Notebook;
import dev.secant.view.internal.card.Html;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PagesTest {
  private static String html(String markdown) {
    return new Markdown(markdown).toHtml(new JsonObject(), Path.of("")).strip();
  }

  @Test
  void markdownLeavesFormulasAlone() {
    assertEquals(
        "<p><em>If</em> <span class=\"tex\">a_1 * b_2 &lt; c * \\{d\\}</span></p>",
        html("*If* $a_1 * b_2 < c * \\{d\\}$"));
    assertEquals(
        "<p><span class=\"tex display\">\na \\\\\n- b\n</span></p>", html("$$\na \\\\\n- b\n$$"));
    assertTrue(html("|a|\n|-|\n|$|x|$|").contains("<td><span class=\"tex\">|x|</span></td>"));
  }

  @Test
  void dollarsInCodeAndPricesAreNotFormulas() {
    assertEquals("<p><code>$1</code> and <code>$x</code></p>", html("`$1` and `$x`"));
    assertEquals("<p>$5 or $6, $a$</p>", html("$5 or $6, \\$a\\$"));
    assertEquals("<pre><code>$a$\n</code></pre>", html("    $a$"));
  }

  @Test
  void latexOutputsAreTypesetWithOrWithoutDelimiters() {
    for (String latex : new String[] {"x^2", "$$x^2$$", "\\[x^2\\]"}) {
      assertEquals("<span class=\"tex display\">x^2</span>", Mathematics.latex(latex));
    }
    assertEquals(
        "<span class=\"tex display\">a\\\\[2pt]b</span>", Mathematics.latex("$$a\\\\[2pt]b$$"));
  }

  @Test
  void aPageNeedsNoOtherFile(@TempDir Path folder) throws IOException {
    Files.write(folder.resolve("my plot.png"), new byte[] {1, 2, 3});
    String json = Fixtures.notebook("md:$x$ ![](my%20plot.png) [next](b.ipynb#Top)");
    String page = Pages.notebook(new Notebook("a.ipynb", json), folder, "index.html");
    assertTrue(page.contains("src=\"data:image/png;base64,AQID\""));
    assertTrue(page.contains("href=\"b.html#Top\""));
    assertTrue(page.contains("url(data:font/woff2") && page.contains("katex.render"));
    assertFalse(
        page.contains("url(fonts/") || page.contains("<script src") || page.contains("<link"));
  }

  @Test
  void aCollapsedCellIsFoldedAndItsOutputIsNot() {
    String json =
        """
        {"cells": [
          {"cell_type": "code", "source": "// Rows <b>\\nrows()",
           "metadata": {"jupyter": {"source_hidden": true}, "tags": ["skip-execution"]},
           "outputs": [{"output_type": "stream", "name": "stdout", "text": "seven"}]},
          {"cell_type": "code", "source": "1", "metadata": {"jupyter": {"source_hidden": true}}},
          {"cell_type": "code", "source": "2", "metadata": {"jupyter": {"source_hidden": false}}},
          {"cell_type": "markdown", "source": "A", "metadata": {"jupyter": {"source_hidden": true}}}]}
        """;
    Notebook copy = new Notebook("a.ipynb", new Notebook("a.ipynb", json).toJson());
    String page = Pages.notebook(copy, Path.of(""), "index.html");
    assertEquals(
        List.of("Code: Rows &lt;b&gt;", "Code", "Text"),
        Pattern.compile("<details class=\"folded\"><summary>(.*)</summary>")
            .matcher(page)
            .results()
            .map(label -> label.group(1))
            .toList());
    assertTrue(page.contains("</details>\n<div class=\"output\"><pre class=\"stdout\">\nseven"));
  }

  @Test
  void theIndexIsInReadingOrderAndKeepsMarkupAsText(@TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("01 b.ipynb"),
        Fixtures.notebook(
            "md:# `<b>` title", "md:By Ph. L. Toint, e.g. Table 2.5\nhere. Not this."));
    Files.writeString(folder.resolve("00-a.ipynb"), Fixtures.notebook("1"));
    String page = Pages.notebook(new Notebook("a.ipynb", ""), folder, "index.html");
    Files.writeString(folder.resolve("01 b.html"), page);
    Files.writeString(folder.resolve("00-a.html"), page);
    String index = Files.readString(Pages.writeIndex(folder, "index.html", Map.of()).orElseThrow());
    assertFalse(index.contains("<h2>") || index.contains("manual/"), "A user's index is plain.");
    assertTrue(
        index.contains(
            """
            <li><a href="00-a.html" data-number="00"><strong>00-a</strong></a></li>
            <li><a href="01%20b.html" data-number="01"><strong>&lt;b&gt; title</strong>By Ph. L. Toint, e.g. Table 2.5 here.</a></li>
            """),
        index);
  }

  @Property(tries = 300, seed = "11")
  void highlightingAddsMarksAndNothingElse(
      @ForAll @Chars({'<', '&', '"', '\'', '\\', '/', '*', '\n', ' ', 'A', 'i', 'f', '(', '1', '.'})
          String code) {
    assertEquals(Html.escape(code), Highlighting.java(code).replaceAll("</?span[^>]*>", ""));
  }

  @Test
  void anIndexReplacesOnlyAnIndex(@TempDir Path folder) throws IOException {
    assertEquals("index.html", Pages.indexName(folder, List.of()));
    assertEquals("contents.html", Pages.indexName(folder, List.of(Path.of("index.ipynb"))));
    Files.write(folder.resolve("index.html"), new byte[] {'<', 'p', '>', (byte) 0xE9});
    assertEquals("contents.html", Pages.indexName(folder, List.of()));
    Files.writeString(
        folder.resolve("contents.html"),
        Pages.notebook(new Notebook("contents.ipynb", ""), folder, "index.html"));
    assertEquals("contents-2.html", Pages.indexName(folder, List.of()));
    // The layout of release 0.1.
    Files.writeString(
        folder.resolve("index.html"),
        """
      </head>
      <body>
      <nav><span class="brand"><svg></svg> Secant</span></nav>
      <main>
      <h1>Notebooks</h1>
      <p>In reading order.</p>
      <ol class="index">
      </ol>
      """);
    assertEquals("index.html", Pages.indexName(folder, List.of()));
  }
}
