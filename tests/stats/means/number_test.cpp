#include <algorithm>
#include <array>
#include <bit>
#include <numbers>
#include <vector>

#include "models/single_lane.hpp"
#include "support/catch.hpp"
#include "support/tolerance.hpp"
#include "support/trials.hpp"

using certes::FixedRuns;
using certes::Quantile;
using certes::Rng;

namespace {

struct UnitLaw {
  std::string name;
  double mean;
  double (*draw)(Rng&);
};

const std::vector<UnitLaw> unit_laws{
    {"uniform", 0.5, [](Rng& rng) { return rng.uniform(); }},
    {"two-point", 0.5, [](Rng& rng) { return static_cast<double>(rng.bernoulli(0.5)); }},
    {"skewed", 1.0 / 9, [](Rng& rng) { return std::pow(rng.uniform(), 8); }},
    {"narrow", 0.71, [](Rng& rng) { return rng.uniform(0.7, 0.72); }},
    {"rare high", 0.02, [](Rng& rng) { return static_cast<double>(rng.bernoulli(0.02)); }},
    {"rare low", 0.784, [](Rng& rng) { return rng.bernoulli(0.02) ? 0 : 0.8; }}};

template <class Machine>
certes::Estimate fed(Machine machine, const UnitLaw& law, std::uint64_t seed) {
  for (Rng rng(seed); !machine.done();) machine.tell(law.draw(rng));
  return machine.result();
}

/// The width of the interval for a mean on [0, 1] from the Dvoretzky-Kiefer-Wolfowitz band.
double dkw_width(std::vector<double> values, double confidence) {
  std::ranges::sort(values);
  values.push_back(1);
  const auto runs = static_cast<double>(values.size() - 1);
  const double band = std::sqrt(std::log(2 / (1 - confidence)) / (2 * runs));
  double width = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double below = static_cast<double>(i) / runs;
    width += (values[i] - (i == 0 ? 0 : values[i - 1])) * (std::min(1.0, below + band) - std::max(0.0, below - band));
  }
  return width;
}

}  // namespace

TEST_CASE("stats: a mean in a declared range is covered at the stated rate") {
  constexpr int seeds = 500;
  for (const UnitLaw& law : unit_laws) {
    std::array<int, 4> missed{};
    for (std::uint64_t seed = 0; seed < seeds; ++seed) {
      const std::array results{fed(FixedRuns{5, 0.8}.start({0, 1}), law, seed),
                               fed(FixedRuns{300, 0.8}.start({0, 1}), law, seed),
                               fed(certes::Sequential{0.04, 0.8}.start({0, 1}), law, seed),
                               fed(certes::Chernoff{0.1, 0.8}.start({0, 1}), law, seed)};
      for (std::size_t i = 0; i < results.size(); ++i)
        missed[i] += static_cast<int>(results[i].lower > law.mean || results[i].upper < law.mean);
      REQUIRE(results[2].upper - results[2].lower <= 0.08 + 1e-12);
    }
    CAPTURE(law.name, missed);
    CHECK(std::ranges::max(missed) <= support::most_events(seeds, 0.2));
  }
}

TEST_CASE("stats: the betting bound covers exactly over every sequence of two-point outcomes") {
  constexpr unsigned runs = 12;
  std::vector<std::pair<int, certes::Estimate>> endings;
  for (unsigned bits = 0; bits < 1U << runs; ++bits) {
    auto machine = FixedRuns{runs, 0.8}.start({0, 1});
    for (unsigned i = 0; i < runs; ++i) machine.tell((bits >> i) & 1U);
    endings.emplace_back(std::popcount(bits), machine.result());
  }
  double worst = 0;
  for (int step = 1; step < 200; ++step) {
    const double p = step / 200.0;
    double too_high = 0;
    for (const auto& [yes, result] : endings)
      too_high += result.lower > p ? std::pow(p, yes) * std::pow(1 - p, 12 - yes) : 0;
    worst = std::max(worst, too_high);
  }
  CHECK((worst > 0.04 && worst <= 0.1));
}

TEST_CASE("stats: the betting bound is about as tight as DKW at worst and much tighter for a small variance") {
  for (const UnitLaw& law : unit_laws) {
    for (const std::uint64_t runs : {10U, 100U, 10'000U}) {
      double ratio = 0;
      for (std::uint64_t seed = 0; seed < 20; ++seed) {
        const auto betting = fed(FixedRuns{runs}.start({0, 1}), law, seed);
        std::vector<double> values(runs);
        std::ranges::generate(values, [&, rng = Rng(seed)]() mutable { return law.draw(rng); });
        ratio += (betting.upper - betting.lower) / dkw_width(values, 0.99) / 20;
      }
      CAPTURE(law.name, runs);
      CHECK(ratio < (law.name == "narrow" && runs > 100 ? 0.1 : 1.05));
    }
  }
}

TEST_CASE("stats: a rare huge reward stays inside the interval if its range is declared") {
  const support::Measure reward = [](Rng& rng) { return rng.bernoulli(1e-6) ? 1e6 : 0; };
  const auto sound = certes::estimate(reward, FixedRuns{1000}, {.range = {0, 1e6}});
  CHECK((sound.lower <= 1 && sound.upper >= 1 && sound.guarantee == certes::Guarantee::frequentist));
  CHECK(certes::estimate(reward, FixedRuns{1000}).guarantee == certes::Guarantee::asymptotic);
  CHECK(certes::estimate(reward, {.range = {.lower = 0}}).guarantee == certes::Guarantee::asymptotic);
  CHECK_REFUSED("declare .range", certes::estimate(reward, certes::Chernoff{}));
  CHECK_REFUSED("The outcome is 2", FixedRuns{}.start({0, 1}).tell(2));
}

TEST_CASE("stats: without a range the interval is Student's") {
  auto machine = FixedRuns{5, 0.95}.start({});
  for (const double value : {1, 2, 3, 4, 10}) machine.tell(value);
  const double half = 2.776445105 * std::sqrt(12.5 / 5);
  CHECK(support::near(machine.result().lower, 4 - half, 1e-9));
  CHECK(support::near(machine.result().upper, 4 + half, 1e-9));
}

TEST_CASE("stats: a mean of 1e9 with a spread of 1 is estimated as well as a mean of 0") {
  const auto around = [](double centre, bool declared) {
    const support::Measure measure = [=](Rng& rng) { return centre + rng.uniform(-2, 2); };
    return certes::estimate(measure, {.range = declared ? certes::Range{centre - 2, centre + 2} : certes::Range{}});
  };
  for (const bool declared : {true, false}) {
    const auto large = around(1e9, declared);
    const auto small = around(0, declared);
    CHECK(large.simulations == small.simulations);
    CHECK(std::abs(large.lower - 1e9 - small.lower) < 1e-6);
    CHECK(std::abs(large.upper - 1e9 - small.upper) < 1e-6);
    // The variance is 4/3. Knowing it, betting would take 2σ² ln(200) / h² runs, and the normal interval z²σ² / h².
    CHECK(support::near(static_cast<double>(small.simulations), declared ? 141'289 : 88'465, 0.1));
  }
}

TEST_CASE("stats: Sequential takes a relative half-width for a mean") {
  const support::Measure wait = [](Rng& rng) { return -std::min(rng.exponential(0.01), 5000.0); };
  for (const certes::Range& range : {certes::Range{}, certes::Range{-5000, 0}}) {
    const auto found =
        certes::estimate(wait, certes::Sequential{.confidence = 1 - support::false_alarm, .relative_half_width = 0.05},
                         {.range = range});
    CHECK((found.complete && found.lower < -100 && found.upper > -100));
    CHECK((found.upper - found.lower > 8 && found.upper - found.lower <= -0.1 * found.value));
  }
}

TEST_CASE("stats: an undecided number could have been anywhere in the range") {
  const support::Measure partly = [](Rng& rng) { return rng.bernoulli(0.2) ? certes::Number() : 5; };
  const certes::RunOptions declared{.range = {0, 10}};
  constexpr double sure = 1 - support::false_alarm;
  for (const auto& found : {certes::estimate(partly, certes::Sequential{0.1, sure}, declared),
                            certes::estimate(partly, certes::Chernoff{0.1, sure}, declared)}) {
    CHECK((found.lower <= 4 && found.lower > 3.8 && found.upper >= 6 && found.upper < 6.2));
  }
  const auto open = certes::estimate(partly, FixedRuns{10'000, sure}, {.range = {.lower = 0}});
  CHECK((open.lower <= 4 && open.lower > 3.8 && open.upper == support::infinity));
  const auto unknown = certes::estimate(support::Measure([](Rng& /*rng*/) { return std::nullopt; }));
  CHECK((unknown.lower == -support::infinity && unknown.upper == support::infinity));
}

TEST_CASE("stats: a quantile lies between the order statistics that the binomial law picks") {
  const auto of_ranks = [](const Quantile& options, std::uint64_t undecided = 0) {
    auto machine = options.start({});
    for (std::uint64_t i = options.budget; i > 0; --i)
      machine.tell(i > options.budget - undecided ? certes::Number() : static_cast<double>(i));
    return std::array{machine.result().lower, machine.result().value, machine.result().upper};
  };
  CHECK(of_ranks({0.5, 100, 0.95}) == std::array{40.0, 50.0, 61.0});  // the textbook ranks for a median
  CHECK(of_ranks({0.5, 100, 0.95}, 10) == std::array{30.0, 45.0, 61.0});
  CHECK(of_ranks({0.5, 5, 0.95}) == std::array{-support::infinity, 3.0, support::infinity});
  CHECK(of_ranks({0.5, 6, 0.95}) == std::array{1.0, 3.0, 6.0});
  CHECK(of_ranks({0.99, 100, 0.95})[2] == support::infinity);
  CHECK_REFUSED("Quantile.level is 95", Quantile{.level = 95}.start({}));

  const support::Measure wait = [](Rng& rng) { return rng.exponential(); };
  int missed = 0;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const auto found = certes::estimate(wait, Quantile{0.9, 200, 0.9}, {.seed = seed, .threads = 1});
    missed += static_cast<int>(found.lower > std::numbers::ln10 || found.upper < std::numbers::ln10);
  }
  CHECK(missed <= support::most_events(1000, 0.1));
}

TEST_CASE("questions: compare gains from common random numbers") {
  const certes::Sequential precise{.half_width = 0.002, .confidence = 1 - support::false_alarm};
  const auto paired = certes::compare(support::coin(0.5), support::coin(0.51), precise, {.threads = 1});
  CHECK((paired.lower < -0.01 && paired.upper > -0.01 && paired.upper < 0));
  CHECK(paired.guarantee == certes::Guarantee::frequentist);
  CHECK(paired.simulations < 120'000);  // independent runs would take 3,600,000
  CHECK(paired == certes::compare(support::coin(0.5), support::coin(0.51), precise, {.threads = 7}));
  CHECK_CONTAINS(support::printed(paired), "the first is lower than the second");
  CHECK_CONTAINS(support::printed(certes::compare(support::coin(0.5), support::coin(0.5))),
                 "do not show which is higher");
  const auto vague = certes::compare(support::coin(0.5, 0.1), support::coin(0.5));
  CHECK((vague.undecided > 0 && vague.lower < 0 && vague.upper > 0.1));
}

TEST_CASE("questions: compare checks each number against the range") {
  const support::Measure low = [](Rng& rng) { return rng.uniform(10, 11); };
  const support::Measure high = [](Rng& rng) { return rng.uniform(10, 12); };
  const auto found =
      certes::compare(high, low, certes::Sequential{.confidence = 1 - support::false_alarm}, {.range = {10, 12}});
  CHECK((found.lower < 0.5 && found.upper > 0.5 && found.guarantee == certes::Guarantee::frequentist));
  CHECK(certes::compare(high, low).guarantee == certes::Guarantee::asymptotic);
  CHECK_THROWS_AS(certes::compare(high, low, {.range = {10, 11}}), certes::SimulationError);
}

TEST_CASE("questions: compare gives the same in lanes and scalar and mixed") {
  const auto within = [](const auto& model, int steps) {
    return certes::at(certes::trial(model, certes::unsafe_within(steps)), model.initial_set().centre());
  };
  const models::SingleLane<certes::Lanes> lanes;
  const auto mixed = certes::compare(within(lanes, 11), within(models::SingleLane<>{}, 10), FixedRuns{3001});
  CHECK(mixed.lower > 0);
  CHECK(mixed == certes::compare(within(lanes, 11), within(lanes, 10), FixedRuns{3001}));
}
