var result = minimize(objective("x, y", "100*(y - x^2)^2 + (1 - x)^2"))
    .from(-1.2, 1)
    .within(new double[] {-2, -2}, new double[] {0.5, 2})
    .with(lbfgs().memory(5))
    .until(maxGradient(1e-6), iterations(100))
    .run();
System.out.println(result.converged() + " " + Arrays.toString(result.x()));
