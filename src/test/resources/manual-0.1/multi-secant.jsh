var film = grid(65, 65).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)");
var soap = minimize(film).with(multiSecant()).run();

var rod = objective(255, (x, g) -> {
    double f = 0;
    for (int i = 0; i < 255; i++) {
        g[i] = 2 * x[i] - (i > 0 ? x[i - 1] : 0) - (i < 254 ? x[i + 1] : 0) - 1e-4;
        f += x[i] * (g[i] - 1e-4) / 2;
    }
    return f;
});
minimize(rod.withStructure(grid(257).hierarchy())).with(multiSecant()).run();

var stiff = objective("a, b, c, d", "a^2 + a*b + b^2 + 1000*(c^2 + c*d + d^2)");
var groups = multiSecant().operators(LinearOperator.diagonal(1, 1, 0, 0), LinearOperator.diagonal(0, 0, 1, 1));
minimize(stiff).from(1, 2, 3, 4).with(groups).run();

var bratu = GrattonToint.BR.cells(32);
minimize(bratu).with(bratu.method()).until(bratu.stop()).run();
GrattonToint.besidePublished("4.2", GrattonToint.recorded());
