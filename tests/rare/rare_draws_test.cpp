#include <cmath>
#include <functional>

#include "models/rare_events.hpp"
#include "support/catch.hpp"
#include "support/tolerance.hpp"
#include "support/trials.hpp"

namespace rare_draws_test {

using certes::Estimate;
using certes::Rng;

struct State {
  int faults = 0;
  int level = 0;
};

/// One type for every model here, so that splitting is compiled once.
struct Plant {
  using State = rare_draws_test::State;
  std::function<void(State&, Rng&)> step;
  double broken_at_first = 0;

  [[nodiscard]] State start(Rng& rng) const { return {rng.bernoulli(broken_at_first) ? 1 : 0}; }
  void transition(State& s, Rng& rng) const { step(s, rng); }
};

using Event = std::function<bool(const State&)>;

auto within(int steps, const Event& event) { return certes::eventually(steps, event); }

/// The level is the score. The interval must cover and be narrow, and the witness must replay.
void check(const Plant& plant, int steps, const Event& event, double truth) {
  CAPTURE(truth);
  const auto trial = certes::trial(plant, within(steps, event), [](const State& s) { return s.level; });
  const Estimate found = certes::estimate(trial, certes::Splitting{0.5, 1 - support::false_alarm, 200'000'000});
  CAPTURE(support::printed(found));
  CHECK((found.lower <= truth && truth <= found.upper && found.complete && found.warnings.empty()));
  const auto run = certes::replay(plant, within(steps, event), found.witness.value());
  CHECK((run.outcome.yes() && event(run.states.back())));
}

Event at_least(int faults) {
  return [faults](const State& s) { return s.faults >= faults; };
}

/// It goes up a level with chance 1/4 in each step, and otherwise falls for good.
void climb(State& s, Rng& rng) { s.level = rng.uniform() < 0.25 ? s.level + 1 : -100; }

TEST_CASE("questions: splitting finds each event that hangs on rare draws") {
  models::for_each_rare_draw([](const std::string& name, const auto& trial, double truth) {
    CAPTURE(name);
    const Estimate found = certes::estimate(trial, certes::Splitting{0.5, 1 - support::false_alarm, 200'000'000});
    CAPTURE(support::printed(found));
    CHECK((found.lower <= truth && truth <= found.upper && found.complete && found.warnings.empty()));
  });
}

TEST_CASE("questions: a rare draw is forced wherever it stands") {
  check({[](State& s, Rng& rng) { s.faults += rng.bernoulli(1 - 1e-9) ? 0 : 1; }}, 1, at_least(1), 1e-9);
  const auto thrice = [](State& s, Rng& rng) {
    for (const double chance : {1e-4, 0.5, 1e-5, 1e-6}) s.faults += rng.bernoulli(chance) ? 1 : 0;
  };
  check({thrice}, 1, at_least(4), 0.5e-15);
  // A fault at the start matters only on a demand, which is rare in another way.
  check({climb, 1e-6}, 6, [](const State& s) { return s.faults == 1 && s.level == 6; }, 1e-6 / 4096);
}

TEST_CASE("questions: a harmless fault does not crowd out a far rarer fatal one, and both ways to the event add up") {
  const auto step = [](State& s, Rng& rng) {
    climb(s, rng);
    s.faults += rng.discrete({1 - 1e-3, 1e-3, 1e-6 / 6}) == 2 ? 1 : 0;
  };
  check({step}, 6, at_least(1), 1e-6);
  check({step}, 10, [](const State& s) { return s.faults > 0 || s.level == 10; }, 1e-5 / 6 + std::pow(0.25, 10));
}

TEST_CASE("questions: a rare draw is forced after many far rarer ones") {
  const auto step = [](State& s, Rng& rng) {
    for (int part = 0; part < 200; ++part) s.level += rng.bernoulli(1e-12) ? 1 : 0;
    s.faults += rng.bernoulli(1e-3) ? 1 : 0;
  };
  check({step}, 1, at_least(1), 1e-3);
}

TEST_CASE("questions: the witness of splitting replays when the start draws too") {
  const auto trial = certes::trial(Plant{climb}, within(12, [](const State& s) { return s.level == 12; }),
                                   [](const State& s) { return s.level; });
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    const Estimate found = certes::estimate(trial, certes::Splitting{0.9, 0.9, 1'000'000, 100}, {.seed = seed});
    CHECK(certes::replay(Plant{climb}, within(12, [](const State& s) { return s.level == 12; }), found.witness.value())
              .outcome.yes());
  }
}

TEST_CASE("questions: forcing has no bias where the rare outcome also comes up by itself") {
  // Four clones meet 0.015 often enough for a run that counted twice to show.
  const Plant plant{[](State& s, Rng& rng) {
    climb(s, rng);
    s.faults += rng.bernoulli(0.015) ? 1 : 0;
  }};
  const auto trial = certes::trial(plant, within(3, [](const State& s) { return s.faults >= 2 || s.level == 3; }),
                                   [](const State& s) { return s.level; });
  auto worker = certes::detail::ability::for_worker(certes::detail::SplitTrial<decltype(trial)>{trial});
  const certes::detail::ReplicationInput input{4, 1'000'000};
  auto population = certes::detail::ability::bind(worker, input);
  const double twice = 3 * 0.015 * 0.015 * 0.985 + std::pow(0.015, 3);
  certes::Moments values;
  for (Rng rng(1); values.count() < 20'000;) values.add(population(rng).outcome);
  CHECK(std::abs(values.mean() - (twice + (1 - twice) / 64)) < 5 * std::sqrt(values.variance() / 20'000));
}

TEST_CASE("questions: outcomes that come up in most runs are left to chance") {
  const auto transitions = [](double chance) {
    const Plant plant{[chance](State& s, Rng& rng) {
      s.faults += rng.bernoulli(chance) ? 1 : 0;
      s.level += rng.uniform() < 0.5 ? 1 : -1;
    }};
    const auto trial = certes::trial(plant, within(100, [](const State& s) { return s.level == 30; }),
                                     [](const State& s) { return s.level; });
    return static_cast<double>(certes::estimate(trial, certes::Splitting{0.9, 0.9, 50'000'000, 50}).transitions);
  };
  CHECK(transitions(0.01) < 1.3 * transitions(0.5));
}

TEST_CASE("questions: with no score and no rare draw, splitting warns and asks for one") {
  const auto trial = certes::trial(models::ThreeParts{.breaks = 0}, models::parts_break(2, 10));
  const Estimate found = certes::estimate(trial, certes::Splitting{.budget = 100'000});
  CHECK((found.value == 0 && found.upper > 1e-5 && !found.warnings.empty()));
}

}  // namespace rare_draws_test
