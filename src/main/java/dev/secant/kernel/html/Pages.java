package dev.secant.kernel.html;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.secant.kernel.Bundle;
import dev.secant.kernel.cli.RunCommand;
import dev.secant.kernel.notebook.Json;
import dev.secant.kernel.notebook.Notebook;
import dev.secant.view.internal.card.Html;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonmark.node.Heading;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;

/** Executed notebooks as HTML pages that need no network and no other file, and their index. */
public final class Pages {
  // A full stop ends a sentence unless it follows an initial or a common abbreviation.
  private static final Pattern SENTENCE_END =
      Pattern.compile("(?<!\\b(?:\\p{Lu}|Ph|al|e\\.g|i\\.e|vs|Fig|Eq|no|pp))[.!?](?=\\s+\\P{Ll})");

  // Pages and indexes are recognised by these, also those of release 0.1. They must not change.
  private static final String PAGE_MARK = "<body>\n<nav><span class=\"brand\">";
  private static final String INDEX_START = "<h1>Notebooks</h1>\n<p>In reading order.";

  private static final String MANUAL_TAB = "<a href=\"manual/index.html#manual\">Manual</a>";
  private static final String MANUAL_LINKS =
      " The <a href=\"manual/index.html#manual\">manual</a> has every call: see"
          + " <a href=\"manual/api.html\">the API on one page</a>, or"
          + " <a href=\"manual/scipy.html\">moving from SciPy</a>.";

  private Pages() {}

  /** Whether the file is a page or an index that Secant wrote. */
  public static boolean isGenerated(Path file) throws IOException {
    return contains(file, PAGE_MARK);
  }

  /**
   * The first of index.html, contents.html, contents-2.html and so on that replaces only an index.
   */
  public static String indexName(Path folder, List<Path> notebooks) throws IOException {
    List<String> stems =
        notebooks.stream().map(file -> Notebook.stem(file.getFileName().toString())).toList();
    for (int attempt = 0; ; attempt++) {
      String stem = attempt == 0 ? "index" : attempt == 1 ? "contents" : "contents-" + attempt;
      Path file = folder.resolve(stem + ".html");
      if (stems.stream().noneMatch(stem::equalsIgnoreCase)
          && (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)
              || (isGenerated(file) && contains(file, "<main>\n" + INDEX_START)))) {
        return stem + ".html";
      }
    }
  }

  /** Reads any encoding as Latin-1, and allows for the line ends that Git may have changed. */
  private static boolean contains(Path file, String ascii) throws IOException {
    return Files.isRegularFile(file)
        && Files.readString(file, StandardCharsets.ISO_8859_1).replace("\r", "").contains(ascii);
  }

  /** The page of a notebook whose images are in {@code folder}, with a link to the index. */
  public static String notebook(Notebook notebook, Path folder, String indexName) {
    boolean ours = !notebook.group().isEmpty();
    StringBuilder body = new StringBuilder();
    for (Notebook.Cell cell : notebook.cells()) {
      if (cell.isMarkdown()) {
        JsonObject attachments = Json.object(cell.json(), "attachments");
        String html = new Markdown(cell.source()).toHtml(attachments, folder);
        body.append("<section class=\"prose\">\n")
            .append(fold(cell, ours ? Manual.linkFromNotebook(html, indexName) : html))
            .append("</section>\n");
      } else if (!cell.source().isBlank()) {
        String source =
            cell.isCode() ? Highlighting.java(cell.source()) : Html.escape(cell.source());
        body.append("<section class=\"cell\" data-count=\"")
            .append(Json.text(cell.json(), "execution_count"))
            .append("\">\n")
            .append(fold(cell, "<pre class=\"source\"><code>" + source + "</code></pre>\n"));
        for (JsonElement output : Json.list(cell.json(), "outputs")) {
          body.append(
              "<div class=\"output\">" + output(output.getAsJsonObject(), folder) + "</div>\n");
        }
        body.append("</section>\n");
      }
    }
    String navigation =
        "<a href=\""
            + indexName
            + "\">All notebooks</a>"
            + (ours ? MANUAL_TAB : "")
            + "<a href=\""
            + address(notebook.stem() + ".ipynb")
            + "\" download>Download the notebook</a>";
    return page(title(notebook), navigation, body.toString());
  }

  /** Folds a collapsed cell. An opening comment labels it, as Jupyter shows the first line. */
  private static String fold(Notebook.Cell cell, String html) {
    if (!cell.isFolded()) {
      return html;
    }
    Matcher comment = Pattern.compile("\\s*//+ *(\\S.*)").matcher(cell.source());
    String label =
        !cell.isCode() ? "Text" : comment.lookingAt() ? "Code: " + comment.group(1) : "Code";
    return "<details class=\"folded\"><summary>%s</summary>\n%s</details>\n"
        .formatted(Html.escape(label), html);
  }

  /**
   * Writes the index of every page in {@code folder}, if there are any, and returns its path.
   * Secant's own notebooks are listed in their groups, and get the manual beside them.
   *
   * @param manual the manual's files by their paths in the repository
   */
  public static Optional<Path> writeIndex(Path folder, String name, Map<String, byte[]> manual)
      throws IOException {
    Map<String, String> groups = new LinkedHashMap<>();
    for (Path file : RunCommand.notebooksIn(folder)) {
      String page = Notebook.stem(file.getFileName().toString()) + ".html";
      if (isGenerated(folder.resolve(page))) {
        Notebook notebook = Notebook.read(file, note -> {});
        groups.merge(notebook.group(), item(page, notebook), String::concat);
      }
    }
    if (groups.isEmpty()) {
      return Optional.empty();
    }
    boolean plain = groups.keySet().equals(Set.of(""));
    boolean withManual = !plain && new Manual(manual, folder, name).write();
    StringBuilder body = new StringBuilder(INDEX_START);
    body.append(withManual ? MANUAL_LINKS : "").append("</p>\n");
    groups.forEach(
        (group, items) -> {
          String heading = group.isEmpty() ? "Other notebooks" : Html.escape(group);
          body.append(plain ? "" : "<h2>" + heading + "</h2>\n");
          body.append("<ol class=\"index\">\n" + items + "</ol>\n");
        });
    String navigation = withManual ? MANUAL_TAB : "";
    return Optional.of(
        Files.writeString(folder.resolve(name), page("Notebooks", navigation, body.toString())));
  }

  private static String item(String page, Notebook notebook) {
    return "<li><a href=\"%s\" data-number=\"%s\"><strong>%s</strong>%s</a></li>\n"
        .formatted(
            address(page),
            number(page),
            title(notebook),
            first(notebook, Paragraph.class, Pages::firstSentence).orElse(""));
  }

  /** The number that a file's name starts with, by which other notebooks refer to it. */
  private static String number(String fileName) {
    return fileName.replaceFirst("(?s)^(\\d{1,3}(?!\\d))?.*", "$1");
  }

  static String firstSentence(String paragraph) {
    Matcher end = SENTENCE_END.matcher(paragraph);
    return end.find() ? paragraph.substring(0, end.end()) : paragraph;
  }

  private static String title(Notebook notebook) {
    return first(notebook, Heading.class, UnaryOperator.identity())
        .orElse(Html.escape(notebook.stem()));
  }

  private static Optional<String> first(
      Notebook notebook, Class<? extends Node> kind, UnaryOperator<String> cut) {
    return notebook.cells().stream()
        .filter(Notebook.Cell::isMarkdown)
        .flatMap(cell -> new Markdown(cell.source()).first(kind, cut).stream())
        .findFirst();
  }

  private static String output(JsonObject output, Path folder) {
    return switch (Json.text(output, "output_type")) {
      case "stream" -> terminal(Json.text(output, "name"), Json.text(output, "text"));
      case "error" -> {
        List<String> lines = new ArrayList<>();
        Json.list(output, "traceback").forEach(line -> lines.add(line.getAsString()));
        yield terminal("error", String.join("\n", lines));
      }
      default -> richest(Json.object(output, "data"), Json.object(output, "metadata"), folder);
    };
  }

  /** The richest form in a bundle, in JupyterLab's order of preference. */
  private static String richest(JsonObject data, JsonObject metadata, Path folder) {
    if (data.has("text/html")) {
      return Json.text(data, "text/html");
    } else if (data.has("text/markdown")) {
      return new Markdown(Json.text(data, "text/markdown")).toHtml(new JsonObject(), folder);
    } else if (data.has("text/latex")) {
      return Mathematics.latex(Json.text(data, "text/latex"));
    } else if (data.has("image/svg+xml")) {
      return Json.text(data, "image/svg+xml").replaceFirst("(?s)^.*?(?=<svg)", "");
    }
    String text = Json.text(data, "text/plain");
    for (String type : List.of("image/png", "image/jpeg", "image/gif")) {
      if (data.has(type)) {
        String source = "data:" + type + ";base64," + Html.escape(Json.text(data, type));
        String width = Json.text(Json.object(metadata, type), "width");
        return "<img alt=\"%s\"%s src=\"%s\">"
            .formatted(
                Html.escape(text), width.matches("\\d+") ? " width=\"" + width + "\"" : "", source);
      }
    }
    return terminal("value", text);
  }

  private static String terminal(String kind, String text) {
    // A browser drops one newline after <pre>.
    return "<pre class=\"" + Html.escape(kind) + "\">\n" + Highlighting.terminal(text) + "</pre>";
  }

  private static String address(String fileName) {
    return URLEncoder.encode(fileName, StandardCharsets.UTF_8).replace("+", "%20");
  }

  static String page(String title, String navigation, String body) {
    return """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>%s</title>
        <style>
        %s</style>
        </head>
        <body>
        <nav><span class="brand">%s Secant</span>%s</nav>
        <main>
        %s</main>
        %s</body>
        </html>
        """
        .formatted(
            title.replaceAll("<[^>]*>", ""),
            Bundle.text("page.css"),
            Bundle.text("/kernel-config/logo-svg.svg").strip(),
            navigation,
            body,
            Mathematics.typesetterFor(body));
  }
}
