// The questions for a simulator that can be run only a hundred times: a violation, the worst case, and going on.
#include <certes/gp.hpp>
#include <cmath>
#include <exception>
#include <iostream>

int main() try {
  // The least height, in metres, of an aircraft that pulls out of a dive.
  const auto height = [](const certes::Point& x, certes::Rng&) {
    const double radius = x[0] * x[0] / (4 * 9.81);
    return 900 - x[0] * std::sin(x[1]) * (1 + x[2]) - radius * (1 - std::cos(x[1]));
  };
  const certes::Box dives{{140, 180, "speed"}, {0.6, 1.2, "angle"}, {0, 2, "roll"}};
  const auto found = certes::falsify(height, dives, certes::GpSearch{.budget = 100}, {.seed = 1});
  std::cout << found << "\n\n";

  const auto lowest = certes::minimize(height, dives, certes::GpSearch{.budget = 40, .batch = 4}, {.history = true});
  std::cout << lowest << "\n\n";

  certes::GpSearch more{.budget = 20};
  for (const auto& visit : lowest.run.history.visits) more.measurements.push_back({visit.point, visit.mean});
  std::cout << certes::minimize(height, dives, more) << '\n';
  return found.violated ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
