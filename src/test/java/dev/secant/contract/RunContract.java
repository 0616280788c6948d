package dev.secant.contract;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.dsl.Sentence;
import dev.secant.run.Result;
import dev.secant.run.SolveException;
import dev.secant.run.Status;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for every run, whatever its verb and method. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class RunContract {
  /**
   * A method on a problem that it solves with the default stops, in more than three iterations.
   *
   * @param sentence makes the sentence, on a problem whose code calls the hook at every evaluation
   * @param value what a result's value must be at a point, computed without the hook
   */
  record Subject<S extends Sentence<S>>(
      String name,
      Function<Runnable, S> sentence,
      Function<S, ? extends Result> run,
      ToDoubleFunction<double[]> value) {
    S plain() {
      return sentence.apply(() -> {});
    }

    void assertConsistent(Result result) {
      double[] values = result.history().column("value");
      assertEquals(
          value.applyAsDouble(result.x()),
          result.value(),
          1e-12 * Math.abs(values[0]),
          result.toString());
      assertTrue(result.value() <= values[0], result.toString());
      assertEquals(result.iterations() + 1, values.length);
      assertEquals(result.value(), values[result.iterations()]);
    }

    @Override
    public String toString() {
      return name;
    }
  }

  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest(name = "{0}")
  @MethodSource("subjects")
  @interface ForEverySubject {}

  abstract List<Subject<?>> subjects();

  @ForEverySubject
  <S extends Sentence<S>> void convergedMeansThatANamedTestHolds(Subject<S> subject) {
    Result result = subject.run().apply(subject.plain());
    assertTrue(result.converged(), result.toString());
    assertTrue(
        result.readings().stream()
            .anyMatch(
                reading -> reading.holds() && result.message().contains(reading.stop().name())));
    subject.assertConsistent(result);
  }

  @ForEverySubject
  <S extends Sentence<S>> void aBudgetLeavesAConsistentResult(Subject<S> subject) {
    for (int budget = 1; budget <= 30; budget++) {
      Result result = subject.run().apply(subject.plain().until(evaluations(budget)));
      assertTrue(result.status() == Status.EVALUATION_LIMIT || result.iterations() > 0);
      subject.assertConsistent(result);
      // The start is evaluated in any case, and a last true residual may follow the budget.
      double atStart = result.history().column("evaluations")[0];
      assertTrue(result.evaluations() <= Math.max(budget, atStart) + 1, result.toString());
    }
    Result two = subject.run().apply(subject.plain().until(iterations(2)));
    assertEquals(Status.ITERATION_LIMIT, two.status());
    assertEquals(2, two.iterations());
  }

  @ForEverySubject
  <S extends Sentence<S>> void runsAreRepeatableAlsoAtOnceAndOnOneThread(Subject<S> subject) {
    S sentence = subject.plain();
    var other =
        CompletableFuture.supplyAsync(
            () -> subject.run().apply(sentence.threads(1)), work -> new Thread(work).start());
    Result result = subject.run().apply(sentence);
    assertArrayEquals(result.x(), other.join().x());
    Arrays.fill(result.x(), Double.NaN);
    assertArrayEquals(result.x(), subject.run().apply(sentence).x());
  }

  @ForEverySubject
  <S extends Sentence<S>> void aRunGoesOnFromItsResultAndFromItsCheckpoint(
      Subject<S> subject, @TempDir Path folder) {
    S sentence = subject.plain();
    S saved = sentence.checkpoint(folder.resolve("run"));
    Result first = subject.run().apply(saved.until(iterations(2)));
    for (S later : List.of(sentence.from(first), saved)) {
      Result result = subject.run().apply(later);
      assertTrue(result.converged(), result.toString());
      assertEquals(first.history().column("value")[1], result.history().column("value")[1]);
      subject.assertConsistent(result);
    }
  }

  @ForEverySubject
  <S extends Sentence<S>> void anInterruptReturnsTheBestPointSoFar(Subject<S> subject) {
    Thread caller = Thread.currentThread();
    AtomicInteger iteration = new AtomicInteger();
    Runnable hook =
        () -> {
          if (iteration.compareAndSet(1, -1)) {
            caller.interrupt();
          }
        };
    try {
      Result result =
          subject
              .run()
              .apply(subject.sentence().apply(hook).observe(at -> iteration.set(at.iteration())));
      assertEquals(Status.INTERRUPTED, result.status());
      assertTrue(result.iterations() <= 2);
      subject.assertConsistent(result);
    } finally {
      assertTrue(Thread.interrupted());
    }
  }

  @ForEverySubject
  <S extends Sentence<S>> void aUsersExceptionArrivesWithItsStackAndTheIteration(
      Subject<S> subject) {
    RuntimeException own = new ArithmeticException("mine");
    AtomicInteger iteration = new AtomicInteger();
    Runnable hook =
        () -> {
          if (iteration.get() == 2) {
            throw own;
          }
        };
    S sentence = subject.sentence().apply(hook).observe(at -> iteration.set(at.iteration()));
    SolveException thrown = assertThrows(SolveException.class, () -> subject.run().apply(sentence));
    assertSame(own, thrown.getCause());
    assertArrayEquals(own.getStackTrace(), thrown.getStackTrace());
    assertEquals(3, thrown.iteration());
  }
}
