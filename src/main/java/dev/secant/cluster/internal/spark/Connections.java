package dev.secant.cluster.internal.spark;

import dev.secant.cluster.internal.Engine;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Keeps the one context that Spark allows in a JVM. */
public final class Connections {
  private static final Pattern THIS_MACHINE =
      Pattern.compile("local(\\[.*])?|spark://(127\\.0\\.0\\.1|localhost):\\d+");

  private static final int TIMEOUT_SECONDS = 120;

  /** What the engine was opened for: a master with its settings, or a user's context. */
  private static @Nullable Object key;

  private static @Nullable SparkEngine engine;

  private Connections() {}

  public static String masterOf(Object context) {
    return unwrapped(context).master();
  }

  private static SparkContext unwrapped(Object context) {
    if (context instanceof JavaSparkContext wrapper) {
      return wrapper.sc();
    }
    if (context instanceof SparkContext own) {
      return own;
    }
    throw new IllegalArgumentException(
        "spark(...) takes a master's address, a SparkContext or a JavaSparkContext, but got a "
            + context.getClass().getSimpleName()
            + ". For a SparkSession, pass its sparkContext().");
  }

  /** An engine on a context that the user keeps. */
  public static synchronized Engine adopt(Object context) {
    SparkContext own = unwrapped(context);
    if (own.isStopped()) {
      throw new IllegalStateException("This Spark context has been stopped. Create a new one.");
    }
    if (engine == null || !own.equals(key)) {
      engine = connect(own);
      key = own;
    }
    return engine;
  }

  /** An engine on a context of Secant's own, which takes the place of any earlier one. */
  public static synchronized Engine open(String master, Map<String, String> settings) {
    Object wanted = List.of(master, settings);
    if (engine != null && engine.isOpen()) {
      if (wanted.equals(key)) {
        return engine;
      }
      if (!(key instanceof SparkContext)) {
        engine.stop();
      }
    }
    SparkContext context = start(master, settings);
    try {
      engine = connect(context);
      key = wanted;
      return engine;
    } catch (RuntimeException failure) {
      boolean interrupted = Thread.interrupted(); // Spark cannot stop on an interrupted thread.
      context.stop();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
      throw failure;
    }
  }

  public static synchronized void close(String master, Map<String, String> settings) {
    if (engine != null && List.of(master, settings).equals(key)) {
      engine.stop();
      engine = null;
    }
  }

  private static SparkContext start(String master, Map<String, String> settings) {
    SparkConf configuration = new SparkConf().setMaster(master);
    settings.forEach(configuration::set);
    configuration.setIfMissing("spark.app.name", "Secant");
    configuration.setIfMissing("spark.ui.enabled", "false");
    configuration.setIfMissing("spark.scheduler.minRegisteredResourcesRatio", "1");
    if (THIS_MACHINE.matcher(master).matches()) {
      configuration.setIfMissing("spark.driver.bindAddress", "127.0.0.1");
      configuration.setIfMissing("spark.driver.host", "127.0.0.1");
    }
    if (master.matches("local(\\[.*])?")) {
      // The executor is this JVM, which Spark would exit on an Error in its own part of a task.
      configuration.setIfMissing("spark.executor.killOnFatalError.depth", "0");
    }
    String size = System.getProperty("secant.size");
    if (size != null) {
      String options = "spark.executor.extraJavaOptions";
      configuration.set(options, "-Dsecant.size=" + size + " " + configuration.get(options, ""));
    }
    try {
      return new SparkContext(configuration);
    } catch (Exception failure) { // Scala throws checked exceptions undeclared.
      throw new IllegalStateException(
          "Cannot connect to Spark at "
              + master
              + ". Check the address, and that the master runs the same version of Spark; if this"
              + " JVM has a context already, pass that to spark(...). Spark says: "
              + SparkEngine.firstLine(failure),
          failure);
    }
  }

  private static SparkEngine connect(SparkContext context) {
    if (!context.isLocal()) {
      Jars.needed().forEach(context::addJar);
      if (!context.getConf().getBoolean("spark.dynamicAllocation.enabled", false)) {
        awaitExecutors(context);
      }
    }
    return new SparkEngine(context);
  }

  /** Data stay on their first executor, so this waits until no executor has joined for a second. */
  private static void awaitExecutors(SparkContext context) {
    int executors = 0;
    int stableTenths = 0;
    for (int tenths = 0; executors == 0 || stableTenths < 10; tenths++) {
      if (context.isStopped() || (executors == 0 && tenths > 10 * TIMEOUT_SECONDS)) {
        throw new IllegalStateException(
            "Spark at "
                + context.master()
                + " gave no executor. Check that it has workers with free cores, and with the"
                + " memory that spark.executor.memory asks for.");
      }
      try {
        Thread.sleep(100);
      } catch (InterruptedException interrupt) {
        throw SparkEngine.cancellation(interrupt);
      }
      int now = Math.max(0, context.statusTracker().getExecutorInfos().length - 1); // The driver.
      stableTenths = now == executors ? stableTenths + 1 : 0;
      executors = now;
    }
  }
}
