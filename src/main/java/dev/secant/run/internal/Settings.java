package dev.secant.run.internal;

import dev.secant.problem.Bounds;
import dev.secant.run.Observer;
import dev.secant.run.Result;
import dev.secant.run.Stop;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a sentence says beside its problem and method.
 *
 * @param previous a run to continue, in place of a start
 * @param stops empty until the user or the sentence's defaults fill it
 * @param lastTests the default tests of a run that was given only budgets, made once at its end
 * @param threads 0 for as many as the caller may use
 * @param role how much of the run its caller wants
 */
public record Settings(
    double @Nullable [] start,
    @Nullable Result previous,
    List<Stop> stops,
    List<Stop> lastTests,
    @Nullable Bounds bounds,
    int threads,
    List<Observer> observers,
    @Nullable Path checkpoint,
    List<String> notes,
    Role role) {

  /** The defaults. */
  public static final Settings NONE =
      new Settings(
          null, null, List.of(), List.of(), null, 0, List.of(), null, List.of(), Role.ALONE);

  /** Whether a run stands alone or is part of a larger job. */
  public enum Role {
    /** Shows progress, and keeps the method's memory so that the run can be continued exactly. */
    ALONE,
    /** Shows progress, and drops the method's memory. */
    COMPARED,
    /** Neither; nor does it become the session's last result. */
    BACKGROUND
  }

  public Settings withStart(double[] point) {
    return new Settings(
        point, null, stops, lastTests, bounds, threads, observers, checkpoint, notes, role);
  }

  public Settings withPrevious(Result result) {
    return new Settings(
        null, result, stops, lastTests, bounds, threads, observers, checkpoint, notes, role);
  }

  public Settings withStops(List<Stop> given) {
    return new Settings(
        start, previous, given, lastTests, bounds, threads, observers, checkpoint, notes, role);
  }

  /** These stops if the user gave none, and their tests at the end if the user gave no test. */
  public Settings withDefaultStops(List<Stop> defaults) {
    if (stops.isEmpty()) {
      return withStops(defaults);
    }
    if (stops.stream().map(Rule::of).anyMatch(Rule::isTest)) {
      return this;
    }
    List<Stop> tests = defaults.stream().filter(stop -> Rule.of(stop).isTest()).toList();
    return new Settings(
        start, previous, stops, tests, bounds, threads, observers, checkpoint, notes, role);
  }

  public Settings withBounds(Bounds box) {
    return new Settings(
        start, previous, stops, lastTests, box, threads, observers, checkpoint, notes, role);
  }

  public Settings withThreads(int count) {
    return new Settings(
        start, previous, stops, lastTests, bounds, count, observers, checkpoint, notes, role);
  }

  public Settings withObserver(Observer observer) {
    List<Observer> all = Stream.concat(observers.stream(), Stream.of(observer)).toList();
    return new Settings(
        start, previous, stops, lastTests, bounds, threads, all, checkpoint, notes, role);
  }

  public Settings withCheckpoint(Path file) {
    return new Settings(
        start, previous, stops, lastTests, bounds, threads, observers, file, notes, role);
  }

  public Settings withNote(String note) {
    List<String> all = Stream.concat(notes.stream(), Stream.of(note)).toList();
    return new Settings(
        start, previous, stops, lastTests, bounds, threads, observers, checkpoint, all, role);
  }

  public Settings withRole(Role place) {
    return new Settings(
        start, previous, stops, lastTests, bounds, threads, observers, checkpoint, notes, place);
  }
}
