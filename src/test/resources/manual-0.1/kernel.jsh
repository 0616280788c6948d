var best = minimize(objective(1, x -> Math.cosh(x[0] - 2))).run();
display(best.x());
display("$$\\cosh(x - 2)$$", "text/latex");
best

var kept = lastResult();
minimize(objective(1, x -> Math.cosh(x[0] - 2))).from(kept).run();
