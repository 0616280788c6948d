package dev.secant.method.equations.internal;

import dev.secant.method.equations.AdjointBroyden;
import dev.secant.method.equations.AdjointBroyden.Scaling;
import dev.secant.method.equations.AdjointBroyden.Search;
import dev.secant.method.equations.AdjointBroyden.Storage;
import dev.secant.method.equations.AdjointBroyden.Update;
import dev.secant.method.krylov.internal.PreconditionerOption;
import dev.secant.problem.VectorFunction;
import dev.secant.run.internal.Figures;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The settings of {@link AdjointBroyden}. */
public record BroydenOptions(
    String name,
    Update update,
    @Nullable Storage storage,
    int memory,
    Scaling scaling,
    double scale,
    PreconditionerOption preconditioner,
    boolean byJacobian,
    Search search,
    boolean safeguarded)
    implements Serializable {
  public static final int AUTOMATIC = 0;
  public static final int UNLIMITED = Integer.MAX_VALUE;

  public static final BroydenOptions DEFAULTS =
      new BroydenOptions(
          "adjoint Broyden",
          Update.SECANT,
          null,
          AUTOMATIC,
          Scaling.NORM,
          1,
          PreconditionerOption.NONE,
          false,
          Search.INTERPOLATING,
          true);

  /** The default memory keeps the directions within this many numbers, which is 40 MB. */
  private static final int DEFAULT_STORAGE = 5_000_000;

  public BroydenOptions withName(String name) {
    return new BroydenOptions(
        name,
        update,
        storage,
        memory,
        scaling,
        scale,
        preconditioner,
        byJacobian,
        search,
        safeguarded);
  }

  public BroydenOptions withUpdate(Update update) {
    return new BroydenOptions(
        name,
        update,
        storage,
        memory,
        scaling,
        scale,
        preconditioner,
        byJacobian,
        search,
        safeguarded);
  }

  public BroydenOptions withStorage(Storage storage) {
    return new BroydenOptions(
        name,
        update,
        storage,
        memory,
        scaling,
        scale,
        preconditioner,
        byJacobian,
        search,
        safeguarded);
  }

  public BroydenOptions withMemory(int memory) {
    return new BroydenOptions(
        name,
        update,
        storage,
        memory,
        scaling,
        scale,
        preconditioner,
        byJacobian,
        search,
        safeguarded);
  }

  public BroydenOptions withScaling(Scaling scaling, double scale) {
    return new BroydenOptions(
        name,
        update,
        storage,
        memory,
        scaling,
        scale,
        preconditioner,
        byJacobian,
        search,
        safeguarded);
  }

  public BroydenOptions withPreconditioner(
      PreconditionerOption preconditioner, boolean byJacobian) {
    return new BroydenOptions(
        name,
        update,
        storage,
        memory,
        scaling,
        scale,
        preconditioner,
        byJacobian,
        search,
        safeguarded);
  }

  public BroydenOptions withSearch(Search search) {
    return new BroydenOptions(
        name,
        update,
        storage,
        memory,
        scaling,
        scale,
        preconditioner,
        byJacobian,
        search,
        safeguarded);
  }

  public BroydenOptions withSafeguards(boolean safeguarded) {
    return new BroydenOptions(
        name,
        update,
        storage,
        memory,
        scaling,
        scale,
        preconditioner,
        byJacobian,
        search,
        safeguarded);
  }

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
    return memory == AUTOMATIC ? Math.max(5, Math.min(40, DEFAULT_STORAGE / size)) : memory;
  }

  /** The calls that make these settings from the default ones. */
  @Override
  public String toString() {
    return (update == Update.SECANT ? "" : ".update(" + update + ")")
        + (storage == null ? "" : ".storage(" + storage + ")")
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
        + (safeguarded ? "" : ".safeguards(false)");
  }
}
