package dev.secant.kernel.html;

import com.google.gson.JsonObject;
import dev.secant.kernel.notebook.Json;
import dev.secant.view.internal.card.Html;
import java.io.IOException;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.commonmark.Extension;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.Code;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.SoftLineBreak;
import org.commonmark.node.Text;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;

/** One Markdown text, in Jupyter's dialect: with tables, mathematics and attached images. */
final class Markdown {
  private static final List<Extension> EXTENSIONS = List.of(TablesExtension.create());
  private static final Parser PARSER = Parser.builder().extensions(EXTENSIONS).build();

  private final Mathematics mathematics = new Mathematics();
  private final Node document;
  private final UnaryOperator<String> anchor;

  /** Jupyter's anchor for a heading is its words joined by hyphens. */
  Markdown(String text) {
    this(text, heading -> heading.replace(' ', '-'));
  }

  private Markdown(String text, UnaryOperator<String> anchor) {
    document = PARSER.parse(mathematics.extract(text));
    this.anchor = anchor;
  }

  /** With the anchors of a repository's page, which are in lower case and have no punctuation. */
  static Markdown ofRepository(String text) {
    return new Markdown(
        text,
        heading ->
            heading
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\p{N}_ -]", "")
                .replace(' ', '-'));
  }

  /** The HTML, with the images from {@code attachments} and {@code folder} inside it. */
  String toHtml(JsonObject attachments, Path folder) {
    document.accept(
        new AbstractVisitor() {
          @Override
          public void visit(Image image) {
            embed(image.getDestination(), attachments, folder).ifPresent(image::setDestination);
          }

          @Override
          public void visit(Link link) {
            link.setDestination(
                link.getDestination().replaceFirst("^([^:]*)\\.ipynb(#.*)?$", "$1.html$2"));
            visitChildren(link);
          }

          @Override
          public void visit(FencedCodeBlock block) {
            if ("java".equals(block.getInfo())) {
              HtmlBlock highlighted = new HtmlBlock();
              highlighted.setLiteral(
                  "<pre><code>" + Highlighting.java(block.getLiteral()) + "</code></pre>");
              block.insertBefore(highlighted);
              block.unlink();
            }
          }
        });
    HtmlRenderer renderer =
        HtmlRenderer.builder()
            .extensions(EXTENSIONS)
            .attributeProviderFactory(context -> (node, tag, attributes) -> name(node, attributes))
            .build();
    return mathematics.restore(renderer.render(document));
  }

  /** The first block of this kind, as HTML without markup other than its formulas. */
  Optional<String> first(Class<? extends Node> kind, UnaryOperator<String> cut) {
    for (Node block = document.getFirstChild(); block != null; block = block.getNext()) {
      if (kind.isInstance(block)) {
        return Optional.of(mathematics.restore(Html.escape(cut.apply(plain(block)))));
      }
    }
    return Optional.empty();
  }

  private static String plain(Node block) {
    StringBuilder text = new StringBuilder();
    block.accept(
        new AbstractVisitor() {
          @Override
          public void visit(Text words) {
            text.append(words.getLiteral());
          }

          @Override
          public void visit(Code code) {
            text.append(code.getLiteral());
          }

          @Override
          public void visit(SoftLineBreak lineBreak) {
            text.append(' ');
          }
        });
    return text.toString();
  }

  private void name(Node node, Map<String, String> attributes) {
    if (node instanceof Heading) {
      attributes.put("id", anchor.apply(plain(node)));
    }
  }

  private static Optional<String> embed(String address, JsonObject attachments, Path folder) {
    try {
      URI uri = URI.create(address.replace(" ", "%20"));
      if ("attachment".equals(uri.getScheme())) {
        JsonObject bundle = Json.object(attachments, uri.getSchemeSpecificPart());
        return bundle.keySet().stream()
            .findFirst()
            .map(type -> "data:" + type + ";base64," + Json.text(bundle, type).replace("\n", ""));
      }
      String type = URLConnection.guessContentTypeFromName(address);
      if (uri.isAbsolute() || type == null || !type.startsWith("image/")) {
        return Optional.empty();
      }
      byte[] image = Files.readAllBytes(folder.resolve(uri.getPath()));
      return Optional.of("data:" + type + ";base64," + Base64.getEncoder().encodeToString(image));
    } catch (IOException | IllegalArgumentException e) {
      return Optional.empty(); // The page keeps the address, as Jupyter would.
    }
  }
}
