package dev.secant.problem.internal.nl;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The letters and numbers of an .nl file. The header is text; the rest is text or binary. */
final class NlInput {
  /** A whole number of this many digits is exact in a double, and so is that power of ten. */
  private static final int EXACT_DIGITS = 15;

  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private static final int LONGEST_QUOTED = 30;

  private final String name;
  private final byte[] bytes;
  private final ByteBuffer buffer;
  private boolean binary;
  private int at;

  /** Where the last item began. */
  private int item;

  NlInput(String name, byte[] bytes) {
    this.name = name;
    this.bytes = bytes;
    buffer = ByteBuffer.wrap(bytes);
  }

  void switchToBinary(ByteOrder order) {
    binary = true;
    buffer.order(order);
  }

  boolean isBinary() {
    return binary;
  }

  int remaining() {
    return bytes.length - at;
  }

  /** Whether another segment follows, after any blank lines. */
  boolean hasSegment() {
    while (!binary && at < bytes.length && isSpace(bytes[at])) {
      at++;
    }
    item = at;
    return at < bytes.length;
  }

  /** Whether the line of text has another number. */
  boolean hasField() {
    skipBlanks();
    return at < bytes.length && !endsField(bytes[at]);
  }

  char letter() {
    skipBlanks();
    return (char) (bytes[take(1)] & 0xff);
  }

  /** Passes the rest of a line of text, which may hold a comment. */
  void endLine() {
    if (binary) {
      return;
    }
    if (hasField()) {
      item = at;
      throw expected("the end of the line");
    }
    skipLine();
  }

  /** Passes the rest of a line of text, whatever it holds. */
  void skipLine() {
    while (at < bytes.length && bytes[at] != '\n') {
      at++;
    }
    take(1);
    item = at - 1;
  }

  int integer() {
    if (binary) {
      return buffer.getInt(take(Integer.BYTES));
    }
    skipBlanks();
    item = at;
    boolean negative = at < bytes.length && bytes[at] == '-';
    int start = negative ? ++at : at;
    long value = 0;
    while (at < bytes.length && isDigit(bytes[at]) && value <= Integer.MAX_VALUE) {
      value = 10 * value + bytes[at++] - '0';
    }
    if (at == start || value > Integer.MAX_VALUE || (at < bytes.length && !endsField(bytes[at]))) {
      throw expected("a whole number below 2³¹");
    }
    return (int) (negative ? -value : value);
  }

  /** An integer that takes two bytes in binary. */
  int shortInteger() {
    return binary ? buffer.getShort(take(Short.BYTES)) : integer();
  }

  /** The number of one among {@code count} things. */
  int index(String thing, int count) {
    int index = integer();
    if (index < 0 || index >= count) {
      throw damaged("There is no %s %s: the header declares %s.".formatted(thing, index, count));
    }
    return index;
  }

  /** A count of items that follow, each of which takes at least a byte. */
  int count(String items) {
    int count = integer();
    if (count < 0 || count > remaining()) {
      throw damaged("The rest of the file cannot hold %s %s.".formatted(count, items));
    }
    return count;
  }

  /** A number or an infinity. */
  double real() {
    double value = binary ? buffer.getDouble(take(Double.BYTES)) : decimal();
    if (Double.isNaN(value)) {
      throw fault("A number is NaN. Check the data of the model.");
    }
    return value;
  }

  double finite() {
    double value = real();
    if (Double.isInfinite(value)) {
      throw fault("A coefficient or a start is infinite. Check the data of the model.");
    }
    return value;
  }

  private double decimal() {
    skipBlanks();
    item = at;
    boolean negative = at < bytes.length && bytes[at] == '-';
    long mantissa = 0;
    int digits = 0;
    int point = -1;
    boolean plain = true;
    for (at += negative ? 1 : 0; at < bytes.length && !endsField(bytes[at]); at++) {
      if (isDigit(bytes[at])) {
        mantissa = 10 * mantissa + bytes[at] - '0';
        digits++;
      } else if (bytes[at] == '.' && point < 0) {
        point = digits;
      } else {
        plain = false;
      }
    }
    if (plain && digits > 0 && digits <= EXACT_DIGITS) {
      double size = (double) mantissa / POWERS_OF_TEN[point < 0 ? 0 : digits - point];
      return negative ? -size : size;
    }
    String text = new String(bytes, item, at - item, ISO_8859_1);
    if (text.length() <= "-Infinity".length() && text.matches("(?i)[-+]?inf(inity)?")) {
      return negative ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    if (at == item || !(isDigit(bytes[at - 1]) || bytes[at - 1] == '.')) {
      throw expected("a number");
    }
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException unreadable) {
      throw expected("a number");
    }
  }

  /** A name, which in binary follows its length. */
  String word() {
    if (binary) {
      int length = count("letters");
      return new String(bytes, take(length), length, ISO_8859_1);
    }
    skipBlanks();
    item = at;
    while (at < bytes.length && !endsField(bytes[at])) {
      at++;
    }
    return new String(bytes, item, at - item, ISO_8859_1);
  }

  private int take(int length) {
    item = at;
    if (length > remaining()) {
      throw damaged("The file ends too early.");
    }
    at += length;
    return item;
  }

  private void skipBlanks() {
    while (!binary && at < bytes.length && (bytes[at] == ' ' || bytes[at] == '\t')) {
      at++;
    }
  }

  private static boolean isDigit(byte letter) {
    return letter >= '0' && letter <= '9';
  }

  private static boolean isSpace(byte letter) {
    return letter == '\n' || letter == ' ' || letter == '\t' || letter == '\r';
  }

  private static boolean endsField(byte letter) {
    return isSpace(letter) || letter == '#';
  }

  /** The error for a last item that is not what the format has here. */
  IllegalArgumentException expected(String what) {
    if (item == bytes.length) {
      return damaged("The file ends too early.");
    }
    int end = item;
    while (end < bytes.length && end < item + LONGEST_QUOTED && !isSpace(bytes[end])) {
      end++;
    }
    String text = new String(bytes, item, end - item, ISO_8859_1).replaceAll("\\P{Print}", "?");
    String found =
        binary ? "the byte " + (bytes[item] & 0xff) : text.isEmpty() ? "nothing" : '"' + text + '"';
    return damaged("Expected " + what + ", but found " + found + ".");
  }

  IllegalArgumentException damaged(String cause) {
    return fault(cause + " Write the file again from its model.");
  }

  /** An error at the last item, with its line, or in binary its offset from the file's start. */
  IllegalArgumentException fault(String cause) {
    int line = 1;
    for (int i = 0; i < item; i++) {
      line += bytes[i] == '\n' ? 1 : 0;
    }
    String place = binary ? "offset " + item : "line " + line;
    return new IllegalArgumentException(name + ", " + place + ": " + cause);
  }
}
