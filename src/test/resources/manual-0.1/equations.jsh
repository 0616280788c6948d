var meet = solve(equations("x, y", "x^2 + y^2 = 4", "x*y = 1")).from(2, 0).run();
System.out.println(meet.x("x") + " " + meet.x("y") + " " + meet.notes());

var cubes = equations(100, (x, f) -> { for (int i = 0; i < x.length; i++) f[i] = x[i] * x[i] * x[i] - 8; });
var ones = new double[100];
Arrays.fill(ones, 1);
solve(cubes).from(ones).run();   // values only

var exact = cubes
    .tangent((x, v, out) -> { for (int i = 0; i < x.length; i++) out[i] = 3 * x[i] * x[i] * v[i]; })
    .adjoint((x, w, out) -> { for (int i = 0; i < x.length; i++) out[i] = 3 * x[i] * x[i] * w[i]; });
checkProducts(exact, ones);
solve(exact).from(ones).with(adjointBroyden()).until(residualNorm(1e-12)).run();

int n = 2000;   // u'' + exp(u) = 0 with u(0) = u(1) = 0
var row = element("l, u, r", "l - 2*u + r + c*exp(u)").where("c", 1.0 / (n + 1) / (n + 1));
var bratu = rows(n + 2).add(row, n, i -> new int[] {i, i + 1, i + 2}).fix(0, 0).fix(n + 1, 0);
solve(bratu).run().notes().forEach(System.out::println);

var asInThePaper = adjointBroyden().storage(AdjointBroyden.Storage.MINIMAL).scale(1).unlimitedMemory().safeguards(false);
solve(GriewankSchlenkrichWalther.more(29, 1000)).with(asInThePaper).until(residualNorm(1e-14)).run();

var matrix = GriewankSchlenkrichWalther.poisson(10);
solve(matrix, ones).with(gmres()).until(residualNorm(1e-12)).run();   // 15 iterations
solve(matrix, ones).with(gmres().restart(5).preconditioner(Preconditioner.jacobi(matrix))).run();
solve(matrix, ones).with(fom()).run();
