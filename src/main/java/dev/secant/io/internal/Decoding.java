package dev.secant.io.internal;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Bytes to text: by a byte-order mark, else as UTF-8, else as Western text if it looks so. */
public final class Decoding {
  private static final List<Charset> MARKED =
      List.of(
          Charset.forName("UTF-32LE"),
          Charset.forName("UTF-32BE"),
          StandardCharsets.UTF_8,
          StandardCharsets.UTF_16LE,
          StandardCharsets.UTF_16BE);

  /**
   * Western text has accents and signs here and there among ASCII letters. Other scripts read as
   * Western give long runs of them, runs with no ASCII letter beside, or signs inside words; and
   * UTF-8 gives Ã or Â before a sign.
   */
  private static final Pattern NOT_WESTERN =
      Pattern.compile(
          "[^\\x00-\\x7f]{4}|(?<![A-Za-z])[^\\x00-\\x7f]{2,}+(?![A-Za-z])|[\ufffdƒ‚†‡ˆ]"
              + "|[ÃÂ][^\\x00-\\x7fÀ-ÿ]|â€|[A-Za-z][£¥³¹¾¿¯][a-z]");

  private Decoding() {}

  /** The encoding that these first bytes of a file announce, by a mark or by their zeros. */
  static @Nullable Charset announced(byte[] start) {
    for (Charset charset : MARKED) {
      ByteBuffer mark = ByteBuffer.wrap("\ufeff".getBytes(charset));
      if (start.length >= mark.limit() && ByteBuffer.wrap(start, 0, mark.limit()).equals(mark)) {
        return charset;
      }
    }
    if (start.length >= 4
        && (start[0] == 0) != (start[1] == 0)
        && (start[2] == 0) != (start[3] == 0)) {
      return start[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    return null;
  }

  /** The text of a file that a spreadsheet may have saved, in whatever encoding it chose. */
  public static String lenient(byte[] bytes) {
    Charset announced = announced(bytes);
    String text = new String(bytes, announced == null ? StandardCharsets.UTF_8 : announced);
    // A character that is cut short at the very end is no sign of another encoding.
    int invalid = text.indexOf('\ufffd');
    if (announced == null
        && invalid >= 0
        && invalid < text.length() - 1
        && !Arrays.equals(text.getBytes(StandardCharsets.UTF_8), bytes)) {
      text = new String(bytes, Charset.forName("windows-1252"));
    }
    return text.startsWith("\ufeff") ? text.substring(1) : text;
  }

  static String text(byte[] bytes, @Nullable Charset chosen, Source source) {
    String start = new String(bytes, 0, Math.min(4, bytes.length), StandardCharsets.ISO_8859_1);
    if (start.equals("PK\3\4") || start.equals("\u00d0\u00cf\u0011\u00e0")) {
      throw source.fault(
          1,
          "this is an old or encrypted workbook, or an archive. Save the sheet as .xlsx or CSV.");
    }
    Charset announced = announced(bytes);
    Charset charset = announced != null ? announced : chosen;
    CharsetDecoder decoder = (charset == null ? StandardCharsets.UTF_8 : charset).newDecoder();
    CharBuffer chars = CharBuffer.allocate(bytes.length + 1);
    boolean failed = decoder.decode(ByteBuffer.wrap(bytes), chars, true).isError();
    String text = chars.flip().toString();
    if (charset == null && isBinary(bytes)) {
      throw source.fault(
          1,
          "this is a binary file, or wide text with no byte-order mark. Save the data as CSV, or name the encoding with charset(\"UTF-16LE\").");
    } else if (failed && charset != null) {
      throw source.fault(
          line(text, text.length()),
          "the text is not "
              + charset
              + ". Name its encoding with charset(...), or save it as UTF-8.");
    } else if (failed) {
      text = new String(bytes, Charset.forName("windows-1252"));
      Matcher foreign = NOT_WESTERN.matcher(text);
      if (foreign.find()) {
        throw source.fault(
            line(text, foreign.start()),
            "the text is neither UTF-8 nor Western, and the file does not name its code page, which"
                + " may be windows-1250, windows-1251, GBK, Shift_JIS or another.",
            f -> f.charset("windows-1251"));
      }
    }
    return text.startsWith("\ufeff") ? text.substring(1) : text;
  }

  /** Binary formats have zeros near their start; text without a wide encoding has none. */
  private static boolean isBinary(byte[] bytes) {
    return IntStream.range(0, Math.min(bytes.length, 64)).anyMatch(i -> bytes[i] == 0);
  }

  private static long line(String text, int position) {
    return (text.substring(0, position) + ".").lines().count();
  }
}
