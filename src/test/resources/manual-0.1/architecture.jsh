record GradientDescent(double rate) implements Minimizer {
    public String name() { return "gradient descent"; }

    public Stepper start(Run<Objective> run) {
        return new Stepper() {
            double[] x = run.start(), g = new double[x.length];
            double f = run.evaluate(run.problem(), x, g);

            public void step() {
                double[] next = x.clone(), nextGradient = new double[x.length];
                for (int i = 0; i < x.length; i++) next[i] -= rate * g[i];
                f = run.evaluate(run.problem(), next, nextGradient);   // may halt, so move only afterwards
                x = next;
                g = nextGradient;
            }
            public double[] x() { return x; }
            public double value() { return f; }
            public Optional<double[]> gradient() { return Optional.of(g); }
        };
    }
}
var bowl = objective("x, y", "(x - 1)^2 + 2*(y + 3)^2");
var race = compare(bowl).with(new GradientDescent(0.2), lbfgs()).run();

Objective bratu(int nodes) {
    return grid(nodes, nodes).energy("(ux^2 + uy^2)/2 - 6*exp(u)").named("Bratu");
}
minimize(bratu(33)).run();
