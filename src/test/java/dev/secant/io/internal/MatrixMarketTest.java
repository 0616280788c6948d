package dev.secant.io.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatrixMarketTest {
  @TempDir Path folder;

  private DMatrixSparseCSC read(String lines) throws IOException {
    String text = "%%MatrixMarket matrix " + lines.replace("/", "\r\n");
    return MatrixMarket.read(Files.writeString(folder.resolve("a.mtx"), text));
  }

  @ParameterizedTest
  @CsvSource({
    "coordinate real general/% note//2 3 3/2 3 1.5D1/1 1 -2/1 1 0.5, -1.5 0 0 0 0 15",
    "coordinate integer symmetric/2 2 3/1 1 4/2 1 1/2 2 3, 4 1 1 3",
    "COORDINATE Real Symmetric/2 2 1/1 2 7, 0 7 7 0",
    "coordinate pattern symmetric/2 2 2/2 1/2 2, 0 1 1 1",
    "coordinate real skew-symmetric/2 2 1/2 1 5, 0 -5 5 0",
    "array real general/2 3/1/2/3/0/5/6, 1 3 5 2 0 6",
    "array integer symmetric/3 3/1/2/3/4/5/6, 1 2 3 2 4 5 3 5 6",
    "array real skew-symmetric/3 3/1/2/3, 0 -1 -2 1 0 -3 2 3 0"
  })
  void everyFormGivesItsMatrix(String file, String byRows) throws IOException {
    DMatrixSparseCSC matrix = read(file);
    assertTrue(CommonOps_DSCC.checkStructure(matrix));
    assertArrayEquals(
        Arrays.stream(byRows.split(" ")).mapToDouble(Double::parseDouble).toArray(),
        DConvertMatrixStruct.convert(matrix, (DMatrixRMaj) null).data);
  }

  @ParameterizedTest
  @CsvSource({
    "coordinate real general/9 9 2000000000/1 1 1, line 2: the header promises 2000000000",
    "array real general/2000000000 2000000000/1, line 2: the header promises 4000000000000000000",
    "coordinate real general/2000000000 2000000000 1/1 1 1, free memory",
    "coordinate real general/2 2 2/1 1 1, ends after 1 of the 2",
    "coordinate real general/2 2 1/1 1 1/2 2 1, line 4: there are more",
    "coordinate real general/2 2 1/0 1 1, line 3: the row must be",
    "coordinate real general/2 2 1/1 1 x, is not a number",
    "coordinate complex general/2 2 1/1 1 1 0, complex",
    "coordinate real symmetric/2 3 0, square",
    "coordinate real symmetric/2 2 2/2 1 1/1 2 1, both triangles",
    "coordinate real skew-symmetric/2 2 1/1 1 1, diagonal"
  })
  void aFaultIsNamed(String file, String words) {
    String message = assertThrows(IllegalArgumentException.class, () -> read(file)).getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void compressedUtf16IsRead() throws IOException {
    Path file = folder.resolve("a.mtx.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(
          "%%MatrixMarket matrix array real general\n1 1\n0.1\n".getBytes(StandardCharsets.UTF_16));
    }
    assertEquals(0.1, MatrixMarket.read(file).get(0, 0));
  }
}
