var rosenbrock = objective("x, y", "100*(y - x^2)^2 + (1 - x)^2");
var best = minimize(rosenbrock).from(-1.2, 1).until(gradientNorm(1e-9)).run();
var history = table(best);             // one row for the start and one for each iterate
plot(best);                            // the gradient or residual norm by iteration
plot(best, "evaluations", "value").logY();

var race = compare(rosenbrock).from(-1.2, 1).with(lbfgs().memory(1), lbfgs().memory(5)).run();
table(race);                           // one row for each run
plot(race, "seconds", "gradientNorm"); // plot(race) is by evaluations
Comparison.of(best, race.results().get(0));   // any results side by side

var sizes = table("memory, iterations", List.of(1, 3, 9),
    m -> List.of(m, minimize(rosenbrock).from(-1.2, 1).with(lbfgs().memory(m)).run().iterations()));
var tidy = table("n, method, work", List.of(
    List.of(10, "A", 31), List.of(10, "B", 12), List.of(100, "A", 290), List.of(100, "B", 15)));
pivot(tidy, "n", "method", "work");    // a row for each n, a column for each method

var growth = plot(tidy, "n", "work", "method").logX().logY().markers().title("Work by size");
double[] t = {0, 1, 2, 3};
var decay = plot()
    .points("measured", t, new double[] {5.1, 3.0, 1.9, 1.1})
    .line("model", t, Arrays.stream(t).map(s -> 5 * Math.exp(-s / 2)).toArray())
    .labels("time", "signal");
beside(growth, decay);

var box = grid(17, 17, 17);
var bump = box.field(box.sample("sin(pi*x)*sin(pi*y)*z*(1 - z)"));
plot(bump);                            // 3D: the three slices through the centre
plotSlices(bump, 2, 0.1, 0.3, 0.5);    // across z, on one colour scale
plot(bump.slice(2, 0.5));              // 2D: a heat map with a colour bar; in 1D, a line
table(bump);                           // x, y, z and the value at every node

var band = Band.relative(0.1).or(Band.absolute(2));
var agreement = Agreement.of("Iterations", "problem", "method", List.of(
    Agreement.row("Rosenbrock").column("L-BFGS").ours(best.iterations()).published(40).within(band),
    Agreement.row("Rosenbrock").column("Other").publishedFailed("> 500")));   // figures made up for the example
agreement.count(Agreement.Grade.OUTSIDE);
verdicts("Claims").claim("The minimum is 0", "f = " + best.value(), best.value() < 1e-15);
