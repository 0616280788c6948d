package dev.secant.method.equations.internal;

import dev.secant.method.equations.AdjointBroyden;
import dev.secant.method.equations.AdjointBroyden.Scaling;
import dev.secant.method.equations.AdjointBroyden.Search;
import dev.secant.method.equations.AdjointBroyden.Storage;
import dev.secant.method.equations.AdjointBroyden.Update;
import dev.secant.method.krylov.internal.PreconditionerOption;
import dev.secant.problem.VectorFunction;
import dev.secant.run.internal.Copyable;
import dev.secant.run.internal.Figures;
import org.jspecify.annotations.Nullable;

/** The settings of {@link AdjointBroyden}. */
public final class BroydenOptions extends Copyable<BroydenOptions> {
  public static final int AUTOMATIC = 0;
  public static final int UNLIMITED = Integer.MAX_VALUE;

  /** The default memory keeps the directions within this many numbers, which is 40 MB. */
  private static final int DEFAULT_STORAGE = 5_000_000;

  public String name = "adjoint Broyden";
  public Update update = Update.SECANT;
  public @Nullable Storage storage;
  public boolean hessenberg;
  public int memory = AUTOMATIC;
  public Scaling scaling = Scaling.NORM;
  public double scale = 1;
  public PreconditionerOption preconditioner = PreconditionerOption.NONE;
  public boolean byJacobian;
  public Search search = Search.INTERPOLATING;

  /** The least |α| of the line search, or 0 for no bound. */
  public double smallestMultiplier;

  public boolean safeguarded = true;

  public Storage storageFor(VectorFunction equations) {
    if (storage != null) {
      return storage;
    }
    if (!equations.hasAdjoint()) {
      return Storage.FORWARD;
    }
    return equations.hasTangent() ? Storage.MINIMAL : Storage.ADJOINTS;
  }

  public int memoryFor(int size) {
    if (memory != AUTOMATIC) {
      return memory;
    }
    return hessenberg ? UNLIMITED : Math.max(5, Math.min(40, DEFAULT_STORAGE / size));
  }

  /** The calls that make these settings from the default ones. */
  @Override
  public String toString() {
    return (update == Update.SECANT ? "" : ".update(" + update + ")")
        + (hessenberg ? ".hessenberg()" : storage == null ? "" : ".storage(" + storage + ")")
        + switch (memory) {
          case AUTOMATIC -> "";
          case UNLIMITED -> ".unlimitedMemory()";
          default -> ".memory(" + memory + ")";
        }
        + switch (scaling) {
          case NORM -> "";
          case RAYLEIGH -> ".scaling(RAYLEIGH)";
          case FIXED -> ".scale(" + Figures.exact(scale) + ")";
        }
        + (byJacobian ? ".firstJacobian()" : preconditioner.text())
        + (search == Search.INTERPOLATING ? "" : ".search(" + search + ")")
        + (smallestMultiplier == 0
            ? ""
            : ".smallestMultiplier(" + Figures.exact(smallestMultiplier) + ")")
        + (safeguarded ? "" : ".safeguards(false)");
  }
}
