var rosenbrock = objective("x, y", "100*(y - x^2)^2 + (1 - x)^2");
var best = minimize(rosenbrock).from(-1.2, 1).run();
System.out.println(best.converged() + " " + best.status() + " " + best.value() + " " + Arrays.toString(best.x()));
System.out.println(best.iterations() + " " + best.evaluations() + " " + best.gradientNorm());
var history = table(best);   // a Tablesaw Table, one row per iterate
var curve = plot(best);      // an XChart chart

var bowl = objective(1000, (x, g) -> {   // your own code: fill the gradient, return the value
    double f = 0;
    for (int i = 0; i < x.length; i++) { g[i] = (i + 1) * (x[i] - 1); f += 0.5 * g[i] * (x[i] - 1); }
    return f;
});
var zero = new double[bowl.size()];
var check = checkGradient(bowl, zero);
minimize(bowl).from(zero).with(lbfgs().memory(9)).until(gradientNorm(1e-6), iterations(500)).threads(1).run();
minimize(bowl).from(zero).with(GilbertLemarechal.M1QN3_B2.memory(5)).until(targetValue(1e-5)).run();
minimize(objective(1, x -> Math.cosh(x[0] - 2))).from(0).run();   // values only: differences
minimize(rosenbrock).from(-1.2, 1).within(new double[] {-2, -2}, new double[] {0.5, 2}).run();

var link = element("a, b", "100*(b - a^2)^2 + (1 - a)^2");
var chain = sum(100).add(link, 99, i -> new int[] {i, i + 1});   // 99 uses of one element, on 100 variables
minimize(chain).from(new double[100]).with(partitionedBfgs()).run();
double[] gradient = new double[100];
double value = chain.evaluate(new double[100], gradient);

var area = element("a, b, c, d", "sqrt(1 + m/2*((a - d)^2 + (b - c)^2)) / m").where("m", 144);
int flat = area.nullspace().dimension();   // 2, found from the formula
var coded = element(2, (x, g) -> { double d = x[1] - x[0]; g[0] = -d; g[1] = d; return d * d / 2; })
    .withNullspace(new double[] {1, 1});   // declared, and verified

var film = grid(65, 65).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)");   // nodes, edges included; unit square
var soap = minimize(film).run();   // picks a method from the structure, and says which
double centre = field(soap).at(0.5, 0.5);   // 0.0999042
var picture = plot(field(soap));
var levels = film.hierarchy();

var plane = grid(13, 13).cells(area).boundary("4*x - 8*y + 9");   // corners in the order 00, 10, 01, 11
minimize(plane).from(new double[plane.size()]).with(GriewankToint.PBFGS4).until(targetValue(9 + 1e-7)).run();

var race = compare(film).with(lbfgs(), multiSecant(), partitionedBfgs(), multilevel()).until(gradientNorm(1e-8)).run();
var ranking = table(race);
var curves = plot(race);

var meet = solve(equations("x, y", "x^2 + y^2 = 4", "x*y = 1")).from(2, 0).run();
double miss = meet.value();   // the 2-norm of the residual

var cubes = equations(100, (x, f) -> { for (int i = 0; i < x.length; i++) f[i] = x[i] * x[i] * x[i] - 8; });
var ones = new double[100];
Arrays.fill(ones, 1);
solve(cubes).from(ones).run();   // values only
var exact = cubes
    .tangent((x, v, out) -> { for (int i = 0; i < x.length; i++) out[i] = 3 * x[i] * x[i] * v[i]; })
    .adjoint((x, w, out) -> { for (int i = 0; i < x.length; i++) out[i] = 3 * x[i] * x[i] * w[i]; });
solve(exact).from(ones).with(adjointBroyden()).until(residualNorm(1e-12)).run();

var folder = java.nio.file.Files.createTempDirectory("example");
var csv = java.nio.file.Files.writeString(folder.resolve("decay.csv"), "t,y\n0,5.1\n1,3.0\n2,1.9\n3,1.1\n4,0.7\n");
var decay = fit("y = a*exp(-k*t)", readTable(csv.toString())).from(Map.of("a", 1.0, "k", 1.0)).run();
System.out.println(decay.parameter("k") + " ± " + decay.standardError("k") + " " + decay.residualSumOfSquares());

var mtx = java.nio.file.Files.writeString(folder.resolve("a.mtx"),
    "%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 4\n2 1 1\n2 2 3\n");
var matrix = readMatrix(mtx.toString());   // an EJML DMatrixSparseCSC
solve(matrix, new double[] {1, 2}).with(conjugateGradient()).run();
