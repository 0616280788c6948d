package dev.secant.study.internal;

import dev.secant.study.Sweep;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the runs that are missing, has an executor do them, and saves and shows each row. */
public final class SweepRunner {
  /** Follows one sweep, on the thread that started it. */
  public interface Progress extends AutoCloseable {
    /** Called before the first run, with no row, and after each. */
    default void update(int done, int total, int reused, Sweep.@Nullable Row latest) {}

    @Override
    default void close() {}
  }

  private static volatile Supplier<Progress> progressFactory = () -> new Progress() {};

  private SweepRunner() {}

  /** Gives every later sweep a progress display. */
  public static void reportProgressTo(Supplier<Progress> factory) {
    progressFactory = factory;
  }

  public static Sweep run(
      List<Block> blocks, Executor executor, @Nullable Path path, Consumer<Sweep.Row> observer) {
    try (SweepFile file = path == null ? null : SweepFile.open(path);
        Progress progress = progressFactory.get()) {
      Map<String, Ending> saved =
          (file == null ? List.<KeyedRow>of() : file.rows())
              .stream()
                  .filter(row -> !row.outcome().threw())
                  .collect(Collectors.toMap(KeyedRow::key, KeyedRow::outcome));
      List<Job> plan = SweepPlan.of(blocks);
      SortedMap<Integer, KeyedRow> rows = new TreeMap<>();
      List<Job> missing = new ArrayList<>();
      for (Job job : plan) {
        Ending outcome = saved.get(job.pending().key());
        if (outcome == null) {
          missing.add(job);
        } else {
          rows.put(job.index(), job.pending().with(outcome));
        }
      }
      if (file != null) {
        reportRepeats(file.rows(), plan, missing, String.valueOf(path));
      }
      int reused = rows.size();
      progress.update(reused, plan.size(), reused, null);
      executor.execute(
          missing,
          (job, outcome) -> {
            KeyedRow row = job.pending().with(outcome);
            if (file != null) {
              file.append(row);
            }
            rows.put(job.index(), row);
            progress.update(rows.size(), plan.size(), reused, row);
            observer.accept(row);
          });
      return new SweepRows(List.copyOf(rows.values()), reused, plan.size() - rows.size());
    }
  }

  /** Tells the user of runs that are done again although the file has a row with their labels. */
  private static void reportRepeats(
      List<KeyedRow> saved, List<Job> plan, List<Job> missing, String name) {
    Set<String> planned = plan.stream().map(job -> job.pending().key()).collect(Collectors.toSet());
    Set<List<?>> unmatched =
        saved.stream()
            .filter(row -> !row.outcome().threw() && !planned.contains(row.key()))
            .map(KeyedRow::labels)
            .collect(Collectors.toSet());
    List<KeyedRow> repeated =
        missing.stream().map(Job::pending).filter(row -> unmatched.contains(row.labels())).toList();
    if (!repeated.isEmpty()) {
      KeyedRow first = repeated.get(0);
      System.err.println(
          name
              + ": "
              + (repeated.size() == 1 ? "1 saved run is" : repeated.size() + " saved runs are")
              + " done again, starting with "
              + first.method()
              + " on "
              + first.problem()
              + ". The problem, start, bounds, stops or settings differ from the saved ones, or this version or machine rounds the problem's values differently. The old rows stay in the file.");
    }
  }
}
