package dev.secant.cluster.internal.spark;

import dev.secant.cluster.internal.Serialized;
import dev.secant.linalg.internal.parallel.Parallel;
import java.io.Serializable;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import scala.collection.Iterator;
import scala.runtime.AbstractFunction1;

/**
 * What an executor does with the one item of a partition. Whatever is thrown goes back as a reply.
 * Spark would retry after an exception and obscure its message, and after an Error it would exit
 * the JVM, which in local mode is the user's.
 */
final class SparkTask<T, R> extends AbstractFunction1<Iterator<T>, Serialized<SparkTask.Reply<R>>>
    implements Serializable {
  private static final long serialVersionUID = 1;

  interface Body<T, R> extends Function<T, R>, Serializable {}

  record Reply<R>(@Nullable R value, @Nullable RuntimeException thrown) implements Serializable {
    R get() {
      if (value == null) {
        throw thrown == null ? new IllegalStateException("A task gave no result.") : thrown;
      }
      return value;
    }
  }

  private final Body<T, R> body;
  private final int threads;

  SparkTask(Body<T, R> body, int threads) {
    this.body = body;
    this.threads = threads;
  }

  @Override
  public Serialized<Reply<R>> apply(Iterator<T> items) {
    T item = items.next();
    // Spark keeps a cached block locked until its iterator has been seen to end.
    if (items.hasNext()) {
      throw new IllegalStateException("A partition holds one item.");
    }
    Reply<R> reply;
    try {
      reply = new Reply<>(Parallel.withThreads(threads, () -> body.apply(item)), null);
    } catch (Throwable thrown) {
      reply = new Reply<>(null, portable(thrown));
    }
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("The task was cut short, so its result does not count.");
    }
    return Serialized.of("A result", reply);
  }

  /** The driver may lack an exception's class, or its causes'. */
  private static RuntimeException portable(Throwable thrown) {
    String advice =
        thrown instanceof LinkageError && !(thrown instanceof ExceptionInInitializerError)
            ? ". The executor runs Java "
                + Runtime.version().feature()
                + ", and code from cells can use only what that release and its jars have."
            : "";
    RuntimeException plain =
        thrown instanceof IllegalArgumentException
            ? new IllegalArgumentException(thrown.getMessage())
            : new IllegalStateException("On an executor: " + thrown + advice);
    plain.setStackTrace(thrown.getStackTrace());
    return plain;
  }
}
