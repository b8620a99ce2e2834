#include <atomic>
#include <chrono>
#include <memory>
#include <thread>

#include "support/allocations.hpp"
#include "support/catch.hpp"
#include "support/tolerance.hpp"
#include "support/trials.hpp"

using certes::Rng;
using certes::SimulationError;
using namespace std::chrono_literals;

namespace {

/// A coin whose successes take a thousand times longer than its failures.
bool slow_success(double probability, Rng& rng) {
  if (!rng.bernoulli(probability)) return false;
  for (int i = 0; i < 1000; ++i) asm volatile("" : : "r"(rng()));
  return true;
}

}  // namespace

TEST_CASE("run: results are the same on 1 and 2 and 7 threads though successes are slow") {
  const support::Event event = [](Rng& rng) { return slow_success(0.52, rng); };
  const support::Measure measure = [](Rng& rng) { return slow_success(0.3, rng) ? rng.normal() : 0.1; };
  const support::EventAt event_at = [](const certes::Point& x, Rng& rng) { return slow_success(x[0] * x[1], rng); };
  const auto answers = [&](int threads) {
    const certes::RunOptions options{.seed = 42, .threads = threads};
    return std::tuple(certes::estimate(event, options), certes::estimate(measure, options),
                      certes::decide(event, certes::at_least(0.5), options));
  };
  const auto search = [&](int threads) {
    return certes::maximize(event_at, {{0, 0.9}, {0, 1}}, certes::HooMb{.budget = 30'000, .batch = 30},
                            {.seed = 42, .threads = threads});
  };
  const auto alone = answers(1);
  const auto searched_alone = search(1);
  REQUIRE(searched_alone.witness);
  for (const int threads : {2, 7, 0}) {
    CHECK((answers(threads) == alone));
    CHECK(support::same(search(threads), searched_alone));
  }
  CHECK(certes::estimate(event, {.seed = 43}) != std::get<0>(alone));
}

TEST_CASE("run: an exception stops the run with the lowest failing simulation and its cause") {
  const auto fails = [](Rng& rng) { return rng.uniform() < 0.002; };
  std::uint64_t first = 0;
  for (;; ++first) {
    Rng rng({7, certes::detail::estimation_key, first});
    if (fails(rng)) break;
  }
  std::atomic<int> running = 0;
  const support::Event event = [&](Rng& rng) {
    if (!fails(rng)) return true;
    ++running;
    std::this_thread::sleep_for(rng.integer(0, 3) * 1ms);
    --running;
    throw std::range_error("the solver diverged");
  };
  for (const int threads : {1, 2, 7}) {
    try {
      certes::estimate(event, certes::FixedRuns{100'000}, {.seed = 7, .threads = threads});
      FAIL("nothing was thrown");
    } catch (const SimulationError& error) {
      CHECK(running == 0);
      CHECK(error.simulation() == first);
      CHECK(error.what() == "Simulation " + std::to_string(first) + " failed: the solver diverged");
      CHECK_THROWS_AS(std::rethrow_if_nested(error), std::range_error);
      Rng again(error.witness().stream);
      CHECK(fails(again));
    }
  }
}

TEST_CASE("run: an error in a search holds the input and counts simulations across requests") {
  std::atomic<std::uint64_t> calls = 0;
  const support::EventAt event = [&](const certes::Point& x, Rng& rng) {
    if (x[0] > 0.9) throw 17;
    ++calls;
    return rng.bernoulli(x[0]);
  };
  try {
    certes::maximize(event, {{0, 1}}, certes::HooMb{}, {.threads = 1});
    FAIL("nothing was thrown");
  } catch (const SimulationError& error) {
    CHECK(error.input()[0] > 0.9);
    CHECK(error.simulation() == calls);
    CHECK_CONTAINS(error.what(), " at (0.9375) failed: it threw something");
    CHECK(support::error_of<SimulationError>(
              [&] { return certes::maximize(event, {{0, 1}}, certes::HooMb{}, {.threads = 3}); }) == error.what());
  }
}

TEST_CASE("run: NaN and values out of range are errors") {
  const auto error_for = [](double value, const certes::Range& range) {
    const support::Measure measure = [=](Rng& /*rng*/) { return value; };
    return support::error_of<SimulationError>(
        [&] { return certes::estimate(measure, {.threads = 2, .range = range}); });
  };
  CHECK_CONTAINS(error_for(support::not_a_number, {}), "Simulation 0 failed: The outcome is nan");
  CHECK_CONTAINS(error_for(support::infinity, {}), "The outcome is inf");
  CHECK_CONTAINS(error_for(1.5, {0, 1}), "The outcome is 1.5; it must be from 0 to 1");
}

TEST_CASE("run: a failure beyond the last simulation that is needed is not reported") {
  const std::uint64_t needed = certes::decide(support::coin(1), certes::at_least(0.5)).simulations;
  const std::uint64_t poison = Rng({0, certes::detail::estimation_key, needed})();
  const support::Event event = [=](Rng& rng) {
    if (rng() == poison) throw std::runtime_error("one too many");
    return true;
  };
  CHECK(certes::decide(event, certes::at_least(0.5), {.threads = 4}).simulations == needed);
}

TEST_CASE("run: a sequential test runs ahead only on other threads and only a little when simulations are slow") {
  std::atomic<std::uint64_t> calls = 0;
  const support::Event slow = [&](Rng& rng) {
    ++calls;
    std::this_thread::sleep_for(300us);
    return rng.bernoulli(0.9);
  };
  for (const unsigned threads : {1U, 4U}) {
    calls = 0;
    const auto decision = certes::decide(slow, certes::at_least(0.5), {.threads = static_cast<int>(threads)});
    CHECK(calls - decision.simulations <= (threads == 1 ? 0 : 8 * threads));
  }
}

TEST_CASE("run: workers really run at the same time") {
  std::atomic<int> arrived = 0;
  const support::Event meets_the_others = [&](Rng& /*rng*/) {
    ++arrived;
    for (int waited = 0; arrived < 5 && waited < 20'000; ++waited) std::this_thread::sleep_for(1ms);
    return arrived >= 5;
  };
  CHECK(certes::estimate(meets_the_others, certes::FixedRuns{5}, {.threads = 5}).value == 1);
}

TEST_CASE("run: each worker has its own copy of the trial") {
  const support::Event keeps_scratch = [owner = std::thread::id()](Rng& /*rng*/) mutable {
    if (owner == std::thread::id()) owner = std::this_thread::get_id();
    return owner == std::this_thread::get_id();
  };
  CHECK(certes::estimate(keeps_scratch, certes::FixedRuns{200'000}, {.threads = 4}).value == 1);
}

TEST_CASE("run: a simulator that cannot be copied or moved comes from a factory once for each worker") {
  struct Pinned {
    std::atomic<double> scale = 1;
    bool operator()(const certes::Point& x, Rng& rng) const { return rng.bernoulli(scale * x[0]); }
  };
  int made = 0;
  const auto factory = certes::per_worker([&] {
    ++made;
    return Pinned{};
  });
  CHECK(certes::estimate(certes::at(factory, support::point({0.25})), {.threads = 3}) ==
        certes::estimate(support::coin(0.25)));
  CHECK(made == 3);
}

TEST_CASE("run: allocations do not grow with the number of simulations") {
  const support::Event event = support::coin(0.5);
  for (const int threads : {1, 2}) {
    const std::uint64_t before = support::allocations();
    certes::estimate(event, certes::FixedRuns{2'000'000}, {.threads = threads});
    CHECK(support::allocations() - before < 300);
  }
}

TEST_CASE("run: bad run options are refused before any simulation") {
  const support::Measure never = [](Rng& /*rng*/) -> certes::Number { throw std::logic_error("it ran"); };
  CHECK_REFUSED("threads is -1; it must be from 0 to 4096", certes::estimate(never, {.threads = -1}));
  CHECK_REFUSED("threads is 5000", certes::estimate(never, {.threads = 5000}));
  CHECK_REFUSED("range.upper is 1; it must be above range.lower, 2", certes::estimate(never, {.range = {2, 1}}));
  CHECK_REFUSED("range is nan", certes::estimate(never, {.range = {support::not_a_number, 1}}));
}
