var valley = objective("x, y", "100*(y - x^2)^2 + (1 - x)^2");
var best = minimize(valley).from(-1.2, 1).until(gradientNorm(1e-8), iterations(500)).run();
System.out.println(best.status() + ": " + best.message() + " x = " + best.x("x"));

var boxed = minimize(valley).from(-1.2, 1).within("x", -2, 0.5).run();   // (0.5, 0.25)

var membrane = grid(65, 65).free("right", "top", "bottom").energy("ux^2 + uy^2 + 2*u");
double[] obstacle = membrane.sample((x, y) -> x == 1 ? Math.sqrt(1 - (y - 0.5) * (y - 0.5)) - 1.3 : Double.NEGATIVE_INFINITY);
double edge = field(minimize(membrane).within(obstacle, membrane.sample("1/0")).run()).at(1, 0.5);   // -0.3

var tenSteps = minimize(valley).from(-1.2, 1).with(lbfgs()).until(iterations(10));
var twentySteps = tenSteps.from(tenSteps.run()).run();

var file = Files.createTempDirectory("run").resolve("valley.checkpoint");
minimize(valley).from(-1.2, 1).checkpoint(file).run();   // after a crash, run the same line again
