package dev.secant.cluster.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;

/**
 * Lets a JVM load classes that a newer JShell compiled. The instruction set has not changed since
 * Java 17, so only code that calls a newer API fails, and only when it does so.
 */
final class ClassFiles {
  private static final int MINOR_VERSION_OFFSET = 4;
  private static final int MAJOR_VERSION_OFFSET = 6;
  private static final int MAJOR_VERSION_MINUS_RELEASE = 44;
  private static final int MATCH_EXCEPTION_RELEASE = 21;

  private ClassFiles() {}

  /** The class file, marked with this release of Java if it has a later one. */
  static byte[] forRelease(byte[] classFile, int release) {
    int major = release + MAJOR_VERSION_MINUS_RELEASE;
    if (ByteBuffer.wrap(classFile).getShort(MAJOR_VERSION_OFFSET) <= major) {
      return classFile;
    }
    String bytes = new String(classFile, ISO_8859_1);
    if (release < MATCH_EXCEPTION_RELEASE) {
      // javac throws this from every exhaustive switch. The substitute has the same constructor.
      bytes =
          bytes.replace(
              constant("java/lang/MatchException"), constant("java/lang/IllegalStateException"));
    }
    return ByteBuffer.wrap(bytes.getBytes(ISO_8859_1))
        .putShort(MINOR_VERSION_OFFSET, (short) 0)
        .putShort(MAJOR_VERSION_OFFSET, (short) major)
        .array();
  }

  /** The bytes of a short CONSTANT_Utf8 entry. A class file has no offsets into its constants. */
  private static String constant(String ascii) {
    return "\1\0" + (char) ascii.length() + ascii;
  }
}
