package dev.secant.problem.internal.nl;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Small .nl files for tests, with a semicolon for each line break. */
public final class NlText {
  /** Maximise ab subject to 2a + b ≤ 100 and 0 ≤ a, b ≤ 100; a second objective is (a - 7)² + b. */
  public static final String FENCE =
      model(
          "2 1 2",
          "2 4",
          0,
          "S0 1 priority;1 3;S5 1 scale;0 0.5;C0;n0;O0 1;o2;v0;v1;O1 0;o5;o0;v0;n-7;n2;"
              + "d1;0 1;x2;0 10;1 5;r;1 100;b;0 0 100;0 0 100;k1;1;"
              + "J0 2;0 2;1 1;G0 2;0 0;1 0;G1 2;0 0;1 1");

  private NlText() {}

  /** A file of the given counts of variables, constraints and objectives, and of linear terms. */
  public static String model(String sizes, String linearTerms, int defined, String segments) {
    String n = sizes.split(" ", -1)[0];
    String header =
        "g3 1 1 0\t# problem; %s 0 0; 0 %s; 0 0; 0 %s 0; 0 0 0 1; 0 0 0 0 0; %s; 0 0; %s 0 0 0 0;"
            .formatted(sizes, sizes.split(" ", -1)[2], n, linearTerms, defined);
    return (header + segments + ";").replace(';', '\n');
  }

  /** Minimise an expression of free variables. */
  public static String objective(int variables, int defined, String definitions, String root) {
    String segments = definitions + "O0 0;" + root + ";b" + ";3".repeat(variables);
    return model(variables + " 0 1", "0 0", defined, segments);
  }

  /** The binary form of such a file. */
  public static byte[] binary(String text, ByteOrder order) {
    String[] lines = text.split("\n", -1);
    lines[5] = order == ByteOrder.BIG_ENDIAN ? " 0 0 2 1" : " 0 0 1 1";
    ByteBuffer out = ByteBuffer.allocate(10 * text.length()).order(order);
    out.put(
        ("b" + String.join("\n", Arrays.copyOf(lines, 10)).substring(1) + "\n").getBytes(US_ASCII));
    char segment = ' ';
    boolean integers = false;
    for (String line : Arrays.copyOfRange(lines, 10, lines.length - 1)) {
      char letter = line.charAt(0);
      boolean lettered = Character.isLetter(letter);
      if (lettered) {
        segment = letter;
        integers = line.startsWith("S0");
      }
      boolean typed = lettered || segment == 'b' || segment == 'r';
      if (typed) {
        out.put((byte) letter);
      }
      String rest = line.substring(typed ? 1 : 0).strip();
      String[] fields = rest.isEmpty() ? new String[0] : rest.split(" ", -1);
      for (int k = 0; k < fields.length; k++) {
        if (letter == 'S' && k == 2) {
          out.putInt(fields[k].length()).put(fields[k].getBytes(US_ASCII));
        } else if (letter == 's') {
          out.putShort(Short.parseShort(fields[k]));
        } else if (lettered ? letter == 'n' : typed || (k == 1 && !integers)) {
          out.putDouble(Double.parseDouble(fields[k]));
        } else {
          out.putInt(Integer.parseInt(fields[k]));
        }
      }
    }
    return Arrays.copyOf(out.array(), out.position());
  }
}
