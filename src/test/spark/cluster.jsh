// Runs on the master and the two workers that .ci/spark starts. It is a script, so that its
// lambdas are code typed in cells.
void check(String claim, boolean holds) {
  if (!holds) throw new AssertionError(claim);
  System.out.println("ok: " + claim);
}
void refused(String words, Runnable sentence) {
  try {
    sentence.run();
  } catch (IllegalArgumentException refusal) {
    if (!refusal.getMessage().contains(words)) throw refusal;
    System.out.println("ok: refused with \"" + words + "\"");
    return;
  }
  throw new AssertionError("not refused: " + words);
}
boolean near(double[] a, double[] b, double tolerance) {
  return a.length == b.length
      && IntStream.range(0, a.length).allMatch(i -> Math.abs(a[i] - b[i]) <= tolerance * (1 + Math.abs(b[i])));
}
List<String> counts(Sweep sweep) {
  return sweep.rows().stream()
      .map(row -> List.of(row.problem(), row.methodSettings(), row.stops(), new TreeMap<>(row.factors()), row.outcome().status(),
          row.outcome().iterations(), row.outcome().evaluations(), Stream.of(Work.values()).map(row.outcome()::count).toList()).toString())
      .toList();
}
List<ProcessHandle> daemons() {
  return Stream.of(System.getenv("SECANT_DAEMONS").split(" ")).map(id -> ProcessHandle.of(Long.parseLong(id)).orElseThrow()).toList();
}
// Only the workers have children.
List<ProcessHandle> executors() {
  return daemons().stream().flatMap(ProcessHandle::children).filter(ProcessHandle::isAlive).toList();
}
void killAnExecutor() {
  check("an executor is killed", executors().get(0).destroyForcibly());
}
// The addresses that a process listens on, as Linux lists them: 127.0.0.1 ends in 0100007F.
boolean listensOnLoopbackOnly(ProcessHandle process) {
  try (var open = Files.list(Path.of("/proc/" + process.pid() + "/fd"))) {
    var sockets = new HashSet<String>();
    for (Path descriptor : open.toList()) {
      try { sockets.add(Files.readSymbolicLink(descriptor).toString()); } catch (NoSuchFileException closed) { }
    }
    var addresses = new ArrayList<String>();
    for (Path table : List.of(Path.of("/proc/net/tcp"), Path.of("/proc/net/tcp6"))) {
      for (String line : Files.exists(table) ? Files.readAllLines(table) : List.<String>of()) {
        String[] words = line.trim().split("\\s+");
        if (words[3].equals("0A") && sockets.contains("socket:[" + words[9] + "]")) addresses.add(words[1]);
      }
    }
    return !addresses.isEmpty() && addresses.stream().allMatch(address -> address.contains("0100007F:"));
  } catch (IOException e) {
    throw new UncheckedIOException(e);
  }
}

var folder = Files.createTempDirectory("cluster");
var cluster = spark(System.getenv("SECANT_MASTER"))
    .setting("spark.cores.max", "2")
    .setting("spark.executor.memory", "512m")
    .setting("spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");

// What cannot be honoured is refused before anything connects.
var link = element("a, b", "w*(b - a^2)^2 + (1 - a)^2").where("w", new Random(1).doubles(9999, 1, 2).toArray());
var chain = sum(10000).add(link, 9999, i -> new int[] {i, i + 1}).fix(0, 0.5).fix(5000, 1.25);
var film = grid(17, 17).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)");
int calls = 0;
refused("a grid solve stays on one machine", () -> minimize(film).on(cluster));
refused("cannot honour on(...)", () -> minimize(chain).with(partitionedBfgs()).on(cluster).run());
refused("cannot honour threads", () -> sweep(film).with(lbfgs()).threads(1).on(cluster).run());
refused("cannot honour observe", () -> compare(film).with(lbfgs()).observe(at -> {}).on(cluster).run());
refused("assigns to the variable calls", () -> sweep(objective(1, (x, g) -> calls++)).with(lbfgs()).on(cluster).run());
refused("inside a recipe", () -> compare(film).with(lbfgs()).until(Stop.when("never", at -> false)).on(cluster).run());
check("no executor has started yet", executors().isEmpty());

// Sums.
var here = minimize(chain).with(lbfgs()).until(iterations(12)).run();
var sentence = minimize(chain).with(lbfgs()).on(cluster.partitions(4));
var there = sentence.until(iterations(12)).run();
// One executor may have done all that work while the other was still starting.
for (int wait = 0; wait < 300 && executors().stream().filter(p -> listensOnLoopbackOnly(p)).count() < 2; wait++) Thread.sleep(200);
check("there are two executors", executors().size() == 2);
check("a sum agrees to rounding", near(there.x(), here.x(), 1e-9) && there.evaluations() == here.evaluations());
check("every process listens on loopback only",
    Stream.of(daemons(), executors(), List.of(ProcessHandle.current())).flatMap(List::stream).allMatch(p -> listensOnLoopbackOnly(p)));
var continued = sentence.from(sentence.until(iterations(3)).run()).until(iterations(9)).run();
check("a run continues exactly", continued.iterations() == 12 && Arrays.equals(continued.x(), there.x()));
var interrupted = sentence.observe(at -> { if (at.iteration() == 2) Thread.currentThread().interrupt(); }).run(); var flagged = Thread.interrupted();
check("an interrupt keeps the last point", interrupted.status() == Status.INTERRUPTED && interrupted.iterations() == 2);

double centre = 3;
double pull(double x) { return x - centre; }
var coded = sum(4).add(element(1, (x, g) -> { g[0] = pull(x[0]); return g[0] * g[0] / 2; }), 4, i -> new int[] {i});
check("a cell's code is sent with its variables", near(minimize(coded).on(cluster).run().x(), new double[] {3, 3, 3, 3}, 1e-8));
record Well(double depth) implements Objective.Code {
  public double evaluate(double[] x, double[] g) { g[0] = depth * pull(x[0]); return g[0] * pull(x[0]) / 2; }
}
Objective.Code well = new Well(2);
centre = 7;
var wells = compare(objective(1, (x, g) -> well.evaluate(x, g))).with(lbfgs()).on(cluster).run();
check("so do its classes, with the variables as they are now", near(wells.results().get(0).x(), new double[] {7}, 1e-8));

enum Shape { BOWL, SLOPE }
double height(Shape shape, double x) { return switch (shape) { case BOWL -> x * x; case SLOPE -> x; }; }
var switched = sum(2).add(element(1, (x, g) -> { g[0] = 2 * (x[0] - 1); return height(Shape.BOWL, x[0] - 1); }), 2, i -> new int[] {i});
check("a switch runs on the executors' Java, which may be older", near(minimize(switched).on(cluster).run().x(), new double[] {1, 1}, 1e-8));

// Fits, and files that the executors read.
var noise = new Random(2);
var times = noise.doubles(3000, 0, 5).toArray();
var heights = Arrays.stream(times).map(t -> 5 * Math.exp(-0.5 * t) + 0.01 * noise.nextGaussian()).toArray();
for (int part = 0; part < 3; part++) {
  var text = new StringBuilder("t,y\n");
  for (int i = 1000 * part; i < 1000 * (part + 1); i++) text.append(times[i] + "," + heights[i] + "\n");
  Files.writeString(folder.resolve("part" + part + ".csv"), text);
}
var parts = files(folder + "/part*.csv");
var decay = fit("y = a*exp(-k*t)", Map.of("t", times, "y", heights)).weights("1 + t");
var localFit = decay.run();
boolean agrees(Fit fit) {
  return fit.converged() && fit.rowsUsed() == 3000 && near(fit.x(), localFit.x(), 1e-10)
      && Math.abs(fit.standardError("k") / localFit.standardError("k") - 1) < 1e-9;
}
var tableFit = decay.on(cluster).run();
check("a fit to a table agrees to rounding", agrees(tableFit) && near(tableFit.residuals(), localFit.residuals(), 1e-10));
var robust = decay.loss(huber()).run();
var robustThere = decay.loss(huber()).on(cluster).run();
check("a robust fit agrees", robustThere.converged() && near(robustThere.x(), robust.x(), 1e-6)
    && Math.abs(robustThere.standardError("k") / robust.standardError("k") - 1) < 1e-3);
refused("cannot honour on(...)", () -> fit("a", (t, p) -> p[0] * t, times, heights).on(cluster).run());
check("a fit to files agrees to rounding", agrees(fit("y = a*exp(-k*t)", parts).weights("1 + t").on(cluster).run()));
var density = "-log(s) - (y - a*exp(-k*t))^2/(2*s^2)";
var likelihood = maximumLikelihood(density, Map.of("t", times, "y", heights));
check("a likelihood agrees to rounding", near(likelihood.on(cluster).run().x(), likelihood.run().x(), 1e-6));
check("a likelihood over files agrees", near(maximumLikelihood(density, parts).on(cluster).run().x(), likelihood.run().x(), 1e-6));
var squares = sum(element("a, k", "(1 + t)*(y - a*exp(-k*t))^2"), parts);
check("a sum over files finds the same point", near(minimize(squares).from(5, 0.4).on(cluster).run().x(), localFit.x(), 1e-6));
// The message names whichever file fails first.
refused(".csv: There is no column \"z\"", () -> minimize(sum(element("a", "(a - z)^2"), parts)).on(cluster).run());

// Comparisons.
var race = compare(film).with(lbfgs(), multiSecant(), multilevel()).until(gradientNorm(1e-8));
var localRace = race.run().results();
var remoteRace = race.on(cluster).run().results();
check("a comparison has the same counts and points", IntStream.range(0, 3).allMatch(k ->
    remoteRace.get(k).converged() && remoteRace.get(k).evaluations() == localRace.get(k).evaluations()
        && near(remoteRace.get(k).x(), localRace.get(k).x(), 1e-12)));

// An interrupt ends a slow run, and keeps the row that had finished.
var endless = sweep(film).over("pause", 0L, 1_000_000_000L).with(lbfgs())
    .until(s -> List.of(iterations(s.get("pause", Long.class) == 0 ? 1 : 1000), Stop.when("slow", at -> { java.util.concurrent.locks.LockSupport.parkNanos(s.get("pause", Long.class)); return false; })));
Sweep cutShort() {
  try { return endless.observe(row -> Thread.currentThread().interrupt()).on(cluster).run(); } finally { Thread.interrupted(); }
}
var kept = cutShort();
check("an interrupted sweep keeps its finished row", kept.rows().size() == 1 && kept.missing() == 1);
var thrown = sweep(film).over("m", 3).with(s -> lbfgs().memory(s.integer("n"))).on(cluster).run().rows().get(0).outcome();
check("a run that throws is a row", thrown.threw() && thrown.message().contains("no factor"));

// Killing an executor, in a sum and in a sweep.
var survivor = sentence.until(iterations(12)).observe(at -> { if (at.iteration() == 4) killAnExecutor(); }).run();
check("a sum loses nothing, not even a bit", Arrays.equals(survivor.x(), there.x()) && survivor.evaluations() == there.evaluations());

String density = "sqrt(1 + ux^2 + uy^2)";
var runs = sweep(s -> grid(s.integer("n"), s.integer("n")).energy(density).boundary("x*(1 - x)"))
    .over("n", 9, 17, 33).over("m", 3, 5, 7, 9)
    .with(s -> lbfgs().memory(s.integer("m")))
    .until(s -> List.of(gradientNorm(1e-6), Stop.when("never", at -> false)));
var file = folder.resolve("rows.csv");
var lengths = new ArrayList<Long>();
var remote = runs.checkpoint(file).on(cluster).observe(row -> {
  lengths.add(file.toFile().length());
  if (lengths.size() == 2) executors().forEach(ProcessHandle::destroyForcibly);
}).run();
check("a sweep whose executors are all killed has the local counts", counts(remote).equals(counts(runs.run())));
check("its runs converged", remote.rows().stream().allMatch(row -> row.outcome().converged()));
check("each row was saved as it came", new HashSet<>(lengths).size() == 12);
check("a local sweep reuses its file", runs.checkpoint(file).run().reused() == 12);

// Local mode, and a context of the user's own.
var local = spark("local[2]");
check("local mode gives the same bits", Arrays.equals(sentence.on(local.partitions(4)).until(iterations(12)).run().x(), there.x()));
check("local mode listens on loopback only", listensOnLoopbackOnly(ProcessHandle.current()));
double bottomless(double x) { return bottomless(x) + 1; }
String failureOf(Objective.Code code) {
  try {
    return "no failure: " + minimize(sum(2).add(element(1, code), 2, i -> new int[] {i})).on(local).run();
  } catch (RuntimeException thrown) {
    return thrown.toString();
  }
}
check("a stack overflow in an element is an exception here", failureOf((x, g) -> bottomless(x[0])).contains("StackOverflowError"));
check("so is a lack of memory", failureOf((x, g) -> new double[Integer.MAX_VALUE].length).contains("OutOfMemoryError"));
check("and local mode goes on", minimize(coded).on(local).run().converged());
local.close();
var context = new org.apache.spark.api.java.JavaSparkContext(new org.apache.spark.SparkConf()
    .setMaster("local[2]").setAppName("own").set("spark.ui.enabled", "false")
    .set("spark.driver.bindAddress", "127.0.0.1").set("spark.driver.host", "127.0.0.1")
    .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer"));
check("an existing context runs a fit", agrees(decay.on(spark(context)).run()));
check("and a sweep", counts(runs.on(spark(context)).run()).equals(counts(remote)));
spark(context).close();
check("and is left running", !context.sc().isStopped());
context.stop();
try (var left = Files.walk(folder)) { left.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete()); }
