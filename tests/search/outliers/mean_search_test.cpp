#include <bit>
#include <cmath>
#include <cstdint>
#include <functional>
#include <vector>

#include "support/catch.hpp"
#include "support/tolerance.hpp"
#include "support/trials.hpp"

namespace mean_search_test {

using certes::Point;
using certes::Rng;
using certes::SearchResult;
using support::MeasureAt;

certes::Box cube(std::size_t dimensions, const certes::Dimension& side) {
  return certes::Box(std::vector(dimensions, side));
}

/// A draw that common random numbers do not share between points.
double own_uniform(const Point& x, Rng& rng) {
  std::uint64_t seed = rng();
  for (const double coordinate : x) seed = Rng(seed ^ std::bit_cast<std::uint64_t>(coordinate))();
  return Rng(seed).uniform();
}

/// Its mean is 1 + 9.5x, and its typical run is best at x = 1.
MeasureAt rare_loss(double chance) {
  return [=](const Point& x, Rng& rng) {
    return rng.normal(1 - 0.5 * x[0], 0.05) + (rng.bernoulli(chance * x[0]) ? 10 / chance : 0);
  };
}

double bowl(const Point& x) { return (x.array() - 1).square().sum(); }

/// Whether the search goes wrong no more often than this rate allows.
template <class Strategy = certes::AutoSearch>
bool mostly(double rate, const MeasureAt& cost, const certes::Box& box, const std::function<bool(const Point&)>& good,
            const Strategy& strategy = {}, const certes::Range& range = {}) {
  constexpr std::uint64_t seeds = 20;
  double wrong = 0;
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    const SearchResult found = certes::minimize(cost, box, strategy, {.seed = seed, .threads = 1, .range = range});
    REQUIRE(found.simulations == 100'000);
    wrong += static_cast<double>(!good(found.point));
  }
  return wrong <= support::most_events(seeds, rate);
}

TEST_CASE("search: a search for a mean follows rare losses and rare gains") {
  const auto low = [](const Point& x) { return x[0] < 0.5; };
  CHECK(mostly(0.01, rare_loss(0.01), {{0, 1}}, low));
  CHECK(mostly(0.1, rare_loss(0.001), {{0, 1}}, low));
  CHECK(mostly(0.1, rare_loss(0.001), {{0, 1}}, low, certes::HooMb{}));
  CHECK(mostly(0.03, rare_loss(0.005), cube(3, {0, 1}), low, certes::SmartSampling{}));
  const MeasureAt jackpot = [](const Point& x, Rng& rng) {
    return rng.normal(-0.5 * x[0], 0.05) - (rng.bernoulli(0.003 * (1 - x[0])) ? 3000 : 0);
  };
  CHECK(mostly(0.03, jackpot, {{0, 1}}, low));
}

TEST_CASE("search: a loss that is as likely everywhere does not lead a search astray") {
  const MeasureAt cost = [](const Point& x, Rng& rng) {
    return bowl(x) + rng.normal(0, 0.5) + (own_uniform(x, rng) < 0.002 ? 1000 : 0);
  };
  CHECK(mostly(0.03, cost, cube(4, {-5, 5}), [](const Point& x) { return bowl(x) < 0.1; }));
}

TEST_CASE("search: the winner's interval allows for outliers that only the search met") {
  const SearchResult found = certes::minimize(rare_loss(0.01), {{0, 1}}, {.seed = 1, .threads = 1});
  REQUIRE(found.point[0] == 0);
  CHECK(found.estimate.upper > 1 + 999 * found.estimate.unseen);
  CHECK_CONTAINS(support::printed(found), "WARNING: The search met rare outcomes as far out as 100");
  CHECK(support::same(found, certes::minimize(rare_loss(0.01), {{0, 1}}, {.seed = 1, .threads = 3})));

  const MeasureAt steep = [](const Point& x, Rng& rng) { return std::exp(bowl(x)) * rng.uniform(1, 2); };
  CHECK(certes::minimize(steep, cube(2, {-2, 5}), {.threads = 1}).estimate.warnings.empty());
}

TEST_CASE("search: runs that fail at random do not spoil a search and a region that fails is avoided") {
  const auto failing = [](double everywhere, double beyond_zero) -> MeasureAt {
    return [=](const Point& x, Rng& rng) -> certes::Number {
      if (own_uniform(x, rng) < everywhere + (x[0] > 0 ? beyond_zero : 0)) return std::nullopt;
      return bowl(x) + rng.normal(0, 0.5);
    };
  };
  const certes::Box box = cube(4, {-5, 5});
  const auto near_bottom = [](const Point& x) { return bowl(x) < 0.01; };
  CHECK(mostly(0.005, failing(0.01, 0), box, near_bottom));
  CHECK(mostly(0.005, failing(0.01, 0), box, near_bottom, certes::AutoSearch{}, {-10, 200}));
  const auto at_edge = [](const Point& x) { return x[0] <= 0 && bowl(x) < 2; };
  CHECK(mostly(0.005, failing(0.01, 1), box, at_edge));
  CHECK(mostly(0.005, failing(0, 0.05), box, at_edge));
}

TEST_CASE("search: HooMb returns no point that is clearly worse than one that it measured") {
  const auto distance = [](const Point& x) { return (x.array() - 2).square().sum(); };
  for (const std::uint64_t budget : {5000U, 20'000U}) {
    for (const std::uint64_t trees : {1U, 4U}) {
      double least = support::infinity;
      const MeasureAt cost = [&](const Point& x, Rng& rng) {
        least = std::min(least, distance(x));
        return distance(x) + rng.normal(0, 0.3);
      };
      const certes::HooMb strategy{.budget = budget, .trees = trees};
      const SearchResult found = certes::minimize(cost, cube(6, {0, 3, "", true}), strategy, {.threads = 1});
      CHECK(distance(found.point) == least);
    }
  }
}

}  // namespace mean_search_test
