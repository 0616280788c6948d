package dev.secant.view.internal.card;

import dev.secant.run.Iterate;
import dev.secant.run.internal.Session;
import dev.secant.view.internal.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.LongSupplier;

/**
 * Shows a run that lasts over a second as a card that is updated in place, and emptied at the end.
 * Install it with {@code Session.watchWith(new LiveProgress(sink))}.
 */
public final class LiveProgress implements Function<String, Session.Watcher> {
  private static final long DELAY_NANOSECONDS = 1_000_000_000;
  private static final long INTERVAL_NANOSECONDS = 250_000_000;
  private static final int BARS = 40;

  /** Where the cards go. It is called on the thread of the run. */
  @FunctionalInterface
  public interface Sink {
    /** Opens a display with this id if {@code first}, and otherwise replaces its content. */
    void show(String id, Map<String, String> bundle, boolean first);
  }

  private final Sink sink;
  private final LongSupplier nanoseconds;

  /** Progress shown through a sink. */
  public LiveProgress(Sink sink) {
    this(sink, System::nanoTime);
  }

  LiveProgress(Sink sink, LongSupplier nanoseconds) {
    this.sink = sink;
    this.nanoseconds = nanoseconds;
  }

  @Override
  public Session.Watcher apply(String title) {
    return new Watch(title);
  }

  /** The norms so far as a row of bars on a log scale. */
  private static String sparkline(List<Double> norms) {
    int bars = Math.min(BARS, norms.size());
    double[] logs = new double[bars];
    Arrays.setAll(logs, k -> Math.log(norms.get((int) ((k + 1L) * norms.size() / bars - 1))));
    DoubleSummaryStatistics range =
        Arrays.stream(logs).filter(Double::isFinite).summaryStatistics();
    StringBuilder line = new StringBuilder();
    for (double log : logs) {
      double fraction = (log - range.getMin()) / (range.getMax() - range.getMin());
      line.append("▁▂▃▄▅▆▇█".charAt(Math.max(0, Math.min(7, (int) (8 * fraction)))));
    }
    return line.toString();
  }

  private final class Watch implements Session.Watcher {
    private final String title;
    private final List<Double> norms = new ArrayList<>();
    private long due = nanoseconds.getAsLong() + DELAY_NANOSECONDS;
    private String id = "";

    Watch(String title) {
      this.title = title;
    }

    @Override
    public void update(Iterate iterate) {
      long now = nanoseconds.getAsLong();
      if (now - due < 0) {
        return;
      }
      due = now + INTERVAL_NANOSECONDS;
      boolean first = id.isEmpty();
      id = first ? UUID.randomUUID().toString() : id;
      boolean hasGradient = !Double.isNaN(iterate.gradientNorm());
      double norm = hasGradient ? iterate.gradientNorm() : iterate.residualNorm();
      norms.add(norm);
      String bars = sparkline(norms);
      Card card =
          Card.outcome("running", Tone.FAIR, title, Numbers.seconds(iterate.seconds()))
              .figures(
                  "value",
                  Numbers.value(iterate.value()),
                  hasGradient ? "gradient norm" : "residual norm",
                  Numbers.format(norm, 3),
                  "iterations",
                  Numbers.count(iterate.iteration()),
                  "evaluations",
                  Numbers.count(iterate.evaluations()))
              .add(
                  bars, Html.text("div", "font-family:monospace;color:" + Tone.FAIR.solid(), bars));
      sink.show(id, card.bundle(), first);
    }

    @Override
    public void close() {
      if (!id.isEmpty()) {
        sink.show(id, Map.of("text/plain", "", "text/html", ""), false);
      }
    }
  }
}
