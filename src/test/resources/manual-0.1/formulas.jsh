var valley = objective("x, y", "b*(y - x^2)^2 + (1 - x)^2").where("b", 100);
double height = valley.value(-1.2, 1);                                // 24.2
double[] slope = valley.gradient(-1.2, 1);                            // -215.6, -88
double[] bend = valley.hessian(-1.2, 1).apply(new double[] {1, 0});   // 1330, 480
var bottom = minimize(valley).from(-1.2, 1).run();

try {
    objective("x, y", "x^2 + sqr(y)");
} catch (IllegalArgumentException mistake) {
    System.out.println(mistake.getMessage());
}

var x = variable("x");
var series = constant(0);
for (int k = 1; k <= 5; k++) {
    series = series.plus(x.times(k).sin().dividedBy(k));
}
var lowest = minimize(objective(List.of("x"), series)).from(-0.4).run();
var rate = expression("a*exp(-k*t)").derivative("k").substitute("a", constant(2));
double atOne = rate.value(Map.of("k", 0.5, "t", 1));   // -2 exp(-0.5)

var cone = objective("x, y", "x + 3*sqrt(x^2 + y^2)");
System.out.println(cone.diagnose(new double[] {0, 0}).orElseThrow());

var crossing = equations("x, y", "x^2 + y^2 = 4", "x*y = 1");
double[] misses = crossing.value(2, 0);                                // 0, -1
double[] change = crossing.jacobian(2, 0).apply(new double[] {1, 1});  // 4, 2
var misfit = residuals("a, k", "a - 5.1", "a*exp(-k) - 3.0", "a*exp(-2*k) - 1.9");

int n = 1000;
var tridiagonal = rows(n + 2)
    .add(element("left, u, right", "(3 - 2*u)*u - left - 2*right + 1"), n, i -> new int[] {i, i + 1, i + 2})
    .fix(0, 0).fix(n + 1, 0);
var matrix = tridiagonal.sparseJacobian(new double[n]);   // 1000 by 1000, with 2998 entries

var cubes = equations(100, (u, f) -> Arrays.setAll(f, i -> u[i] * u[i] * u[i] - 8))
    .tangent((u, v, out) -> Arrays.setAll(out, i -> 3 * u[i] * u[i] * v[i]))
    .adjoint((u, w, out) -> Arrays.setAll(out, i -> 3 * u[i] * u[i] * w[i]));
var report = checkProducts(cubes, new Random(1).doubles(100).toArray());
System.out.println(report.passed() + "\n" + report);
