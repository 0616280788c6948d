package dev.secant.linalg.internal;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The large work arrays of one run, which later runs use again. The JVM clears a new array on one
 * thread, and the system clears its pages before that if the heap has to grow.
 *
 * <p>An array is always handed out as zeros, so no run sees another's numbers. It must not outlive
 * the run: nothing that a result holds may come from here. Only the run's own thread may call.
 */
public final class WorkArrays {
  /** For work outside a run: every array is new, and stays the caller's. */
  public static final WorkArrays NONE = new WorkArrays(null);

  /** Shorter arrays, of up to 64 KB, are as quickly made anew. */
  private static final int SHORTEST = 1 << 13;

  /** A run that has work arrays. */
  public interface Owner {
    WorkArrays workArrays();
  }

  private final @Nullable ArrayPool pool;

  /** Weak, since a run that starts its method again drops the old one's arrays. */
  private final List<WeakReference<double[]>> lent = new ArrayList<>();

  private boolean released;

  WorkArrays(@Nullable ArrayPool pool) {
    this.pool = pool;
  }

  /** The arrays of a new run, which must {@link #release} them. */
  public static WorkArrays open() {
    return new WorkArrays(ArrayPool.SHARED);
  }

  /** The arrays of a run, or {@link #NONE} if it is no {@link Owner}. */
  public static WorkArrays of(Object run) {
    return run instanceof Owner owner ? owner.workArrays() : NONE;
  }

  /** An array of zeros that is the caller's until the run ends. */
  public double[] zeros(int length) {
    if (pool == null || length < SHORTEST) {
      return new double[length];
    }
    requireOpen();
    double[] used = pool.take(length);
    if (used != null) {
      Vectors.clear(used);
    }
    double[] array = used != null ? used : new double[length];
    lent.add(new WeakReference<>(array));
    return array;
  }

  /** Lets the caller keep an array for good, if it is one of these, and takes another instead. */
  public void exchange(double[] kept, double[] given) {
    for (int i = 0; i < lent.size(); i++) {
      if (lent.get(i).refersTo(kept)) {
        lent.set(i, new WeakReference<>(given));
      }
    }
  }

  /** Throws once the arrays may be another run's. */
  public void requireOpen() {
    if (released) {
      throw new IllegalStateException(
          "This stepper's run has ended. Go on with .from(result) in a new run.");
    }
  }

  /** Passes the arrays on to later runs. No thread may use them any more. */
  public void release() {
    if (pool != null) {
      released = true;
      lent.stream().map(WeakReference::get).filter(Objects::nonNull).forEach(pool::add);
      lent.clear();
    }
  }

  /** Leaves the arrays that no run is using to the garbage collector. */
  public static void dropUnused() {
    ArrayPool.SHARED.clear();
  }
}
