package dev.secant.method.quasinewton;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.dsl.Minimization;
import dev.secant.linalg.InnerProduct;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.InitialInverse;
import dev.secant.linalg.internal.PairMemory;
import dev.secant.method.step.FirstStep;
import dev.secant.problem.Objective;
import dev.secant.run.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SinglePrecisionPairsTest {
  private static final Lbfgs SINGLE = lbfgs().singlePrecisionPairs();

  private static double[] times(double factor, double[] v) {
    return Arrays.stream(v).map(entry -> factor * entry).toArray();
  }

  private static double[] rounded(double[] v) {
    return Arrays.stream(v).map(entry -> (float) entry).toArray();
  }

  /** Scaling s by a and y by b multiplies H by a/b, so the dense update needs no scale. */
  @Property(tries = 100, seed = "1")
  void matchesTheDenseUpdateByTheRoundedPairsAtAnyScale(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 24) int size,
      @ForAll @IntRange(min = 1, max = 7) int capacity,
      @ForAll @IntRange(min = 1, max = 10) int steps,
      @ForAll @IntRange(max = 6) int scale) {
    double a = new double[] {1, 0x1p670, 0x1p-670, 1, 1, 0x1p450, 0x1p-450}[scale];
    double b = new double[] {1, 1, 1, 0x1p670, 0x1p-670, 0x1p-450, 0x1p450}[scale];
    Random random = new Random(seed);
    PairMemory memory = new PairMemory(size, capacity, true);
    DMatrixRMaj h = CommonOps_DDRM.identity(size);
    for (int k = 0; k < steps; k++) {
      double[] s = Samples.vector(size, random);
      double[] y = Arrays.stream(s).map(entry -> entry * (1 + 9 * random.nextDouble())).toArray();
      assertTrue(memory.add(times(a, s), times(b, y)));
      if (k >= steps - capacity) {
        h = SecantUpdates.euclidean().inverseBfgs(h, rounded(s), rounded(y));
      }
    }
    double[] v = Samples.vector(size, random);
    double[] product = new double[size];
    memory.multiply(InitialInverse.scalar(a / b), times(b, v), product);
    assertArrayEquals(Samples.times(h, v), times(1 / a, product), 1e-11);
  }

  @Test
  void aPairWhoseCurvatureRoundsAwayIsRefused() {
    double[] s = {1, 1};
    double[] y = {1 + 1e-9, -1};
    assertTrue(new PairMemory(2, 3).add(s, y));
    assertFalse(new PairMemory(2, 3, true).add(s, y));
  }

  /** A chain with its minimum at 1, in which f and x have the given units. */
  private static Objective chain(int size, double value, double length) {
    return objective(
        size,
        (x, g) -> {
          double f = 0;
          for (int i = 0; i < size; i++) {
            double u = x[i] / length - 1;
            double before = i > 0 ? x[i - 1] / length - 1 : 0;
            double after = i + 1 < size ? x[i + 1] / length - 1 : 0;
            double pull = (2.01 + i % 5 / 50.0) * u - before - after;
            g[i] = value / length * (pull + u * u * u / 10);
            f += u * (pull / 2 + u * u * u / 40);
          }
          return value * f;
        });
  }

  private static List<Minimization> sentences(Lbfgs method, int size, double value) {
    double[] weights = IntStream.range(0, size).mapToDouble(i -> 2 + i % 3).toArray();
    Objective problem = chain(size, value, 1);
    List<Minimization> all = new ArrayList<>();
    for (Objective each :
        List.of(problem, problem.withInnerProduct(InnerProduct.weighted(weights)))) {
      for (InitialMatrix initial :
          List.of(
              InitialMatrix.standard(),
              InitialMatrix.scalar(),
              InitialMatrix.oldestScalar(),
              InitialMatrix.largeScalar(),
              InitialMatrix.diagonalFromFirstPair(DiagonalUpdate.SCALED_INVERSE_DFP))) {
        all.add(minimize(each).with(method.initialMatrix(initial)));
      }
    }
    all.add(minimize(problem).with(method.preconditioner(LinearOperator.diagonal(weights))));
    all.add(minimize(problem).with(method).within(0, 0.9));
    return all;
  }

  @Test
  void followsTheDefaultWithEverySettingAtEveryScale() {
    List<Minimization> usual = sentences(lbfgs().memory(4), 31, 1);
    for (double value : new double[] {1, 1e200, 1e-200, 0x1p990, 0x1p-900}) {
      List<Minimization> single = sentences(SINGLE.memory(4), 31, value);
      for (int k = 0; k < usual.size(); k++) {
        String which = "sentence " + k + " at " + value;
        double[] early = usual.get(k).until(iterations(8)).run().x();
        assertArrayEquals(early, single.get(k).until(iterations(8)).run().x(), 1e-5, which);
        Result result = single.get(k).run();
        assertTrue(result.converged(), which + ": " + result);
        assertArrayEquals(usual.get(k).run().x(), result.x(), 1e-5, which);
      }
    }
  }

  @Test
  void stepsBeyondTheRangeOfFloatsReachFullAccuracy() {
    for (double length : new double[] {1e-100, 1, 1e100}) {
      Result result =
          minimize(chain(40, 1, length))
              .with(SINGLE.firstStep(FirstStep.length(length)))
              .until(relativeGradient(1e-14))
              .run();
      assertTrue(result.converged(), result.toString());
      Arrays.stream(result.x()).forEach(entry -> assertEquals(1, entry / length, 1e-12));
    }
  }

  @Test
  void threadsAndContinuingChangeNoBit() {
    for (Minimization sentence : sentences(SINGLE.memory(4), 33_001, 1)) {
      Minimization half = sentence.until(iterations(6));
      assertArrayEquals(
          sentence.until(iterations(12)).threads(1).run().x(), half.from(half.run()).run().x());
    }
  }

  @Test
  void aCheckpointResumesWithTheSameBitsAndIsSmaller(@TempDir Path folder) throws IOException {
    Minimization free = minimize(chain(5001, 1e200, 1));
    for (Minimization sentence : List.of(free, free.within(0, 0.99))) {
      Path file = folder.resolve(sentence == free ? "free" : "bounded");
      Path full = folder.resolve(file.getFileName() + "-double");
      sentence.with(lbfgs()).until(iterations(12)).checkpoint(full).run();
      sentence.with(SINGLE).until(iterations(12)).checkpoint(file).run();
      assertTrue(Files.size(file) < 0.65 * Files.size(full));
      Minimization longer = sentence.with(SINGLE).until(iterations(20));
      Result resumed = longer.checkpoint(file).run();
      assertTrue(resumed.notes().toString().contains("Resumed"), resumed.toString());
      assertArrayEquals(longer.run().x(), resumed.x());
    }
  }

  @Test
  void itIsAnotherMethodWithItsOwnName() {
    assertEquals("L-BFGS (m = 10, single-precision pairs)", SINGLE.name());
    assertEquals(lbfgs().toString(), SINGLE.toString().replace("single-precision pairs, ", ""));
    Minimization sentence = minimize(chain(30, 1, 1));
    Result begun = sentence.with(lbfgs()).until(iterations(5)).run();
    assertTrue(sentence.with(SINGLE).from(begun).run().converged());
  }
}
