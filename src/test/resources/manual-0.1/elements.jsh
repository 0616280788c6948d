var link = element("a, b", "100*(b - a^2)^2 + (1 - a)^2");
var chain = sum(100).add(link, 99, i -> new int[] {i, i + 1});
var best = minimize(chain).from(new double[100]).run();

var spring = element("a, b", "k/2*(b - a - rest)^2").where("k", 10).where("rest", new double[] {1, 2, 3});
var weight = element(1, (x, data, g) -> { g[0] = -data[0]; return -data[0] * x[0]; }).where("mass", List.of(1, 1, 5));
double stretched = spring.where("rest", 1).value(0, 3);   // one use: 20

var hanging = sum(4)
    .add(spring, new int[][] {{0, 1}, {1, 2}, {2, 3}})
    .add(weight, 3, i -> new int[] {i + 1})
    .fix(0, 0.0);
var rest = minimize(hanging).from(1, 2, 3).run();
double[] positions = hanging.expand(rest.x());   // 0, 1.7, 4.3, 7.8

var pattern = sparsity(chain);
long entries = pattern.nonzeros();   // 298
var picture = plot(pattern);
var hessian = chain.structure(Hessian.class).orElseThrow().at(best.x());
double[] product = hessian.apply(best.x());

var area = element("a, b, c, d", "sqrt(1 + m/2*((a - d)^2 + (b - c)^2)) / m").where("m", 144);
System.out.println(area.nullspace());

var coded = element(2, (x, g) -> { double d = x[1] - x[0]; g[0] = -d; g[1] = d; return d * d / 2; });
var byBasis = coded.withNullspace(new double[] {1, 1});
var readyMade = coded.withNullspace(translation(2));
var twoPointsInSpace = translation(2, 3);   // for the variables x1, y1, z1, x2, y2, z2
