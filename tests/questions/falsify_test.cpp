#include <certes/gp.hpp>
#include <cmath>
#include <numbers>
#include <vector>

#include "random_search.hpp"
#include "support/catch.hpp"
#include "support/trials.hpp"

namespace falsify_test {

using certes::GpSearch;
using certes::Point;
using certes::Rng;
using support::MeasureAt;

certes::Box cube() { return {{0, 1, "a"}, {0, 1, "b"}, {0, 1, "c"}}; }

/// Rises by a tenth of its gain in each step.
struct Ramp {
  struct State {
    double level, gain;
  };
  certes::Box initial_set() const { return {{0, 1, "gain"}}; }
  State start(const Point& x) const { return {0, x[0]}; }
  void transition(State& s, Rng& /*rng*/) const { s.level += s.gain / 10; }
  bool unsafe(const State& s) const { return s.level > 0.9; }
};

TEST_CASE("falsify: the answer is the first violating run in the order asked, with any search and any threads") {
  const auto check = [](const auto& strategy) {
    std::vector<double> margins;
    const MeasureAt margin = [](const Point& x, Rng& rng) { return rng.normal(x.sum() - 0.3, 0.2); };
    const MeasureAt watched = [&](const Point& x, Rng& rng) { return margins.emplace_back(*margin(x, rng)); };
    const certes::Falsification found = certes::falsify(watched, cube(), strategy, {.seed = 2, .threads = 1});
    REQUIRE(found.violated);
    CHECK((margins.size() == found.simulations && found.margin == margins.back()));
    CHECK(std::ranges::count_if(margins, [](double one) { return one < 0; }) == 1);
    Rng rng(found.witness.value().stream);
    CHECK(margin(found.witness->point, rng) == found.margin);
    const certes::Falsification threaded = certes::falsify(margin, cube(), strategy, {.seed = 2, .threads = 5});
    CHECK((threaded.point == found.point && threaded.simulations == found.simulations));
  };
  check(GpSearch{.budget = 100, .batch = 6});
  check(certes::AutoSearch{5000});
  check(example::RandomSearch{100'000});
}

TEST_CASE("falsify: a smooth margin that is negative on 1% of the box takes few runs") {
  const double radius = std::cbrt(0.03 / 4 / std::numbers::pi);
  const MeasureAt corner = [](const Point& x, Rng&) { return x[0] + x[1] + 1 - x[2] - std::cbrt(0.06); };
  const MeasureAt ball = [=](const Point& x, Rng&) {
    return (x - support::point({0.2, 0.75, 0.3})).squaredNorm() - radius * radius;
  };
  for (const std::uint64_t seed : {1U, 2U, 3U}) {
    CHECK(certes::falsify(corner, cube(), {.seed = seed, .threads = 1}).simulations <= 10);
    CHECK(certes::falsify(ball, cube(), {.seed = seed, .threads = 1}).simulations <= 25);
  }
}

TEST_CASE("falsify: with no violation it gives the nearest miss, and claims nothing") {
  double least = support::infinity;
  const MeasureAt margin = [&](const Point& x, Rng&) {
    least = std::min(least, x[0] > 0.9 ? least : x.sum());
    return x[0] > 0.9 ? certes::Number() : x.sum();  // 0 is no violation
  };
  const auto found = certes::falsify(margin, cube(), GpSearch{20}, {.threads = 1});
  CHECK((!found.violated && found.simulations == 20 && found.margin == least &&
         found.witness.value().point.sum() == least));
  CHECK_CONTAINS(support::printed(found), "Finding none proves nothing");
  CHECK((found.undecided == 0 || support::printed(found).find("may hide a violation") != std::string::npos));

  const auto blind =
      certes::falsify(MeasureAt([](const Point&, Rng&) { return certes::Number(); }), cube(), GpSearch{8});
  CHECK((!blind.violated && !blind.witness && blind.undecided == 8));
  CHECK_CONTAINS(support::printed(blind), "Nothing is known");
  CHECK(certes::falsify(MeasureAt([](const Point&, Rng& rng) { return rng.normal(1.5, 1); }), {{2, 2}}, GpSearch{500})
            .violated);
}

TEST_CASE("falsify: a few points that seem deterministic do not end it before its budget") {
  const MeasureAt seldom = [](const Point& x, Rng& rng) { return rng.bernoulli(0.02) ? -1 : 1.1 + x[0] / 7; };
  for (const std::uint64_t seed : {1U, 2U, 3U})
    CHECK(certes::falsify(seldom, {{0, 4, "", true}}, GpSearch{1000, 4}, {.seed = seed, .threads = 1}).violated);
}

TEST_CASE("falsify: a formula is violated where it fails, and unsafe_within and below where they hold") {
  const auto level = certes::signal([](const Ramp::State& s) { return s.level; });
  const auto failed = certes::falsify(Ramp{}, certes::always(10, level < 0.9), {.threads = 1});
  CHECK(
      (failed.violated && failed.point[0] >= 0.9 && support::near(failed.margin.value(), 0.9 - failed.point[0], 1e-9)));
  const auto unsafe = certes::falsify(Ramp{}, certes::unsafe_within(10), {.threads = 1});
  CHECK((unsafe.violated && unsafe.point[0] > 0.9 && !unsafe.margin));

  // The verdict of this is known at once, and its robustness only at the end.
  const auto held = certes::falsify(Ramp{}, certes::eventually(10, level > -1), GpSearch{6}, {.threads = 1});
  CHECK((!held.violated && support::near(held.margin.value(), 1 + held.point[0], 1e-9)));

  const MeasureAt sum = [](const Point& x, Rng&) { return x.sum(); };
  const auto low =
      certes::falsify(certes::over(certes::below(sum, 0.5), {{certes::Uniform{0, 0.1}}}), cube(), {.threads = 1});
  CHECK((low.violated && low.point.size() == 3 && low.margin == low.witness.value().point.sum() - 0.5));
}

TEST_CASE("falsify: a formula that fails with a robustness of 0 is a violation") {
  const auto drive = [](const Point& x, Rng&) {
    return certes::Recording{.times = {0, 1}, .signals = {{"gap", {5, std::floor(5 * x[0])}}}, .finished = true};
  };
  const auto found =
      certes::falsify(certes::trial(drive, certes::parse_formula("G gap > 0")), {{0, 1}}, {.threads = 1});
  CHECK((found.violated && found.margin == 0 && found.run.lowest.value().witness.point == found.point));
  CHECK_CONTAINS(support::printed(found), "The requirement is: G gap > 0");
}

TEST_CASE("below: it is yes under its level, passes on undecided runs, and refuses NaN") {
  const support::Measure draw = [](Rng& rng) { return rng.bernoulli(0.01) ? certes::Number() : rng.uniform(); };
  const certes::Estimate found = certes::estimate(certes::below(draw, 0.3), certes::FixedRuns{4000, 0.999999});
  CHECK((found.lower < 0.3 && 0.3 < found.upper && found.upper < 0.37 && found.undecided > 0));
  const support::Measure broken = [](Rng&) { return support::not_a_number; };
  CHECK_THROWS_AS(certes::estimate(certes::below(broken, 0)), certes::SimulationError);
  CHECK_REFUSED("The level of below", certes::below(draw, support::not_a_number));
}

}  // namespace falsify_test
