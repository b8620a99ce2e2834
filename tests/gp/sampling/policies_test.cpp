#include <algorithm>
#include <bit>
#include <certes/gp.hpp>
#include <certes/gp/sampling/dpp.hpp>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/maps.hpp"
#include "support/tolerance.hpp"

namespace gp_test {

std::size_t distinct_points(const SatisfactionMap& map) {
  std::set<std::string> points;
  for (const Measurement& each : map.measurements()) points.insert(certes::detail::text(each.point));
  return points.size();
}

TEST_CASE("gp: the k-DPP draws each set in proportion to its determinant") {
  const Eigen::MatrixXd places{{0}, {0.1}, {0.35}, {0.5}, {0.9}, {1}};
  Eigen::MatrixXd kernel = certes::detail::correlations({.lengths = point({0.25})}, places, places);
  kernel.row(1) *= 2;
  kernel.col(1) *= 2;
  std::map<unsigned, std::size_t> cells;
  std::vector<double> probabilities;
  double total = 0;
  for (unsigned set = 0; set < 64; ++set) {
    if (std::popcount(set) != 3) continue;
    const int a = std::countr_zero(set);
    const int b = std::countr_zero(set & (set - 1));
    const int c = 31 - std::countl_zero(set);
    const auto k = [&](int i, int j) { return kernel(i, j); };
    cells[set] = probabilities.size();
    total += probabilities.emplace_back(k(a, a) * k(b, b) * k(c, c) + 2 * k(a, b) * k(b, c) * k(a, c) -
                                        k(a, a) * k(b, c) * k(b, c) - k(b, b) * k(a, c) * k(a, c) -
                                        k(c, c) * k(a, b) * k(a, b));
  }
  for (double& probability : probabilities) probability /= total;
  Rng rng(1);
  std::vector<double> counts(cells.size());
  for (int draw = 0; draw < 8000; ++draw) {
    unsigned set = 0;
    for (const Eigen::Index member : certes::detail::DppWalk(kernel, 3).draw(rng)) set |= 1U << member;
    ++counts[cells.at(set)];
  }
  CHECK(support::fits(counts, probabilities));

  const auto members = certes::detail::DppWalk(Eigen::MatrixXd::Ones(30, 30), 20).draw(rng);  // of rank 1
  CHECK(std::set(members.begin(), members.end()).size() == 20);
}

TEST_CASE("gp: each policy picks by its own rule") {
  const Lattice lattice = square(11);
  const std::vector<Measurement> known = measure(noisy_slope(), 15);
  const Hyperparameters model{.lengths = point({0.4, 0.4}), .noise = 0.1};
  const Regression regression(model, observe(known));
  std::vector<Point> points(121);
  for (std::int64_t i = 0; Point & each : points) each = lattice[i++];
  const certes::Candidates candidates(points, lattice.box(), regression);
  const std::vector<Prediction>& now = candidates.predictions;
  const auto scores = [&](const auto& score) {
    std::vector<double> all(points.size());
    for (std::size_t i = 0; i < all.size(); ++i) all[i] = score(i);
    return all;
  };
  Rng rng(1);
  const auto picks_best = [&](const auto& policy, const std::vector<double>& all, double share = 1) {
    return all[policy.choose(candidates, 1, rng).at(0)] >= share * std::ranges::max(all);
  };
  const auto after_run_at = [&](std::size_t i) {
    std::vector<Measurement> more = known;
    more.push_back({points[i], now[i].mean});
    return SatisfactionMap(lattice, more, model).over_lattice(1);
  };

  CHECK(picks_best(certes::SmallestMean{}, scores([&](std::size_t i) { return -std::abs(now[i].mean); })));
  CHECK(picks_best(certes::LargestVariance{}, scores([&](std::size_t i) { return now[i].uncertainty; })));
  const auto fall =
      scores([&](std::size_t i) { return now[i].linearised_variance() - after_run_at(i)[i].linearised_variance(); });
  CHECK(picks_best(certes::VarianceReduction{}, fall));
  const auto summed_fall = scores([&](std::size_t i) {
    double sum = 0;
    for (std::size_t j = 0; const Prediction& then : after_run_at(i)) {
      sum +=
          std::exp(certes::detail::log_likely_error(now[j])) * (1 - std::pow(then.uncertainty / now[j].uncertainty, 2));
      ++j;
    }
    return sum;
  });
  CHECK(picks_best(certes::ErrorReduction{}, summed_fall, 0.98));  // it samples the sum's smallest terms

  // A batch is spread out, and Algorithm 2 keeps to where eq. 9 has its weight.
  const auto batch = certes::VarianceReduction{}.choose(candidates, 5, rng);
  CHECK(std::set(batch.begin(), batch.end()).size() == 5);
  for (const std::size_t i : batch) CHECK(fall[i] > 1e-9 * std::ranges::max(fall));
  const auto pair = certes::ErrorReduction{}.choose(candidates, 2, rng);
  CHECK((points[pair[0]] - points[pair[1]]).norm() > 0.2);
  std::vector<double> counts(121);
  for (int i = 0; i < 1000; ++i) ++counts[certes::RandomPoints{}.choose(candidates, 3, rng).back()];
  CHECK(support::fits(counts));
}

TEST_CASE("gp: the paper's policies use up a small lattice before they repeat and the default need not") {
  const certes::VarianceReduction paper;
  CHECK(distinct_points(run(noisy_slope(), square(5), {.budget = 25, .initial = 8, .batch = 1, .policy = paper})) ==
        25);
  CHECK(run(noisy_slope(), square(2), {.budget = 30, .initial = 9, .policy = paper}).simulations == 30);
  const SatisfactionMap map = run(noisy_slope(), square(7), {.budget = 49, .initial = 9});
  CHECK(distinct_points(map) < 40);
}

}  // namespace gp_test
