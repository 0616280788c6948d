var film = grid(1025, 1025).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)");
var soap = minimize(film).until(gradientNorm(1e-8)).run();   // a million unknowns
plot(field(soap));
