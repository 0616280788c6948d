package dev.secant.kernel.jupyter;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;

class IdleWorkTest {
  private final BlockingQueue<String> log = new LinkedBlockingQueue<>();

  /** Waits, and says whether it was interrupted. */
  private boolean work(long milliseconds) {
    log.add("began");
    try {
      Thread.sleep(milliseconds);
      log.add("ended");
      return false;
    } catch (InterruptedException e) {
      log.add("interrupted");
      return true;
    }
  }

  @Test
  void aJobGivesWayResumesWhenAllIsIdleAndEnds() throws InterruptedException {
    var busy = new AtomicBoolean();
    var calls = new AtomicInteger();
    var idle = new IdleWork(busy::get);
    BooleanSupplier job = () -> work(calls.getAndIncrement() == 0 ? 60_000 : 0);
    Thread thread = idle.start(List.of(), List.of(job));
    assertEquals("began", log.poll(1, MINUTES));
    idle.beginRequest();
    assertEquals("interrupted", log.poll(1, MINUTES));
    assertNull(log.poll(500, MILLISECONDS));
    busy.set(true);
    idle.endRequest();
    assertNull(log.poll(600, MILLISECONDS));
    busy.set(false);
    thread.join(60_000);
    assertFalse(thread.isAlive());
    assertEquals(List.of("began", "ended"), List.copyOf(log));
  }

  @Test
  void aRequestWaitsForAnExclusiveTaskAndAFailureDropsOnlyItsJob() throws InterruptedException {
    var idle = new IdleWork(() -> false);
    BooleanSupplier failing =
        () -> {
          throw new OutOfMemoryError();
        };
    Thread thread = idle.start(List.of(() -> work(200)), List.of(failing, () -> work(0)));
    assertEquals("began", log.poll(1, MINUTES));
    idle.beginRequest();
    assertEquals("ended", log.poll());
    idle.endRequest();
    thread.join(60_000);
    assertEquals(List.of("began", "ended"), List.copyOf(log));
  }
}
