package dev.secant.kernel.html;

import static dev.secant.view.internal.card.Html.escape;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Java and terminal output as coloured HTML. */
final class Highlighting {
  private static final List<String> TOKEN_KINDS =
      List.of("comment", "string", "number", "keyword", "type", "call");
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<comment>//[^\n]*|/\\*(?s:.*?)\\*/)"
              + "|(?<string>\"\"\"(?s:.*?)\"\"\"|\"(?:[^\"\\\\\n]++|\\\\.)*+\"|'(?:[^'\\\\\n]|\\\\.\\w*)')"
              + "|(?<number>\\b(?:0[xX][\\p{XDigit}_]+|\\d[\\d_]*(?:\\.\\d*)?(?:[eE][-+]?\\d+)?)[dDfFlL]?)"
              + "|(?<keyword>\\b(?:abstract|assert|boolean|break|byte|case|catch|char|class|continue"
              + "|default|do|double|else|enum|extends|false|final|finally|float|for|if|implements"
              + "|import|instanceof|int|interface|long|new|null|private|protected|public|record"
              + "|return|short|static|super|switch|this|throw|throws|true|try|var|void|while|yield)\\b)"
              + "|(?<type>\\b[A-Z]\\w*)"
              + "|(?<call>\\b[a-z]\\w*(?=\\())");
  private static final Pattern ANSI = Pattern.compile("\u001b\\[([\\d;]*)[A-Za-z]");

  private Highlighting() {}

  /** Java source with its tokens marked for the style sheet. */
  static String java(String code) {
    StringBuilder html = new StringBuilder();
    int done = 0;
    for (Matcher token = TOKEN.matcher(code); token.find(); done = token.end()) {
      html.append(escape(code.substring(done, token.start())));
      for (String kind : TOKEN_KINDS) {
        if (token.group(kind) != null) {
          html.append("<span class=\"" + kind + "\">" + escape(token.group()) + "</span>");
        }
      }
    }
    return html.append(escape(code.substring(done))).toString();
  }

  /** Terminal output. Of its escape codes only red is kept, which marks errors. */
  static String terminal(String text) {
    StringBuilder html = new StringBuilder();
    boolean red = false;
    int done = 0;
    for (Matcher code = ANSI.matcher(text); code.find(); done = code.end()) {
      html.append(escape(text.substring(done, code.start()))).append(red ? "</span>" : "");
      red = code.group(1).endsWith("31");
      html.append(red ? "<span class=\"red\">" : "");
    }
    return html.append(escape(text.substring(done))).append(red ? "</span>" : "").toString();
  }
}
