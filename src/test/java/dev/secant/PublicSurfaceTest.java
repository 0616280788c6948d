package dev.secant;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds the promise that programs keep working: the listing may gain lines, but lose none. */
class PublicSurfaceTest {
  private static final Path LISTING = Path.of("config/public-signatures.txt");
  private static final Path CURRENT = Path.of("target/public-signatures.txt");

  private static List<String> promised;
  private static List<String> offered;

  @BeforeAll
  static void read() throws IOException {
    promised = Files.readAllLines(LISTING);
    offered = Signatures.all();
    Files.createDirectories(CURRENT.getParent());
    Files.write(CURRENT, offered);
  }

  @Test
  void nothingPromisedIsBroken() {
    assertEquals(
        List.of(),
        breaks(promised, offered),
        "These changes break users' programs. Keep the old form beside the new, and give a new"
            + " method of an interface a default");
  }

  @Test
  void everythingPublicIsListed() {
    assertEquals(
        List.of(),
        without(offered, promised),
        "These are new promises. If they are meant, copy " + CURRENT + " to " + LISTING);
  }

  @Test
  void noSignatureNamesATypeThatUsersCannot() {
    assertEquals(Set.of(), Signatures.hiddenTypesInUse());
  }

  @Test
  void aLostLineAndANewAbstractMethodAreBreaksButOtherAdditionsAreNot() {
    List<String> before = List.of("a.A [interface]", "a.A f(int) : int");
    List<String> grown =
        List.of(
            "a.A [interface]",
            "a.A f(int) : int",
            "a.A g() : int",
            "a.B [interface]",
            "a.B h() : int [abstract]");
    assertEquals(List.of(), breaks(before, grown));
    assertEquals(
        List.of("lost: a.A f(int) : int", "now required: a.A f(long) : int [abstract]"),
        breaks(before, List.of("a.A [interface]", "a.A f(long) : int [abstract]")));
  }

  private static List<String> breaks(List<String> before, List<String> after) {
    Set<String> oldTypes =
        before.stream().map(PublicSurfaceTest::owner).collect(Collectors.toSet());
    return Stream.concat(
            without(before, after).stream().map(line -> "lost: " + line),
            without(after, before).stream()
                .filter(line -> line.endsWith("[abstract]") && oldTypes.contains(owner(line)))
                .map(line -> "now required: " + line))
        .toList();
  }

  private static String owner(String line) {
    return line.split("[ <]", 2)[0];
  }

  private static List<String> without(List<String> lines, List<String> others) {
    Set<String> known = Set.copyOf(others);
    return lines.stream().filter(line -> !known.contains(line)).toList();
  }
}
