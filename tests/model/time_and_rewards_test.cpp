#include <array>

#include "support/catch.hpp"
#include "support/tolerance.hpp"
#include "support/trials.hpp"

using certes::FixedRuns;
using certes::Rng;

namespace {

/// Takes the given durations in turn, counting them, and then repeats the last for ever.
struct Scripted {
  using State = int;
  std::vector<double> durations;

  State start() const { return 0; }
  double transition(State& s, Rng& /*rng*/) const {
    const double duration = durations[std::min(static_cast<std::size_t>(s), durations.size() - 1)];
    s += static_cast<int>(duration != support::infinity);
    return duration;
  }
  bool unsafe(State s) const { return s == 3; }
  int step_limit() const { return 2'000'000; }
};

/// 0 -> 1 at rate 1, then halted.
struct Decay {
  using State = int;
  State start() const { return 0; }
  bool halted(State s) const { return s == 1; }
  double transition(State& s, Rng& rng) const {
    s = 1;
    return rng.exponential();
  }
};

/// Counts its steps up to `last`, and halts there.
struct Stepper {
  using State = int;
  int last = 1;
  double step = 1;
  State start() const { return 0; }
  bool halted(State s) const { return s == last; }
  double time_step() const { return step; }
  void transition(State& s, Rng& /*rng*/) const { ++s; }
};

/// A fair walk from 1 that halts at 0 and at 4.
struct Ruin {
  using State = int;
  State start() const { return 1; }
  bool halted(State s) const { return s % 4 == 0; }
  void transition(State& s, Rng& rng) const { s += rng.bernoulli(0.5) ? 1 : -1; }
};

struct Is {
  int value;
  bool operator()(int s) const { return s == value; }
};

constexpr auto level = [](int s) { return s; };
constexpr auto two_each = [](int /*from*/, int /*to*/) { return 2; };

template <class Model, class Property>
auto once(const Model& model, const Property& property) {
  return certes::replay(model, property, {}).outcome;
}

}  // namespace

TEST_CASE("model: a halted timed model keeps its last state") {
  const auto found = certes::estimate(certes::trial(Decay{}, certes::eventually({2, 2}, Is{1})), FixedRuns{200'000});
  CHECK(support::plausible_share(found.value, 1 - std::exp(-2), 200'000));
  CHECK(found.undecided == 0);
  CHECK(once(Scripted{{1, support::infinity}}, certes::always({5, 1e9}, Is{1})).yes());
  CHECK(once(Scripted{{support::infinity}}, certes::next(certes::next(Is{0}))).yes());
  CHECK(once(Stepper{}, certes::eventually(Is{2})).no());
}

TEST_CASE("model: time is the model's own") {
  CHECK(once(Stepper{9, 0.1}, certes::eventually(0.3, Is{3})).yes());
  CHECK(once(Stepper{9, 0.1}, certes::eventually(0.29, Is{3})).no());
  CHECK(once(Scripted{{0.5}}, certes::unsafe_within(1.5)).yes());
  CHECK(once(Scripted{{0.5}}, certes::unsafe_within(1.4)).no());
  CHECK(once(Scripted{{1, 0, 0, 1}}, certes::eventually({1, 1}, Is{2})).yes());
  const auto trace = certes::replay(Scripted{{0.1}}, certes::eventually(Is{1'000'000}), {});
  CHECK(std::abs(trace.times.back() - 1e5) < 1e-10);  // a plain sum is out by 1e-6
  CHECK(trace.times[3] == 0.1 + 0.1 + 0.1);
  CHECK_REFUSED("time_step() is 0", certes::trial(Stepper{1, 0}, certes::eventually(Is{1})));
}

TEST_CASE("model: a run that cannot end is undecided at the step limit") {
  CHECK(once(Scripted{{0}}, certes::eventually(1, Is{-1})).undecided());
  CHECK(certes::replay(Scripted{{0}}, certes::eventually(1, Is{-1}), {}).states.size() == 2'000'001);
  CHECK_FALSE(once(Scripted{{0}}, certes::reward_within(1, level)));
  CHECK(once(Stepper{-1}, certes::eventually(Is{1'000'000})).yes());
  CHECK(once(Stepper{-1}, certes::eventually(Is{1'000'001})).undecided());
  CHECK(once(Stepper{-1}, certes::eventually(2e6, Is{1'000'001})).yes());
}

TEST_CASE("model: an error in a model names the simulation and the step and nests the cause") {
  const auto run = [](double duration) {
    return certes::estimate(certes::trial(Scripted{{1, 1, duration}}, certes::unsafe_within(9)), {.threads = 2});
  };
  CHECK(support::error_of<certes::SimulationError>([&] { return run(-1); }) ==
        "Simulation 0 failed: The time that a transition returned is -1; it must be at least 0 (at step 3)");
  try {
    run(support::not_a_number);
    FAIL("nothing was thrown");
  } catch (const certes::SimulationError& error) {
    CHECK_THROWS_AS(std::rethrow_if_nested(error), std::invalid_argument);
  }

  struct Weighted {
    using State = int;
    State start() const { return 2; }
    void transition(State& s, Rng& rng) const { s -= 1 + static_cast<int>(rng.discrete({1.0 * s, 0})); }
  };
  CHECK_CONTAINS(
      support::error_of<certes::SimulationError>(
          [] { return certes::estimate(certes::trial(Weighted{}, certes::eventually(Is{9}))); }),
      "Simulation 0 failed: The sum of the weights of a discrete draw is 0; it must be above 0 and finite (at step 3)");
  const auto no_margin = [](int /*s*/) { return support::not_a_number; };
  CHECK_CONTAINS(support::error_of<std::runtime_error>([&] { return once(Ruin{}, certes::always(no_margin)); }),
                 "compares NaN");
}

TEST_CASE("model: rewards in discrete time") {
  CHECK(once(Stepper{1}, certes::reward_within(10, two_each)) == 2);
  CHECK(once(Stepper{99}, certes::reward_within(10, two_each)) == 20);
  CHECK(once(Stepper{99}, certes::reward_within(0, two_each, level)) == 0);
  CHECK(once(Stepper{99}, certes::reward_within(4, level)) == 0 + 1 + 2 + 3);
  CHECK(once(Stepper{2}, certes::reward_within(5, level, two_each)) == (0 + 1 + 2 + 2 + 2) + 4);
  CHECK(once(Stepper{99}, certes::reward_at(4, level)) == 4);
  CHECK(once(Stepper{2}, certes::reward_at(4, level)) == 2);
  CHECK(once(Stepper{99}, certes::reward_until(Is{3}, level, [](int from, int to) { return 10 * from + to; })) ==
        3 + (1 + 12 + 23));
  CHECK(once(Stepper{99}, certes::reward_until(Is{0}, two_each)) == 0);
  CHECK_FALSE(once(Stepper{2}, certes::reward_until(Is{3}, level)));
  CHECK_REFUSED("time of a reward is -1", certes::reward_at(-1, level));
}

TEST_CASE("model: rewards in continuous time") {
  const Scripted model{{0.5, 0, 2, 4}};
  CHECK(once(model, certes::reward_at(0.5, level)) == 2);
  CHECK(once(model, certes::reward_at(2.4, level)) == 2);
  CHECK(once(model, certes::reward_within(3, level)) == 2 * 2 + 3 * 0.5);
  CHECK(once(model, certes::reward_within(3, two_each)) == 6);
  CHECK(once(model, certes::reward_until(Is{4}, level)) == 2 * 2 + 3 * 4);
}

TEST_CASE("model: runs that miss the goal are counted and tested and never dropped") {
  // A quarter of the walks reach 4, and those take (4² - 1²) / 3 = 5 steps on average.
  const auto steps = certes::trial(Ruin{}, certes::reward_until(Is{4}, [](int /*s*/) { return 1; }));
  const auto plain = certes::estimate(steps);
  CHECK((plain.undecided > 0 && plain.upper == support::infinity));

  constexpr double sure = 1 - support::false_alarm;
  const auto result = certes::reward_to_goal(steps, {.reach = 0.2, .budget = 40'000, .confidence = sure});
  CHECK(result.reached.verdict == certes::Verdict::holds);
  CHECK(support::plausible_share(static_cast<double>(result.reached.yes) / 40'000, 0.25, 40'000));
  CHECK((result.if_reached.lower < 5 && result.if_reached.upper > 5 && result.if_reached.upper < 5.3));
  CHECK(certes::reward_to_goal(steps).reached.verdict == certes::Verdict::fails);
  CHECK(certes::reward_to_goal(steps, {.reach = 0.25, .confidence = sure}).reached.verdict ==
        certes::Verdict::undecided);
  CHECK_CONTAINS(support::printed(result), "Runs that never reached the goal: ");
  CHECK_CONTAINS(support::printed(result), "counting only runs that reach the goal");

  // 0.99^458 is just above 0.01, and 0.99^459 just below.
  CHECK(certes::detail::binomial_test({458, 458}, 0.99, 0.01).verdict == certes::Verdict::undecided);
  CHECK(certes::detail::binomial_test({459, 459}, 0.99, 0.01).verdict == certes::Verdict::holds);
  CHECK(certes::detail::binomial_test({7, 0}, 0.5, 0.01).verdict == certes::Verdict::fails);
  CHECK(certes::detail::binomial_test({6, 0}, 0.5, 0.01).verdict == certes::Verdict::undecided);
}

TEST_CASE("model: a graded trial gives the same verdict with the robustness so far") {
  const auto trial = certes::trial(Ruin{}, certes::eventually(certes::signal(level) >= 4));
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Rng a(seed);
    Rng b(seed);
    const auto graded = certes::detail::ability::add_robustness(trial, certes::detail::RunUntil::verdict)(a);
    const auto states = certes::replay(Ruin{}, certes::eventually(Is{4}), {{}, {seed}}).states;
    REQUIRE(graded.outcome == trial(b));
    REQUIRE(graded.robustness == std::ranges::max(states) - 4);
  }
}
