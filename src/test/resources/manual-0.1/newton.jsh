var chain = sum(50).add(element("a, b", "100*(b - a^2)^2 + (1 - a)^2"), 49, i -> new int[] {i, i + 1});
var boxed = minimize(chain).from(new double[50]).within(-1, 0.8).with(newton()).run();
long products = boxed.count(Work.PRODUCTS);

var valley = objective("x, y", "100*(y - x^2)^2 + (1 - x)^2");
minimize(valley).from(-1.2, 1).with(newton().step(moreSorensen())).run();
double[] hard = moreSorensen().solve(LinearOperator.diagonal(-1, 1), new double[] {0, 2}, 2);   // (±√3, −1)
