package dev.secant.kernel.jupyter;

import io.github.spencerpark.jupyter.messages.publish.PublishStream;
import io.github.spencerpark.jupyter.messages.publish.PublishStream.StreamType;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Joins what a cell prints into few messages. Jupyter's server drops all output, results included,
 * once a kernel sends more than 1000 messages a second.
 */
final class StreamBatcher {
  /** The flush interval of ipykernel's OutStream. */
  private static final long DELAY_MILLISECONDS = 200;

  /** A thread that has printed this much waits until it is sent, which bounds the memory. */
  private static final int MAX_PENDING_CHARACTERS = 1 << 20;

  /** Past this number, a batch no longer keeps the order between stdout and stderr. */
  private static final int MAX_MESSAGES = 20;

  private record Segment(StreamType stream, StringBuilder text) {}

  private final ScheduledExecutorService publisher;
  private final Consumer<PublishStream> send;
  private final List<Segment> pending = new ArrayList<>();
  private long pendingCharacters;

  /** {@code send} is called only on the single thread of {@code publisher}. */
  StreamBatcher(ScheduledExecutorService publisher, Consumer<PublishStream> send) {
    this.publisher = publisher;
    this.send = send;
  }

  void print(StreamType stream, String text) {
    if (append(stream, text) > MAX_PENDING_CHARACTERS) {
      flush();
    }
  }

  /** Returns once all text printed so far has been sent. */
  void flush() {
    CompletableFuture.runAsync(this::sendPending, publisher).join();
  }

  private synchronized long append(StreamType stream, String text) {
    if (pending.isEmpty()) {
      publisher.schedule(this::sendPending, DELAY_MILLISECONDS, TimeUnit.MILLISECONDS);
    }
    int last = pending.size() - 1;
    if (last >= 0 && pending.get(last).stream() == stream) {
      pending.get(last).text().append(text);
    } else if (pending.size() == MAX_MESSAGES) {
      pending.get(last - 1).text().append(text); // The two streams alternate.
    } else {
      pending.add(new Segment(stream, new StringBuilder(text)));
    }
    pendingCharacters += text.length();
    return pendingCharacters;
  }

  private void sendPending() {
    for (Segment segment : takePending()) {
      send.accept(new PublishStream(segment.stream(), segment.text().toString()));
    }
  }

  private synchronized List<Segment> takePending() {
    List<Segment> taken = List.copyOf(pending);
    pending.clear();
    pendingCharacters = 0;
    return taken;
  }
}
