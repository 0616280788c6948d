package dev.secant.kernel.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.kernel.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkJarsTest {
  @Test
  void theVersionFetchedIsTheOneCompiledAgainst() throws IOException {
    String pom = Files.readString(Path.of("pom.xml"));
    assertTrue(pom.contains("<spark.version>" + SparkJars.VERSION + "<"));
  }

  @Test
  void sparkHomeIsUsedIfItHoldsSparkFour(@TempDir Path home) throws IOException {
    Map<String, String> environment = Map.of("SPARK_HOME", home.toString());
    Refusal refusal = assertThrows(Refusal.class, () -> SparkJars.find(environment));
    assertTrue(refusal.getMessage().contains("unset SPARK_HOME"));
    Path jars = Files.createDirectory(home.resolve("jars"));
    Path core = Files.createFile(jars.resolve("spark-core_2.13-4.0.0.jar"));
    assertEquals(List.of(core), SparkJars.find(environment));
  }
}
