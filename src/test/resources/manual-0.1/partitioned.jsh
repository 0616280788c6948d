var link = element(2, (x, g) -> {
    double gap = x[1] - x[0] * x[0];
    g[0] = -400 * x[0] * gap - 2 * (1 - x[0]);
    g[1] = 200 * gap;
    return 100 * gap * gap + (1 - x[0]) * (1 - x[0]);
});
var chain = sum(50).add(link, 49, i -> new int[] {i, i + 1});
var learnt = minimize(chain).from(new double[50]).with(partitionedBfgs()).run();

var film = grid(65, 65).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)");
var soap = minimize(film).with(meshRefinement(partitionedBfgs())).run();

var surface = GriewankToint.lms(12);
var paper = minimize(surface).with(GriewankToint.PBFGS4).until(GriewankToint.solved(surface)).run();
var agreement = GriewankToint.besidePublished(2, List.of(paper));

var engval = minimize(Cutest.ENGVAL1.problem(1000)).with(partitionedBfgs()).run();
double known = Cutest.ENGVAL1.least(1000).getAsDouble();   // 1108.19
