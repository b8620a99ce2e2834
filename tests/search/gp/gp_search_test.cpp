#include <certes/gp.hpp>
#include <cmath>
#include <set>
#include <tuple>
#include <vector>

#include "support/catch.hpp"
#include "support/trials.hpp"

namespace gp_search_test {

using certes::GpSearch;
using certes::Point;
using certes::Rng;
using support::MeasureAt;
using support::point;

double bowl(const Point& x) {
  return std::pow(x[0] - 0.31, 2) + 3 * std::pow(x[1] - 0.78, 2) + (x[0] - 0.31) * (x[1] - 0.78);
}
certes::Box square() { return {{0, 1}, {0, 1}}; }

/// A search for the lowest, with the points at which it ran.
struct Search {
  std::vector<Point> asked;
  certes::SearchResult found;

  Search(const MeasureAt& cost, const certes::Box& box, const GpSearch& strategy, std::uint64_t seed = 1) {
    const MeasureAt watched = [&](const Point& x, Rng& rng) { return cost(asked.emplace_back(x), rng); };
    found = certes::minimize(watched, box, strategy, {.seed = seed, .threads = 1});
    CHECK((asked.size() == found.simulations && asked.size() <= strategy.budget));
  }

  [[nodiscard]] std::size_t repeats() const {
    std::set<std::vector<double>> distinct;
    for (const Point& x : asked) distinct.emplace(x.begin(), x.end());
    return asked.size() - distinct.size();
  }
};

TEST_CASE("GpSearch: a deterministic simulator is noticed, is not repeated, and gets one value") {
  const auto [scale, offset, batch] =
      GENERATE(std::tuple{1.0, 0.0, 1U}, std::tuple{1e-165, 0.0, 4U}, std::tuple{1e90, 1e96, 4U});
  const Search search([&](const Point& x, Rng&) { return offset + scale * bowl(x); }, square(), {40, batch});
  const certes::Estimate& estimate = search.found.estimate;
  CHECK(bowl(search.found.point) < 3e-4);
  CHECK((search.repeats() <= 3 && estimate.deterministic && estimate.simulations == search.repeats()));
  CHECK((estimate.value == offset + scale * bowl(search.found.point) && estimate.guarantee == certes::Guarantee::none));
  CHECK_CONTAINS(support::printed(search.found), "The value is ");
}

TEST_CASE("GpSearch: randomness that shows seldom, in steps or in part of the box is not taken for none") {
  const std::vector<MeasureAt> costs{
      [](const Point& x, Rng& rng) { return bowl(x) + (rng.bernoulli(0.15) ? 1 : 0); },
      [](const Point& x, Rng& rng) { return std::round(20 * bowl(x) + 0.6 * rng.normal()); },
      [](const Point& x, Rng& rng) { return bowl(x) + (bowl(x) < 0.01 ? 0.001 * rng.normal() : 0); }};
  for (const MeasureAt& cost : costs) CHECK(!Search(cost, square(), {60, 3}).found.estimate.deterministic);
}

TEST_CASE("GpSearch: no run that it saw contradicts a claim of determinism, or an interval") {
  const certes::Box nine{{0, 2, "", true}, {0, 2, "", true}};
  const MeasureAt clipped = [](const Point& x, Rng& rng) { return std::max(0.0, rng.normal(bowl(x), 0.3)); };
  const MeasureAt jumps = [](const Point& x, Rng& rng) { return bowl(x) + (rng.bernoulli(0.2) ? 1 : 0); };
  const MeasureAt flaky = [](const Point& x, Rng& rng) { return rng.bernoulli(0.3) ? certes::Number() : bowl(x); };
  for (const std::uint64_t seed : {1U, 2U, 3U}) {
    CHECK(!Search(clipped, square(), {20}, seed).found.estimate.deterministic);
    CHECK(!Search(jumps, nine, {100, 40}, seed).found.estimate.deterministic);
    const certes::SearchResult found = Search(jumps, square(), {60, 6}, seed).found;
    CHECK((found.estimate.lower <= bowl(found.point) + 0.2 && bowl(found.point) + 0.2 <= found.estimate.upper));
    CHECK(Search(flaky, nine, {60}, seed).found.point == point({0, 1}));
  }
  CHECK(Search([](const Point& x, Rng&) { return bowl(x); }, square(), {100, 50}).found.estimate.deterministic);
}

TEST_CASE("GpSearch: under noise it places the lowest point better than any one run could show") {
  const Search search([](const Point& x, Rng& rng) { return rng.normal(bowl(x), 0.05); }, square(), {80, 2});
  const double truth = bowl(search.found.point);
  CHECK(truth < 0.01);
  CHECK((search.found.estimate.lower < truth && truth < search.found.estimate.upper &&
         search.found.estimate.simulations == 4));
}

TEST_CASE("GpSearch: it finds a corner exactly, and a cost that runs over decades needs no scale") {
  CHECK(Search([](const Point& x, Rng&) { return x[0] - 2 * x[1]; }, square(), {12}).found.point == point({0, 1}));
  CHECK(bowl(Search([](const Point& x, Rng&) { return std::exp(20 * bowl(x)); }, square(), {40}).found.point) < 2e-3);
}

TEST_CASE("GpSearch: integer, logarithmic and fixed dimensions") {
  const certes::Box box{{1, 9, "n", true}, {5, 5}, {1e-6, 1e3, "gain", false, true}};
  const Search mixed([](const Point& x, Rng&) { return std::pow(x[0] - 6.8, 2) + std::pow(std::log10(x[2]) + 4, 2); },
                     box, {35});
  CHECK((mixed.found.point[0] == 7 && support::near(mixed.found.point[2], 1e-4, 0.2) && mixed.repeats() <= 3));

  const Search few([](const Point& x, Rng&) { return std::abs(x[0] - 2) + x[1]; }, {{0, 3, "", true}, {0, 2, "", true}},
                   {100});
  CHECK((few.found.point == point({2, 0}) && few.found.estimate.deterministic && few.asked.size() == 12 + 7));
  const Search noisy([](const Point& x, Rng& rng) { return rng.normal(std::abs(x[0] - 2), 0.4); }, {{0, 3, "", true}},
                     {40});
  CHECK((noisy.found.point[0] == 2 && noisy.asked.size() == 40));
  CHECK(Search([](const Point&, Rng& rng) { return rng.uniform(); }, {{2, 2}}, {10}).found.estimate.simulations == 10);
}

TEST_CASE("GpSearch: it keeps out of a region of undecided runs, and is not misled by stray ones") {
  const Search walled([](const Point& x, Rng&) { return x[0] > 0.45 ? certes::Number() : bowl(x) - x[0]; }, square(),
                      {50});
  CHECK((walled.found.point[0] <= 0.45 && walled.found.point[0] > 0.38 && walled.found.undecided < 30));
  const Search stray([](const Point& x, Rng& rng) { return rng.bernoulli(0.15) ? certes::Number() : bowl(x); },
                     square(), {50});
  CHECK(bowl(stray.found.point) < 1e-3);
  const Search none([](const Point&, Rng&) { return certes::Number(); }, square(), {10});
  CHECK_CONTAINS(support::printed(none.found), "Every run was undecided");
}

TEST_CASE("GpSearch: it follows the mean where rare losses make it, and warns of them") {
  // The mean is 1 + 9.5 x, and the typical run is best at x = 1.
  const MeasureAt cost = [](const Point& x, Rng& rng) {
    return rng.normal(1 - 0.5 * x[0], 0.05) + (rng.bernoulli(0.1 * x[0]) ? 100 : 0);
  };
  const Search search(cost, {{0, 1}}, {200, 5});
  CHECK(search.found.point[0] < 0.5);
  CHECK_CONTAINS(support::printed(search.found), "The search met rare outcomes");
}

TEST_CASE("GpSearch: it goes on from earlier measurements") {
  GpSearch strategy{.budget = 7};
  Rng rng(1);
  while (strategy.measurements.size() < 25) {
    const Point x = square().draw(rng);
    strategy.measurements.push_back({x, bowl(x)});
  }
  const MeasureAt cost = [](const Point& x, Rng&) { return bowl(x); };
  CHECK(bowl(Search(cost, square(), strategy).found.point) < 1e-3);
  strategy.measurements.push_back({point({1, 0}), -5});  // the simulator no longer gives this
  const certes::SearchResult misled = Search(cost, square(), strategy).found;
  CHECK(misled.estimate.value == bowl(misled.point));
  strategy.measurements.push_back({point({2, 0}), 0});
  CHECK_REFUSED("Measurement 26: Coordinate 0", certes::minimize(cost, square(), strategy));
}

TEST_CASE("GpSearch: yes or no, alone and with a margin") {
  const auto chance = [](const Point& x) { return 0.8 * std::exp(-4 * bowl(x)); };
  const support::EventAt event = [=](const Point& x, Rng& rng) { return rng.bernoulli(chance(x)); };
  const auto found = certes::maximize(event, square(), GpSearch{200, 5}, {.seed = 1, .threads = 1});
  CHECK((chance(found.point) > 0.5 && found.estimate.guarantee == certes::Guarantee::frequentist));

  const MeasureAt margin = [](const Point& x, Rng&) { return bowl(x); };
  const auto rare = certes::maximize(certes::below(margin, 3e-4), square(), GpSearch{30}, {.threads = 1});
  CHECK((rare.estimate.deterministic && rare.estimate.value == 1 && rare.witness.value().point == rare.point));
  CHECK_CONTAINS(support::printed(rare), "The event happens.");

  // The margin is least at 0, and the chance of the event, Φ(-(1 + x) / (0.2 + 3 x)), is highest at 1.
  const MeasureAt wider = [](const Point& x, Rng& rng) { return rng.normal(1 + x[0], 0.2 + 3 * x[0]); };
  CHECK(certes::maximize(certes::below(wider, 0), {{0, 1}}, GpSearch{300, 10}, {.threads = 1}).point[0] > 0.3);
}

TEST_CASE("GpSearch: AutoSearch points to it on a small budget") {
  CHECK_CONTAINS(certes::maximize(support::bump(), square(), certes::AutoSearch{1000}).estimate.advice, "GpSearch");
  CHECK(certes::maximize(support::bump(), square(), certes::AutoSearch{1001}).estimate.advice.empty());
  CHECK_REFUSED("GpSearch", certes::maximize(support::bump(), square(), certes::AutoSearch{99}));
}

}  // namespace gp_search_test
