var film = grid(65, 65).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)");
var soap = minimize(film).run();
double centre = field(soap).at(0.5, 0.5);   // 0.0999042

var beam = grid(81, 21).over(0, 4, 0, 1).fields("u", "v").free("right", "top", "bottom")
    .energy("mu*(ux^2 + vy^2 + shear^2/2) + lambda/2*(ux + vy)^2 + weight*v")
    .where("shear", "uy + vx").where("mu", 1).where("lambda", 4)
    .where("weight", (x, y) -> x > 3 ? 0.01 : 0);
double sag = field(minimize(beam).run(), "v").at(4, 0.5);

var patch = element("a, b, c, d", "hx*hy*sqrt(1 + ((a - d)^2 + (b - c)^2)/(hx^2 + hy^2))");
var tent = minimize(grid(33, 33).cells(patch).boundary("x*(1 - x)")).run();

double[] hill = film.sample("0.3 - 4*((x - 0.5)^2 + (y - 0.5)^2)");
var draped = minimize(film).from(hill).within(hill, film.sample("1/0")).run();
var finer = film.resized(100, 100);
minimize(finer).from(finer.sample(field(soap))).run();

var levels = film.hierarchy();
int top = levels.levels() - 1;
double[] smooth = levels.prolongation(top).apply(levels.restriction(top).apply(soap.x()));

var own = objective(film.size(), film::evaluate).withStructure(film.grid().hierarchy());
double same = field(minimize(own).with(multilevel()).run()).at(0.5, 0.5);

var twoLevels = hierarchy(levels.prolongation(top)).withRestrictions(levels.restriction(top));

var steady = minimize(film.withInnerProduct(film.sobolev())).with(lbfgs()).run();
