package dev.secant.mesh.internal.gmsh;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** The words and numbers of an MSH file, as text or, within a binary section, as bytes. */
final class MshInput {
  private static final int LONGEST_WORD = 200;

  private final String name;
  private final ByteBuffer bytes;
  private int line = 1;

  /** The bytes of a size in a binary file, or 0 in a text file. */
  private int sizeBytes;

  private boolean inBytes;
  private boolean inRecord;

  MshInput(String name, byte[] content) {
    this.name = name;
    bytes = ByteBuffer.wrap(content);
  }

  /** Reads the integer 1, which shows the byte order of a binary file. */
  void declareBinary(int bytesOfSize) {
    sizeBytes = bytesOfSize;
    beginData();
    int one = integer();
    if (one != 1 && Integer.reverseBytes(one) != 1) {
      throw fault("the mark of the byte order is damaged.");
    }
    bytes.order(one == 1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
  }

  boolean isBinary() {
    return sizeBytes > 0;
  }

  /** In a binary file, the numbers from the next line on are bytes. */
  void beginData() {
    if (isBinary()) {
      restOfLine();
      inBytes = true;
    }
  }

  /** Reads the line that closes a section. */
  void end(String section) {
    inBytes = false;
    String word = word();
    if (!word.equals("$End" + section)) {
      throw fault("expected $End" + section + ", but found " + quote(word) + "; a count is wrong.");
    }
  }

  /** Passes over a section, whatever it holds. */
  void skip(String section) {
    String last = "$End" + section;
    while (!restOfLine().equals(last)) {
      if (!bytes.hasRemaining()) {
        throw fault("the file ends before " + quote(last) + "; it is cut short.");
      }
    }
  }

  /** In text, the numbers up to {@link #endRecord} must fill one line. */
  void beginRecord() {
    inRecord = !inBytes && hasMore();
  }

  void endRecord() {
    if (inRecord && hasMore() && peek() != '\n') {
      throw fault("the line has too many numbers.");
    }
    inRecord = false;
  }

  /** Passes over white space, and returns whether anything follows. */
  boolean hasMore() {
    while (bytes.hasRemaining() && isSpace(peek()) && !(inRecord && peek() == '\n')) {
      line += bytes.get() == '\n' ? 1 : 0;
    }
    return bytes.hasRemaining();
  }

  String word() {
    if (!hasMore()) {
      throw cutShort();
    }
    int start = bytes.position();
    while (bytes.hasRemaining() && !isSpace(peek()) && bytes.position() - start < LONGEST_WORD) {
      bytes.get();
    }
    if (bytes.position() == start) {
      throw fault("the line has too few numbers.");
    }
    return new String(bytes.array(), start, bytes.position() - start, StandardCharsets.UTF_8);
  }

  String restOfLine() {
    int start = bytes.position();
    while (bytes.hasRemaining()) {
      if (bytes.get() == '\n') {
        line++;
        break;
      }
    }
    int length = Math.min(bytes.position() - start, 2 * LONGEST_WORD);
    return new String(bytes.array(), start, length, StandardCharsets.UTF_8).strip();
  }

  int integer() {
    long value = inBytes ? need(Integer.BYTES).getInt() : whole();
    if (value != (int) value) {
      throw fault(value + " is out of range.");
    }
    return (int) value;
  }

  /** A tag or a count of version 4.1, which has the width of the writer's size_t. */
  long size() {
    return !inBytes ? whole() : sizeBytes == Long.BYTES ? need(Long.BYTES).getLong() : integer();
  }

  /** Checks the number of some records against the bytes left, before anything is allocated. */
  int count(long count, int numbersEach) {
    if (count < 0 || count > bytes.remaining() / (2 * numbersEach)) {
      throw fault(
          "the count "
              + count
              + " does not fit the rest of the file, which is damaged or cut short.");
    }
    return (int) count;
  }

  double real() {
    if (inBytes) {
      return need(Double.BYTES).getDouble();
    }
    String word = word();
    try {
      return Double.parseDouble(word);
    } catch (NumberFormatException e) {
      throw fault("expected a number, but found " + quote(word) + ".");
    }
  }

  /** The line of a text file, or the byte of a binary one. */
  int place() {
    return isBinary() ? bytes.position() : line;
  }

  String describe(int place) {
    return name + (isBinary() ? ", byte " : ", line ") + place + ": ";
  }

  IllegalArgumentException fault(String cause) {
    return new IllegalArgumentException(describe(place()) + cause);
  }

  static String quote(String text) {
    String brief = text.length() > 40 ? text.substring(0, 40) + "…" : text;
    return '"' + brief.replaceAll("\\p{Cntrl}", "?") + '"';
  }

  private long whole() {
    String word = word();
    try {
      return Long.parseLong(word);
    } catch (NumberFormatException e) {
      throw fault("expected a whole number, but found " + quote(word) + ".");
    }
  }

  private ByteBuffer need(int count) {
    if (bytes.remaining() < count) {
      throw cutShort();
    }
    return bytes;
  }

  private IllegalArgumentException cutShort() {
    return fault("the file ends here; it is cut short.");
  }

  private byte peek() {
    return bytes.get(bytes.position());
  }

  private static boolean isSpace(byte character) {
    return character == ' ' || (character >= '\t' && character <= '\r');
  }
}
