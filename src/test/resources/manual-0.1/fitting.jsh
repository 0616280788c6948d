var data = table("Time (s), y, sigma", List.of(
    List.of(0.0, 5.1, 0.2), List.of(1.0, 3.0, 0.1), List.of(2.0, 1.9, 0.1), List.of(3.0, 1.1, 0.1), List.of(4.0, 0.7, 0.1)));
var sentence = fit("y = a*exp(-k*`Time (s)`)", data);
var decay = sentence.from(Map.of("a", 5, "k", 1)).run();
System.out.println(decay.parameter("k") + " ± " + decay.standardError("k"));

var bounded = fit("y = a*exp(-k*`Time (s)`) + c", data).standardDeviations("sigma").within("c", 0.5, 1).run();
boolean held = bounded.isOnBound("c");
double later = bounded.predict(6);
var estimates = table(bounded);
var byRow = residualTable(bounded);
var picture = plot(bounded);

var valley = residuals("x, y", "10*(y - x^2)", "1 - x");
leastSquares(valley).from(-1.2, 1).within("x", -2, 0.5).run();
var coded = residuals(1, 2, (x, f) -> { f[0] = x[0] - 3; f[1] = x[0] * x[0] - 8; });   // values only: central differences
leastSquares(coded).from(1).with(levenbergMarquardt()).until(stationarity(1e-6)).run();
