package dev.secant.kernel.html;

import com.google.gson.JsonObject;
import dev.secant.view.internal.card.Html;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonmark.node.Heading;

/**
 * The manual as pages in a folder beside the notebooks' pages. Its front page is the README. Links
 * are written for the repository's layout, and are turned here into links between pages.
 */
final class Manual {
  private static final Pattern LOCAL_LINK =
      Pattern.compile("<a href=\"([^\":#]+)(#[^\"]*)?\">(.*?)</a>", Pattern.DOTALL);
  private static final Pattern LOCAL_PNG = Pattern.compile("src=\"(?:docs/)?([\\w-]+\\.png)\"");
  // Notebooks that were unpacked from the jar have the manual in a folder of their own.
  private static final Pattern MANUAL_PAGE =
      Pattern.compile("(?:docs/|notebooks/manual/|(?=README))([\\w-]+)\\.md");

  private final Map<String, byte[]> files;
  private final Path out;
  private final String indexName;

  /** Takes the files by their paths in the repository, and the folder and name of the index. */
  Manual(Map<String, byte[]> files, Path out, String indexName) {
    this.files = files;
    this.out = out;
    this.indexName = indexName;
  }

  /** Writes the pages unless one would replace someone else's file, and says whether it did. */
  boolean write() throws IOException {
    Path folder = out.resolve("manual");
    if (files.isEmpty() || (exists(folder) && !Files.isDirectory(folder))) {
      return false;
    }
    for (String source : files.keySet()) {
      Optional<Path> page = pageOf(source).map(out::resolve);
      if (page.isPresent() && exists(page.get()) && !Pages.isGenerated(page.get())) {
        return false;
      }
    }
    Files.createDirectories(folder);
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Optional<String> page = pageOf(file.getKey());
      if (page.isPresent()) {
        String text = new String(file.getValue(), StandardCharsets.UTF_8);
        Files.writeString(out.resolve(page.get()), page(file.getKey(), text));
      }
    }
    return true;
  }

  /** The HTML of one of Secant's notebooks, with its links to the manual leading to these pages. */
  static String linkFromNotebook(String html, String indexName) {
    return LOCAL_LINK
        .matcher(html)
        .replaceAll(
            link -> {
              String source = resolve("notebooks/", link.group(1));
              Optional<String> page =
                  source.equals("notebooks/README.md") ? Optional.of(indexName) : pageOf(source);
              return Matcher.quoteReplacement(page.map(p -> link(p, link)).orElse(link.group()));
            });
  }

  private String page(String source, String text) {
    Markdown markdown = Markdown.ofRepository(text);
    String title = markdown.first(Heading.class, UnaryOperator.identity()).orElse("Manual");
    String html =
        LOCAL_LINK
            .matcher(markdown.toHtml(new JsonObject(), out))
            .replaceAll(
                link ->
                    Matcher.quoteReplacement(
                        target(resolve(source, link.group(1)))
                            .map(page -> link("../" + page, link))
                            .orElse(link.group(3))));
    String navigation =
        "<a href=\"../%s\">All notebooks</a><a href=\"index.html#manual\">Manual</a>"
            .formatted(Html.escape(indexName));
    return Pages.page(
        title,
        navigation,
        "<section class=\"prose manual\">\n" + embedImages(html) + "</section>\n");
  }

  /** Empty for a file without a page here, such as a notebook that was not run. */
  private Optional<String> target(String source) {
    if (source.equals("notebooks/README.md")) {
      return Optional.of(indexName);
    }
    if (source.startsWith("notebooks/")) {
      return Optional.of(source.substring("notebooks/".length()))
          .filter(page -> Files.exists(out.resolve(page)));
    }
    return pageOf(source);
  }

  private String embedImages(String html) {
    return LOCAL_PNG
        .matcher(html)
        .replaceAll(
            image -> {
              byte[] png = files.get("docs/" + image.group(1));
              return png == null
                  ? image.group()
                  : "src=\"data:image/png;base64," + Base64.getEncoder().encodeToString(png) + "\"";
            });
  }

  private static Optional<String> pageOf(String source) {
    Matcher name = MANUAL_PAGE.matcher(source);
    return name.matches()
        ? Optional.of("manual/" + name.group(1).replace("README", "index") + ".html")
        : Optional.empty();
  }

  /** The path in the repository that an address in the file {@code from} denotes. */
  private static String resolve(String from, String address) {
    String folder = from.substring(0, from.lastIndexOf('/') + 1);
    return address.startsWith("../") ? address.substring("../".length()) : folder + address;
  }

  private static String link(String page, MatchResult original) {
    String anchor = original.group(2) == null ? "" : original.group(2);
    return "<a href=\"" + page + anchor + "\">" + original.group(3) + "</a>";
  }

  private static boolean exists(Path file) {
    return Files.exists(file, LinkOption.NOFOLLOW_LINKS);
  }
}
