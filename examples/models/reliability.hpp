// Seven problems of the TNO black-box reliability challenge, as collected by Baudin and others in otbenchmark.
// Failure is a margin below 0.
#pragma once

#include <algorithm>
#include <certes/certes.hpp>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <string>
#include <vector>

namespace models {

struct ReliabilityProblem {
  std::string name;
  double (*margin)(const certes::Point&, certes::Rng&);
  certes::RandomInputs inputs;
  double probability;
  double subset_runs;  ///< what subset simulation needs for a root-mean-square error of 10%

  [[nodiscard]] auto trial() const { return certes::over(certes::below(margin, 0), inputs); }
};

inline certes::RandomInputs standard_normals(std::size_t count) {
  return std::vector<certes::RandomInput>(count, certes::Normal{0, 1});
}

inline std::vector<ReliabilityProblem> reliability_problems() {
  using certes::Point;
  using certes::Rng;
  const auto four_branch = [](const Point& x, Rng& /*rng*/) {
    const double difference = std::abs(x[0] - x[1]);
    const double sum = std::abs(x[0] + x[1]) / std::numbers::sqrt2;
    return std::min(3 + 0.1 * difference * difference - sum, 7 / std::numbers::sqrt2 - difference);
  };
  const auto wedge = [](const Point& x, Rng& /*rng*/) {
    return std::max(x[0] * x[0] - 8 * x[1] + 16, -16 * x[0] + x[1] + 32);
  };
  const auto short_sum = [](const Point& x, Rng& /*rng*/) { return x.sum() - 8.951; };
  const auto bowl = [](const Point& x, Rng& /*rng*/) { return 0.1 * (x.squaredNorm() - x[0] * x[0]) - 4.5 - x[0]; };
  const auto plane = [](const Point& x, Rng& /*rng*/) { return 5 * std::sqrt(10.0) - x.sum(); };
  // It falls fastest along the second input, and 99% of the probability lies along the first.
  const auto misleading = [](const Point& x, Rng& /*rng*/) {
    return std::min(x[0] <= 3.5 ? 0.85 - 0.1 * x[0] : 4 - x[0], x[1] <= 2 ? 2.3 - x[1] : 0.5 - 0.1 * x[1]);
  };
  const auto hyperbolas = [](const Point& x, Rng& /*rng*/) { return 12.5 - std::abs(x[0] * x[1]); };
  return {{"Four-branch", four_branch, standard_normals(2), 2.222795e-3, 13'000},
          {"RP25", wedge, standard_normals(2), 4.148566e-5, 70'000},
          {"RP54", short_sum, std::vector<certes::RandomInput>(20, certes::Exponential{1}), 9.906031e-4, 20'000},
          {"RP63", bowl, standard_normals(100), 3.769436e-4, 26'000},
          {"RP107", plane, standard_normals(10), 2.866516e-7, 130'000},
          {"RP110", misleading, standard_normals(2), 3.1958e-5, 770'000},
          {"RP111", hyperbolas, standard_normals(2), 8.035086e-7, 120'000}};
}

}  // namespace models
