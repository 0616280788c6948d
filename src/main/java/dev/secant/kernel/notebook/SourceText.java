package dev.secant.kernel.notebook;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.secant.kernel.Refusal;
import dev.secant.kernel.jupyter.SourceLine;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Reads a notebook or script however an editor has encoded it. */
public final class SourceText {
  /** What a decoder puts for bytes that it cannot read. */
  public static final char UNREADABLE = '\uFFFD';

  private SourceText() {}

  /** The text, with Unix line ends. A guessed encoding is reported to {@code notes}. */
  public static String read(Path file, Consumer<String> notes) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    String text;
    try {
      text = unicodeEncoding(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      refuseMixed(file, new String(bytes, UTF_8));
      text = new String(bytes, Charset.forName("windows-1252"));
      notes.accept(
          file.getFileName()
              + " is not Unicode and was read as Windows-1252. If letters look wrong, save it as UTF-8.");
    }
    // Byte-order marks lead; DOS's end-of-file mark and padding trail.
    int end = text.length();
    while (end > 0 && (text.charAt(end - 1) == 0 || text.charAt(end - 1) == 0x1A)) {
      end--;
    }
    return unixLines(text.substring(0, end).replaceFirst("^\uFEFF+", ""));
  }

  /** A file that is UTF-8 in part would have those letters garbled by any other encoding. */
  private static void refuseMixed(Path file, String asUtf8) {
    if (asUtf8.chars().anyMatch(c -> c > 127 && c != UNREADABLE)) {
      SourceLine place =
          new SourceLine(String.valueOf(file.getFileName()), 1)
              .at(asUtf8, asUtf8.indexOf(UNREADABLE));
      throw new Refusal(
          place + " is not UTF-8, though other text is. Retype its letters, and save as UTF-8.");
    }
  }

  static String unixLines(String text) {
    return text.replaceAll("\r+\n|\r", "\n");
  }

  /** These files start with ASCII or a byte-order mark, so the first bytes tell. */
  private static Charset unicodeEncoding(byte[] bytes) {
    if (bytes.length < 4) {
      return UTF_8;
    }
    if (bytes[0] == 0 && bytes[1] == 0) {
      return Charset.forName("UTF-32BE");
    }
    if (bytes[2] == 0 && bytes[3] == 0) {
      return Charset.forName("UTF-32LE");
    }
    if (bytes[0] == 0 || bytes[0] == (byte) 0xFE) {
      return UTF_16BE;
    }
    return bytes[1] == 0 || bytes[0] == (byte) 0xFF ? UTF_16LE : UTF_8;
  }
}
