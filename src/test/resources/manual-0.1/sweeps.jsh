var valley = objective("x, y", "100*(y - x^2)^2 + (1 - x)^2").startingAt(-1.2, 1).named("valley");
var film = grid(17, 17).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)").named("film");
var runs = sweep(valley, film).with(lbfgs().memory(3), lbfgs()).until(gradientNorm(1e-8)).run();
var tidy = table(runs);
var wide = pivot(tidy, "problem", "method", "evaluations");
var profile = plot(runs, "evaluations");

var films = sweep(s -> grid(s.integer("n"), s.integer("n")).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)"))
    .over("n", 9, 17);
var study = films.over("m", 3, 6).with(s -> lbfgs().memory(s.integer("m")))
    .and(films.with(multiSecant()))
    .until(gradientNorm(1e-8));

long evaluations = runs.rows().stream().filter(row -> row.outcome().converged()).mapToLong(row -> row.outcome().evaluations()).sum();

var file = Files.createTempDirectory("sweep").resolve("films.csv");
study.checkpoint(file).run();
int reused = study.checkpoint(file).run().reused();   // 6: nothing runs again
var later = table(readSweep(file));
