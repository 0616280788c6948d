package dev.secant.view.internal.card;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.secant.Secant;
import dev.secant.run.internal.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class LiveProgressTest {
  @Test
  void progressAppearsAfterASecondAndIsUpdatedInPlace() {
    AtomicLong clock = new AtomicLong();
    List<String> shown = new ArrayList<>();
    LiveProgress.Sink sink =
        (id, bundle, first) ->
            shown.add(
                first
                    + " "
                    + bundle.get("text/plain").replaceAll("(?s).*iterations (\\d+).*", "$1"));
    Session.Watcher watcher = new LiveProgress(sink, clock::get).apply("run");
    Secant.minimize(Secant.objective(1, x -> Math.pow(x[0], 4)))
        .from(3)
        .until(Secant.iterations(8))
        .observe(
            iterate -> {
              clock.set(200_000_000L * iterate.iteration());
              watcher.update(iterate);
            })
        .run();
    watcher.close();
    assertEquals(List.of("true 5", "false 7", "false "), shown);
  }
}
