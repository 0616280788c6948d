// Ceres on a "Bundle Adjustment in the Large" file: ceres_bundle TARGET FILE
// Stops once half the sum of squares is at most TARGET. Prints the seconds of building and solving, iterations and that cost.
#include <ceres/ceres.h>
#include <ceres/rotation.h>

#include <chrono>
#include <fstream>

struct Sighting {
  int camera, point;
  double u, v;

  template <typename T> bool operator()(const T* c, const T* p, T* miss) const {
    T q[3];
    ceres::AngleAxisRotatePoint(c, p, q);
    T a = -(q[0] + c[3]) / (q[2] + c[5]), b = -(q[1] + c[4]) / (q[2] + c[5]), r = a * a + b * b;
    T zoom = c[6] * (1.0 + r * (c[7] + c[8] * r));
    miss[0] = zoom * a - u;
    miss[1] = zoom * b - v;
    return true;
  }
};

struct Target : ceres::IterationCallback {
  double cost;
  ceres::CallbackReturnType operator()(const ceres::IterationSummary& at) override {
    return at.cost <= cost ? ceres::SOLVER_TERMINATE_SUCCESSFULLY : ceres::SOLVER_CONTINUE;
  }
};

int main(int argc, char** argv) {
  std::ifstream file(argv[2]);
  int cameras, points, count;
  file >> cameras >> points >> count;
  std::vector<Sighting> sightings(count);
  for (auto& s : sightings) file >> s.camera >> s.point >> s.u >> s.v;
  std::vector<double> x(9 * cameras + 3 * points);
  for (double& entry : x) file >> entry;

  auto start = std::chrono::steady_clock::now();
  ceres::Problem problem;
  for (auto& s : sightings)
    problem.AddResidualBlock(new ceres::AutoDiffCostFunction<Sighting, 2, 9, 3>(new Sighting(s)), nullptr,
                             &x[9 * s.camera], &x[9 * cameras + 3 * s.point]);
  Target target;
  target.cost = atof(argv[1]);
  ceres::Solver::Options options;
  options.linear_solver_type = ceres::DENSE_SCHUR;
  options.num_threads = 2;
  options.max_num_iterations = 200;
  options.callbacks = {&target};
  ceres::Solver::Summary summary;
  ceres::Solve(options, &problem, &summary);
  std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  printf("%.4f %zu %.8g\n", seconds.count(), summary.iterations.size() - 1, summary.final_cost);
}
