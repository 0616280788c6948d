var bowl = objective(1000, (x, g) -> {
    double f = 0;
    for (int i = 0; i < x.length; i++) { g[i] = (i + 1) * (x[i] - 1); f += g[i] * (x[i] - 1) / 2; }
    return f;
});
var race = compare(bowl)
    .with(lbfgs(), lbfgs().memory(3).initialMatrix(InitialMatrix.scalar()), nonlinearCg())
    .run();
table(race);

var rough = LinearOperator.symmetric(1000, (v, out) -> {
    for (int i = 0; i < v.length; i++) out[i] = v[i] / (i + 10);
});
minimize(bowl).with(lbfgs().preconditioner(rough)).run();

var film = grid(65, 65).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)");
minimize(film.withInnerProduct(film.sobolev())).with(lbfgs()).run();

double[] w = IntStream.rangeClosed(1, 1000).mapToDouble(i -> i).toArray();
var mine = InnerProduct
    .of("mine", LinearOperator.diagonal(w), LinearOperator.diagonal(Arrays.stream(w).map(c -> 1 / c).toArray()))
    .withBasis(LinearOperator.diagonal(Arrays.stream(w).map(c -> 1 / Math.sqrt(c)).toArray()));
minimize(bowl.withInnerProduct(mine)).with(lbfgs()).run();

var careful = lbfgs().lineSearch(safeguardedCubic().curvature(0.5)).firstStep(FirstStep.expectedDecrease(1e5));
minimize(bowl).with(careful).run();

var updated = SecantUpdates.in(InnerProduct.weighted(1, 4))
    .psb(org.ejml.dense.row.CommonOps_DDRM.identity(2), new double[] {1, 1}, new double[] {2, 3});

var problem = GilbertLemarechal.EDEVH_2;
var run = minimize(problem).with(GilbertLemarechal.M1QN3_B2.memory(5).singlePrecision())
    .until(targetValue(problem.target())).run();
GilbertLemarechal.besidePublished(5, List.of(run));
