package dev.secant.problem.internal.element;

import dev.secant.formula.internal.Formula;
import dev.secant.problem.Element;
import dev.secant.problem.internal.element.ElementDefinition.Datum;
import dev.secant.problem.internal.element.Partition.Chunk;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An element with all its data, ready to run on chunks of uses. Threads may share it. */
public abstract sealed class ElementKind permits CompiledKind, CodedKind {
  /** Above this many internal variables, a use's Hessian is not stored as a matrix. */
  public static final int WIDEST_MATRIX = 24;

  /** The nullspace of a formula in more variables than this is not analysed, to save time. */
  private static final int WIDEST_ANALYSED = 96;

  /** The most variables times uses in a chunk, so wide elements get shorter chunks. */
  private static final int MOST_ENTRIES = 32 * Lanes.MOST;

  private final ElementDefinition definition;
  private final List<String> supplied;
  private final double[][] columns;
  private final int capacity;

  // One for each kind, since the arrays have its shape and code may evaluate another sum.
  @SuppressWarnings("ThreadLocalUsage")
  private final ThreadLocal<Workspace> workspaces;

  private volatile @Nullable InternalVariables internal;
  private volatile @Nullable HessianEntries hessianEntries;

  ElementKind(ElementDefinition definition, int uses, List<String> supplied) {
    this.definition = definition;
    this.supplied = List.copyOf(supplied);
    columns =
        definition.data().values().stream()
            .filter(Datum::perUse)
            .map(Datum::values)
            .toArray(double[][]::new);
    int arity = definition.arity();
    int rows = supplied.size() + columns.length;
    int lanes = Math.max(1, Math.min(Math.min(uses, Lanes.MOST), MOST_ENTRIES / arity));
    capacity = lanes;
    workspaces = ThreadLocal.withInitial(() -> new Workspace(arity, rows, lanes));
  }

  /**
   * Checks an element's names, data and declared nullspace for a number of uses.
   *
   * @param supplied the names whose values come from {@link Chunk#gatherData}
   */
  public static ElementKind of(Element element, int uses, List<String> supplied) {
    ElementDefinition definition = ElementDefinition.of(element);
    definition.verify(uses, supplied);
    return unchecked(definition, uses, supplied);
  }

  static ElementKind unchecked(ElementDefinition definition, int uses, List<String> supplied) {
    Formula formula = definition.formula();
    return formula == null
        ? new CodedKind(definition, Objects.requireNonNull(definition.code()), uses, supplied)
        : new CompiledKind(definition, formula, uses, supplied);
  }

  /** The names of a formula that have no value yet. */
  public static List<String> unbound(Element element) {
    return ElementDefinition.of(element).unbound();
  }

  /** The element as the user described it. */
  public final ElementDefinition definition() {
    return definition;
  }

  /** The name for messages. */
  public final String name() {
    return definition.name();
  }

  /** The number of variables. */
  public final int arity() {
    return definition.arity();
  }

  /** The most uses that a chunk may hold. */
  public final int capacity() {
    return capacity;
  }

  /** The names whose values the chunks supply. */
  public final List<String> supplied() {
    return supplied;
  }

  /** The variables on which a use's Hessian is kept. */
  public final InternalVariables internal() {
    InternalVariables known = internal;
    if (known == null) {
      boolean skip = definition.declared() == null && arity() > WIDEST_ANALYSED;
      known = skip ? InternalVariables.all(arity()) : definition.nullspace();
      internal = known;
    }
    return known;
  }

  /** The entries of a use's Hessian that an assembled matrix has to store. */
  public final HessianEntries hessianEntries() {
    HessianEntries known = hessianEntries;
    if (known == null) {
      known = findHessianEntries();
      hessianEntries = known;
    }
    return known;
  }

  HessianEntries findHessianEntries() {
    return HessianEntries.dense(this);
  }

  /** This thread's local arrays. */
  public final Workspace workspace() {
    return workspaces.get();
  }

  /** This thread's local arrays, filled with a chunk's variables and data. */
  public final Workspace load(Chunk chunk, double[] x) {
    Workspace local = workspace();
    chunk.gatherPoint(x, local.point);
    return withData(chunk, local);
  }

  /**
   * This thread's local arrays with a chunk's values and gradients at x. Unlike {@link #load}, it
   * need not leave the point in them.
   */
  public Workspace evaluate(Chunk chunk, double[] x) {
    Workspace local = load(chunk, x);
    gradients(local, chunk.count());
    return local;
  }

  final Workspace withData(Chunk chunk, Workspace local) {
    if (!supplied.isEmpty()) {
      chunk.gatherData(local.data);
    }
    loadData(local, chunk.first(), chunk.count());
    return local;
  }

  final void loadData(Workspace local, int first, int count) {
    for (int j = 0; j < columns.length; j++) {
      System.arraycopy(columns[j], first, local.data[supplied.size() + j], 0, count);
    }
  }

  /** Fills the values of the loaded uses, and may overwrite their gradients. */
  public abstract void values(Workspace local, int count);

  /** Fills the values and the gradients of the loaded uses. */
  public abstract void gradients(Workspace local, int count);

  /** Whether {@link #hessians} and {@link #hessianProducts} are available, as for a formula. */
  public boolean isExact() {
    return false;
  }

  /** Fills the loaded uses' Hessians on the internal variables, packed. */
  public void hessians(Workspace local, int count, double[][] hessians) {
    throw new UnsupportedOperationException(name() + " has no exact Hessian.");
  }

  /** Fills the products of the loaded uses' Hessians with the workspace's direction. */
  public void hessianProducts(Workspace local, int count, double[][] products) {
    throw new UnsupportedOperationException(name() + " has no exact Hessian.");
  }
}
