package dev.secant.view.internal.card;

import dev.secant.study.Sweep;
import dev.secant.study.internal.SweepRunner;
import dev.secant.view.internal.Numbers;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Shows a running sweep as a card that is updated in place, and emptied at the end. */
public final class SweepProgress implements SweepRunner.Progress {
  private static final long INTERVAL_NANOSECONDS = 250_000_000;

  private final LiveProgress.Sink sink;
  private final String id = UUID.randomUUID().toString();
  private final long began = System.nanoTime();
  private long shownAt;
  private boolean shown;
  private int failures;

  SweepProgress(LiveProgress.Sink sink) {
    this.sink = sink;
  }

  /** Shows every later sweep through the sink. */
  public static void install(LiveProgress.Sink sink) {
    SweepRunner.reportProgressTo(() -> new SweepProgress(sink));
  }

  @Override
  public void update(int done, int total, int reused, Sweep.@Nullable Row latest) {
    failures += latest == null || latest.outcome().converged() ? 0 : 1;
    long now = System.nanoTime();
    if (done == total || (shown && now - shownAt < INTERVAL_NANOSECONDS)) {
      return;
    }
    String bar =
        "<progress style=\"width:100%\" max=\"" + total + "\" value=\"" + done + "\"></progress>";
    Card card =
        Card.outcome("running", Tone.FAIR, "Sweep", Numbers.seconds(1e-9 * (now - began)))
            .figures(
                "runs done",
                Numbers.count(done) + " of " + Numbers.count(total),
                "from the file",
                Numbers.count(reused),
                "not converged",
                Numbers.count(failures))
            .add("", bar);
    sink.show(id, (latest == null ? card : card.note(latest.toString())).bundle(), !shown);
    shown = true;
    shownAt = now;
  }

  @Override
  public void close() {
    if (shown) {
      sink.show(id, Map.of("text/plain", "", "text/html", ""), false);
    }
  }
}
