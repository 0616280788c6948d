package dev.secant.kernel.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * A class-data archive: the classes that a kernel starts with, parsed and verified, in a file that
 * the JVM maps into memory. It only saves time, so any trouble with it is passed over in silence.
 *
 * <p>Its name depends on the JDK's folder, the class path and the options. A stamp beside it holds
 * the JDK's version, the jars' dates and the archive's checksum, so a stale or damaged archive is
 * replaced under the same name.
 */
public final class ClassArchive {
  private static final String OPTION = "-XX:SharedArchiveFile=";
  private static final Pattern NAME = Pattern.compile("secant-\\p{XDigit}+\\.jsa");

  /** The options that the JVM compares with the archive's. Others could have side effects. */
  private static final Pattern COMPARED =
      Pattern.compile(
          "--(add-|enable-native).*=.*|-Xmx.*|-XX:(MaxRAM|ObjectAlign).*"
              + "|-XX:[+-](UnlockExperimental.*|Use.*GC|UseComp(ressed|act).*)");

  /** With any of these, sharing is the user's affair. */
  private static final Pattern USERS_CHOICE =
      Pattern.compile("-Xshare.*|-XX:[+-]?\\w*(SharedArchive|ArchiveClasses|AOT).*");

  private final Path file;
  private final String classPath;
  private final List<String> options;

  ClassArchive(Path file, String classPath, List<String> options) {
    this.file = file;
    this.classPath = classPath;
    this.options = compared(options);
  }

  /** The archive in a folder for such a JVM. There is none for a class path with folders. */
  static Optional<ClassArchive> in(Path folder, String classPath, List<String> options) {
    String environment = System.getenv().getOrDefault("JAVA_TOOL_OPTIONS", "");
    List<String> all = new ArrayList<>(Jvm.words(environment));
    all.addAll(options);
    boolean possible = !folder.toString().contains(File.pathSeparator);
    for (String option : all) {
      possible &= !USERS_CHOICE.matcher(option).matches();
    }
    for (String entry : classPath.split(File.pathSeparator)) {
      possible &= !new File(entry).isDirectory();
    }
    CRC32 key = new CRC32();
    key.update(List.of(Jvm.java(), classPath, compared(all)).toString().getBytes(UTF_8));
    Path file = folder.resolve("secant-" + Long.toHexString(key.getValue()) + ".jsa");
    return possible ? Optional.of(new ClassArchive(file, classPath, options)) : Optional.empty();
  }

  /** The same in the user's cache, whose path Java may be unable to spell in this locale. */
  static Optional<ClassArchive> cached(String classPath, List<String> options) {
    try {
      return in(Platform.cache(System.getenv()).resolve("classes"), classPath, options);
    } catch (InvalidPathException unspellable) {
      return Optional.empty();
    }
  }

  /** Refreshes the archive that this JVM was registered with, as after an update of the JDK. */
  public static void refreshOwn() {
    List<String> options = ManagementFactory.getRuntimeMXBean().getInputArguments();
    options.stream()
        .filter(option -> option.startsWith(OPTION))
        .map(option -> Path.of(option.substring(OPTION.length())))
        .filter(file -> NAME.matcher(String.valueOf(file.getFileName())).matches())
        .map(file -> new ClassArchive(file, System.getProperty("java.class.path"), options))
        .filter(archive -> !archive.isCurrent())
        .forEach(ArchiveMaker::start);
  }

  private static List<String> compared(List<String> options) {
    List<String> compared = new ArrayList<>();
    for (String option : options) {
      if (COMPARED.matcher(option).matches()) {
        compared.add(option);
      }
    }
    return compared;
  }

  Path file() {
    return file;
  }

  String classPath() {
    return classPath;
  }

  List<String> comparedOptions() {
    return options;
  }

  /** The options with which a JVM uses the archive, or starts quietly without it. */
  List<String> useOptions() {
    List<String> use = new ArrayList<>(List.of(OPTION.concat(file.toString()), "-Xlog:cds*=off"));
    if (Runtime.version().feature() >= 25) {
      use.add("-Xlog:aot*=off");
    }
    return use;
  }

  /** Whether the archive is as it was made for this JDK and these jars, or could not be made. */
  boolean isCurrent() {
    try (InputStream stamp = new FileInputStream(stamp().toFile())) {
      return new String(stamp.readAllBytes(), UTF_8).equals(sources().concat(checksum()));
    } catch (IOException unreadable) {
      return false;
    }
  }

  Path stamp() {
    return Path.of(file + ".stamp");
  }

  /** What the archive is made from. */
  String sources() {
    List<String> files = new ArrayList<>(List.of(classPath.split(File.pathSeparator)));
    files.add(Path.of(System.getProperty("java.home"), "lib", "modules").toString());
    StringBuilder text = new StringBuilder(System.getProperty("java.vm.version")).append('\n');
    for (String name : files) {
      File source = new File(name);
      text.append(source.length()).append(' ').append(source.lastModified()).append('\n');
    }
    return text.toString();
  }

  String checksum() throws IOException {
    if (!Files.exists(file)) {
      return "none";
    }
    CRC32 sum = new CRC32();
    try (InputStream in = new FileInputStream(file.toFile())) {
      byte[] block = new byte[1 << 16];
      for (int count; (count = in.read(block)) > 0; ) {
        sum.update(block, 0, count);
      }
    }
    return Long.toHexString(sum.getValue());
  }
}
