var bratu = grid(257, 257).energy("(ux^2 + uy^2)/2 - lambda*exp(u)").where("lambda", 6);
var flame = minimize(bratu).with(multilevel()).run();
long cycles = flame.count(Work.INNER_ITERATIONS);

var bar = grid(129, 129).energy("(ux^2 + uy^2)/2 - 5*u").where("d", "min(min(x, 1 - x), min(y, 1 - y))");
var torsion = minimize(bar).with(multilevel()).within(bar.sample("-d"), bar.sample("d")).run();

var film = grid(65, 65).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)");
var soap = minimize(film).with(meshRefinement(newton()).eachLevelUntil(relativeGradient(1e-4))).run();
List<Result> coarse = soap.detail(CoarseLevels.class).orElseThrow().results();

var poisson = GrattonMultilevel.q2(64);
var run = minimize(poisson).with(recursiveTrustRegion().wCycles()).until(GrattonMultilevel.tolerance(poisson)).run();
long sweeps = run.count(Work.SWEEPS);
var way = plot(run.detail(LevelPath.class).orElseThrow().levels());
