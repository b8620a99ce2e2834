#include <cstdint>
#include <vector>

#include "models/lqr.hpp"
#include "models/peaks.hpp"
#include "support/catch.hpp"
#include "support/tolerance.hpp"
#include "support/trials.hpp"

using certes::AutoSearch;
using certes::Point;
using certes::Rng;

namespace {

support::EventAt event_of(const models::Peaks& peaks) {
  return [=](const Point& x, Rng& rng) { return rng.bernoulli(peaks.probability(x)); };
}

/// Says yes, or no if `inverted`, only within about 0.03 of one point of a six-dimensional cube.
struct Pinhole {
  bool inverted = false;

  static double margin(const Point& x, Rng& rng) {
    return 0.03 - (x.array() - 0.7).matrix().norm() + 0.005 * rng.normal();
  }
  bool operator()(const Point& x, Rng& rng) const { return (margin(x, rng) > 0) != inverted; }

  auto certes_offer(certes::detail::ability::AddRobustness /*tag*/, certes::detail::RunUntil /*until*/) const {
    return [sign = inverted ? -1 : 1](const Point& x, Rng& rng) {
      const double robustness = sign * margin(x, rng);
      return certes::detail::Graded{robustness > 0, robustness};
    };
  }
};

/// An event whose robustness says no more than its verdict.
struct Ungraded : support::EventAt {
  auto certes_offer(certes::detail::ability::AddRobustness /*tag*/, certes::detail::RunUntil /*until*/) const {
    return [event = *this](const Point& x, Rng& rng) {
      const certes::YesNo verdict = event(x, rng);
      return certes::detail::Graded{verdict, verdict.yes() ? 1.0 : -1.0};
    };
  }
};

}  // namespace

TEST_CASE("search: AutoSearch finds a narrow peak beside a wide one and reports both") {
  const models::Peaks decoy = models::decoy();
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    CAPTURE(seed);
    const auto found = certes::maximize(event_of(decoy), decoy.initial_set(), {.seed = seed, .threads = 1});
    CHECK(decoy.probability(found.point) > 0.58);
    CHECK(found.simulations == 100'000);
    CHECK(found.estimate.simulations >= 5000);
    REQUIRE(found.others.size() == 1);
    const certes::Region& other = found.others[0];
    CHECK((other.point - support::point({0.25, 0.3})).norm() < 0.2);
    CHECK(support::plausible_share(other.estimate.value, decoy.probability(other.point),
                                   static_cast<double>(other.estimate.simulations)));
    REQUIRE(other.witness);
    CHECK(other.witness->stream.index >= found.estimate.simulations);  // past the winner's streams
    Rng rng(other.witness->stream);
    CHECK(event_of(decoy)(other.witness->point, rng).yes());
    CHECK_CONTAINS(support::printed(found), "Other regions");
  }
}

TEST_CASE("search: AutoSearch does not take the flanks of one hill for other regions") {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const auto found = certes::maximize(event_of(models::peak(0.1)), {{0, 1}, {0, 1}}, {.seed = seed, .threads = 1});
    CHECK(found.others.empty());
  }
}

TEST_CASE("search: AutoSearch follows the robustness to an event that it would never meet") {
  const certes::Box cube(std::vector<certes::Dimension>(6, {0, 1}));
  const AutoSearch strategy{.budget = 10'000};
  const support::EventAt blind = Pinhole{};
  CHECK_FALSE(certes::maximize(blind, cube, strategy).witness);

  const auto found = certes::maximize(Pinhole{}, cube, strategy, {.threads = 1});
  CHECK(found.estimate.lower > 0.9);
  REQUIRE(found.witness);
  Rng rng(found.witness->stream);
  CHECK(Pinhole{}(found.witness->point, rng));
  CHECK(support::same(found, certes::maximize(Pinhole{}, cube, strategy, {.threads = 3})));
  CHECK(certes::minimize(Pinhole{.inverted = true}, cube, strategy).estimate.upper < 0.1);
}

TEST_CASE("search: a robustness that says nothing does not stop AutoSearch from finding a needle") {
  const models::Peaks needle = models::peak(0.0003);
  const auto found = certes::maximize(Ungraded{event_of(needle)}, needle.initial_set());
  CHECK(needle.probability(found.point) > 0.29);
}

TEST_CASE("search: AutoSearch finds a loss that is 0 almost everywhere") {
  const models::Peaks needle = models::peak(0.0003);
  const support::MeasureAt loss = [&](const Point& x, Rng& rng) {
    return rng.bernoulli(needle.probability(x)) ? 1e6 : 0;
  };
  CHECK(needle.probability(certes::maximize(loss, needle.initial_set()).point) > 0.28);
}

TEST_CASE("search: AutoSearch climbs a hill on which the event is always rare") {
  const models::Peaks low{{{0.01, {0.37, 0.71}, 0.1}}};
  certes::Moments found;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    found.add(low.probability(certes::maximize(event_of(low), low.initial_set(), {.seed = seed, .threads = 1}).point));
  }
  CHECK(found.mean() > 0.0095);
}

TEST_CASE("search: AutoSearch finds the gain that solves the Riccati equation") {
  Eigen::Matrix2d a;
  Eigen::Matrix2d b;
  a << 0.7, 0.8, -0.8, 0.7;
  b << 1, 0.2, 0, 0.8;
  Eigen::Matrix2d cost = Eigen::Matrix2d::Identity();
  Eigen::Matrix2d gain;
  for (int step = 0; step < 100; ++step) {
    const Eigen::Matrix2d m = 2 * Eigen::Matrix2d::Identity() + b.transpose() * cost * b;
    Eigen::Matrix2d adjugate;
    adjugate << m(1, 1), -m(0, 1), -m(1, 0), m(0, 0);
    gain = -adjugate * b.transpose() * cost * a / (m(0, 0) * m(1, 1) - m(0, 1) * m(1, 0));
    cost = Eigen::Matrix2d::Identity() + a.transpose() * cost * (a + b * gain);
  }
  CHECK(models::Lqr::error(support::point({gain(0, 0), gain(0, 1), gain(1, 0), gain(1, 1)})) < 1e-4);

  const auto found =
      certes::minimize(support::MeasureAt(models::Lqr{}), models::Lqr::gains(), AutoSearch{.budget = 32'000});
  CHECK(models::Lqr::error(found.point) < 0.01);
  CHECK((found.estimate.lower < 4.553 && 4.553 < found.estimate.upper));
}

TEST_CASE("search: AutoSearch minimises the mean and not the typical cost") {
  // Nineteen runs in twenty are cheapest at 1. The mean is (x - 0.3)².
  const support::MeasureAt cost = [](const Point& x, Rng& rng) {
    return std::pow(x[0] - 0.3, 2) + x[0] * (rng.bernoulli(0.05) ? 38 : -2);
  };
  certes::Moments found;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    found.add(certes::minimize(cost, {{0, 1}}, {.seed = seed, .threads = 1}).point[0]);
  }
  CHECK(std::abs(found.mean() - 0.3) <= support::deviations * std::sqrt(found.variance() / 20));
  CHECK(found.variance() < 0.05);
}

TEST_CASE("search: AutoSearch cancels noise that all points share") {
  const support::MeasureAt cost = [](const Point& x, Rng& rng) { return x.squaredNorm() + 1e6 * rng.normal(); };
  CHECK(certes::minimize(cost, {{-1, 2}, {-1, 2}}, AutoSearch{.budget = 10'000}).point.norm() < 0.05);
}

TEST_CASE("search: AutoSearch refuses a budget that is out of range") {
  CHECK_REFUSED("AutoSearch.budget is 99; it must be from 100 to",
                certes::maximize(support::flat(0.5), {{0, 1}}, AutoSearch{.budget = 99}));
}
