int n = 200;
var laplacian = LinearOperator.symmetric(n, (v, out) -> {
    for (int i = 0; i < n; i++) out[i] = 2 * v[i] - (i > 0 ? v[i - 1] : 0) - (i < n - 1 ? v[i + 1] : 0);
});
double[] b = new Random(1).doubles(n).toArray();
var result = solve(laplacian, b).run();
System.out.println(result.method() + ": " + result.message());

var early = solve(laplacian, b).with(conjugateGradient().delay(10)).until(relativeEnergyError(1e-3)).run();
plot(early, "iteration", "energyError").logY();

var cg = conjugateGradient().reorthogonalized();
var first = solve(laplacian, b).with(cg).run();
var pairs = first.detail(RitzPairs.class).orElseThrow().converged(0.01).smallest(20);
var space = first.detail(KrylovSpace.class).orElseThrow();

var next = solve(laplacian, new Random(2).doubles(n).toArray());
for (var method : List.of(cg, cg.deflating(pairs.vectors()), cg.preconditioner(pairs.spectral()), cg.preconditioner(space.lbfgs()))) {
    System.out.println(next.with(method).run().iterations() + " iterations of " + method.name());
}
