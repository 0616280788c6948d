package dev.secant.method.equations;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.equations.AdjointBroyden.Scaling;
import dev.secant.method.equations.AdjointBroyden.Search;
import dev.secant.method.equations.AdjointBroyden.Storage;
import dev.secant.method.equations.AdjointBroyden.Update;
import dev.secant.problem.VectorFunction;
import dev.secant.run.internal.Figures;
import java.io.Serializable;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The settings of {@link AdjointBroyden}, which changes only a fresh copy. */
final class BroydenOptions implements Serializable {
  static final int AUTOMATIC = 0;
  static final int UNLIMITED = Integer.MAX_VALUE;

  @Nullable String name;
  Update update = Update.SECANT;
  @Nullable Storage storage;
  int memory = AUTOMATIC;
  Scaling scaling = Scaling.NORM;
  double scale = 1;
  @Nullable LinearOperator preconditioner;
  boolean byJacobian;
  Search search = Search.INTERPOLATING;
  boolean safeguarded = true;

  BroydenOptions copy() {
    BroydenOptions copy = new BroydenOptions();
    copy.name = name;
    copy.update = update;
    copy.storage = storage;
    copy.memory = memory;
    copy.scaling = scaling;
    copy.scale = scale;
    copy.preconditioner = preconditioner;
    copy.byJacobian = byJacobian;
    copy.search = search;
    copy.safeguarded = safeguarded;
    return copy;
  }

  Storage storageFor(VectorFunction equations) {
    if (storage != null) {
      return storage;
    }
    if (!equations.hasAdjoint()) {
      return Storage.FORWARD;
    }
    return equations.hasTangent() ? Storage.MINIMAL : Storage.ADJOINTS;
  }

  int memoryFor(int size) {
    return memory == AUTOMATIC ? Math.max(5, Math.min(40, 5_000_000 / size)) : memory;
  }

  @Override
  public String toString() {
    return (update
                + " update, "
                + (storage == null ? "automatic" : storage.toString())
                + " storage, memory "
                + (memory == AUTOMATIC ? "automatic" : memory == UNLIMITED ? "unlimited" : memory)
                + ", scaling "
                + (scaling == Scaling.FIXED ? Figures.exact(scale) : scaling.toString())
                + ", search "
                + search
                + (safeguarded ? ", safeguarded" : ", no safeguards"))
            .toLowerCase(Locale.ROOT)
        + (byJacobian ? ", preconditioned by the first Jacobian" : "")
        + (preconditioner == null ? "" : ", " + preconditioner);
  }
}
