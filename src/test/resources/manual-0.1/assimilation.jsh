var model = dynamics(equations("x, y, z", "10*(y - x)", "x*(28 - z) - y", "x*y - 8/3*z"), 0.01);
var observed = table("time, place, value, error", List.of(
    List.of(0.1, "x", 3.0, 0.1),
    List.of(0.2, "x", 7.2, 0.1),
    Arrays.asList(0.2, "y", null, null),   // a gap
    List.of(0.3, "z", 23.0, 0.5)));
var analysis = assimilate(model, new double[] {1.5, 2, 16}, Covariance.diagonal(1, 1, 2), observed).run();
System.out.println(Arrays.toString(analysis.state()) + " then " + Arrays.toString(analysis.forecast(1)));
plotForecast(analysis, 0, 1);

int n = 40;
var ring = dynamics(rows(n).add(element("a, b, x, c", "(c - a)*b - x + 8"), n,
    i -> new int[] {(i + n - 2) % n, (i + n - 1) % n, i, (i + 1) % n}), 0.025);

var logistic = stepping(equations(1, (x, next) -> next[0] = 3 * x[0] * (1 - x[0]))
    .tangent((x, v, out) -> out[0] = 3 * (1 - 2 * x[0]) * v[0])
    .adjoint((x, w, out) -> out[0] = 3 * (1 - 2 * x[0]) * w[0]), 1);

var speed = Observations.through(residuals("x, y, z", "sqrt(x^2 + y^2)"), 0.1, new double[] {6.1}, 0.2);
var both = observations(observed, model).and(speed);
assimilate(model, new double[] {1.5, 2, 16}, Covariance.diagonal(1, 1, 2), both).run();

double[] truth = ring.advance(new Random(1).doubles(n).toArray(), 5);
var network = Observations.network(new double[] {0, 0.1, 0.2, 0.3}, IntStream.range(0, n / 2).map(i -> 2 * i).toArray(), 0.1);
var experiment = twin(ring, truth, Covariance.diffusion(0.5, 1, n), network, 1);
var best = assimilate(experiment).run();
System.out.println(best.backgroundError() + " falls to " + best.error());

assimilate(experiment.storing(3)).run();

leastSquares(residuals("x, y", "10*(y - x^2)", "1 - x")).from(-1.2, 1).with(gaussNewton()).run();
assimilate(experiment).with(gaussNewton().inner(iterations(10)).recycling(Recycling.deflation())).until(iterations(3)).run();

var estimate = blue(new double[] {0, 0}, new org.ejml.data.DMatrixRMaj(new double[][] {{1, 0.8}, {0.8, 1}}),
    new org.ejml.data.DMatrixRMaj(new double[][] {{1, 0}}), new double[] {2}, new org.ejml.data.DMatrixRMaj(new double[][] {{1}}));
System.out.println(Arrays.toString(estimate.x()));   // 1 and 0.8: the unobserved entry follows its neighbour
