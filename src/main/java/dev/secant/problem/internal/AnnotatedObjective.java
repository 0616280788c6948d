package dev.secant.problem.internal;

import dev.secant.linalg.InnerProduct;
import dev.secant.problem.Objective;
import dev.secant.problem.Structure;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An objective with the name, start, inner product and structure that a user added to it. */
public record AnnotatedObjective(
    Objective base,
    String name,
    double @Nullable [] givenStart,
    @Nullable InnerProduct givenProduct,
    List<Structure> added)
    implements Objective, Annotated<Objective> {

  public static Objective of(Objective base) {
    return new AnnotatedObjective(base, base.name(), null, null, List.of());
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    return base.evaluate(x, gradient);
  }

  @Override
  public double value(double... x) {
    return base.value(x);
  }

  @Override
  public Optional<InnerProduct> innerProduct() {
    return givenProduct == null ? base.innerProduct() : Optional.of(givenProduct);
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    return added.stream()
        .filter(kind::isInstance)
        .map(kind::cast)
        .findFirst()
        .or(() -> base.structure(kind));
  }

  @Override
  public Objective named(String newName) {
    return new AnnotatedObjective(base, newName, givenStart, givenProduct, added);
  }

  @Override
  public Objective startingAt(double... start) {
    return new AnnotatedObjective(
        base, name, Points.checkedStart(this, start), givenProduct, added);
  }

  @Override
  public Objective withInnerProduct(InnerProduct innerProduct) {
    if (innerProduct.size() != size()) {
      throw new IllegalArgumentException(
          "The inner product is for "
              + innerProduct.size()
              + " variables, but "
              + name
              + " has "
              + size()
              + ".");
    }
    return new AnnotatedObjective(base, name, givenStart, innerProduct, added);
  }

  @Override
  public Objective withStructure(Structure structure) {
    List<Structure> newestFirst = Stream.concat(Stream.of(structure), added.stream()).toList();
    return new AnnotatedObjective(base, name, givenStart, givenProduct, newestFirst);
  }

  @Override
  public String toString() {
    return name + " (" + size() + " variables)";
  }
}
