// Typical cells, apart by blank lines. The classes that they load go into the class-data archive.
var bowl = minimize(objective("p, q", "(p - q^2)^2 + cosh(q - 1)")).from(0, 2).run();
System.out.printf("%.3f %s%n", bowl.value(), Arrays.toString(bowl.x()));
bowl

double square(double t) { return t * t; }
for (int i = 0; i < 1; i++) System.out.println(minimize(objective(1, x -> square(x[0] - 1))).run());

table(minimize(sum(9).add(element("a, b", "(a - b)^2 + (a - 1)^4"), 8, i -> new int[] {i, i + 1})).run())

minimize(grid(17, 17).energy("ux^2 + uy^2 + u^4 - u").boundary("x*y")).run()

solve(equations("p, q", "p + q^3 = 2", "sin(p) = q")).run()

fit("y = a*t/(b + t)", Map.of("t", new double[] {1, 2, 3, 4}, "y", new double[] {1, 1.5, 1.8, 2})).run()

minimize(objective("p, q", "p^2 + q^4")).subjectTo("p + q^2 >= 1").within(-5, 5).run()
