var film = grid(33, 33).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)");
System.out.println(minimize(film).run().notes());

var race = compare(film).with(lbfgs(), partitionedBfgs(), multilevel()).until(gradientNorm(1e-8)).run();
table(race);
