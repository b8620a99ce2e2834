// Strategies that ask for other runs than release 1.0 did. That release wrote the journals, with these calls.
#include <certes/gp.hpp>
#include <functional>
#include <map>
#include <string>

#include "support/catch.hpp"
#include "support/every_question.hpp"
#include "support/scratch.hpp"

namespace revisions_test {

using certes::Point;
using certes::Rng;
using certes::RunOptions;
using support::Answer;

Answer integers(const RunOptions& options) {
  const support::MeasureAt cost = [](const Point& x, Rng& rng) {
    return (x.array() - 2).square().sum() + rng.uniform(-0.5, 0.5);
  };
  const certes::Box box(std::vector<certes::Dimension>(6, {.lower = 0, .upper = 3, .integer = true}));
  return support::searched(certes::minimize(cost, box, certes::HooMb{.budget = 1000, .batch = 20}, options));
}

Answer outliers(const RunOptions& options) {
  const support::MeasureAt cost = [](const Point& x, Rng& rng) -> certes::Number {
    if (rng.bernoulli(0.01)) return std::nullopt;
    return rng.uniform(0, 0.125) - x[0] + (rng.bernoulli(x[0] / 32) ? 1024 : 0);
  };
  return support::searched(certes::minimize(cost, {{0, 1}}, certes::SmartSampling{.budget = 4300}, options));
}

Answer means(const RunOptions& options) {
  const auto reward = [](const certes::Scheduler& /*scheduler*/, Rng& rng) { return rng.uniform(); };
  const auto found = certes::estimate_schedulers(reward, certes::Schedulers::memoryless(), 3,
                                                 certes::Sequential{.half_width = 0.1}, options);
  return support::answer(found);
}

Answer lattice(const RunOptions& options) {
  const support::MeasureAt margin = [](const Point& x, Rng& rng) { return x[0] - 8.5 + rng.uniform(); };
  const certes::Lattice points{{{1, 10, "", true, true}, {0, 1}}, {10, 2}};
  return support::answer(certes::map_satisfaction(margin, points, {.budget = 12, .initial = 12}, options));
}

struct Slipping {
  using State = int;
  [[nodiscard]] State start() const { return 0; }
  void transition(State& s, Rng& rng) const { s += rng.bernoulli(1e-6) ? 2 : rng.integer(0, 1); }
};

Answer splitting(const RunOptions& options) {
  const auto trial =
      certes::trial(Slipping{}, certes::eventually(5, [](int s) { return s >= 5; }), [](int s) { return s; });
  const auto found = certes::estimate(trial, certes::Splitting{.relative_half_width = 0.2}, options);
  return support::answer(found, found);
}

const std::map<std::string, Answer (*)(const RunOptions&)>& calls() {
  static const std::map<std::string, Answer (*)(const RunOptions&)> all{
      {"integers", integers}, {"outliers", outliers}, {"means", means}, {"lattice", lattice}, {"splitting", splitting}};
  return all;
}

bool in_first_revision(const Answer& answer) { return answer.run.settings.back() == certes::Setting{"revision", "1"}; }

TEST_CASE("run: a journal of release 1.0 resumes with nothing repeated where the strategy has since changed") {
  for (const auto& [name, call] : calls()) {
    CAPTURE(name);
    const support::ScratchFile file("revision");
    const std::string whole = support::bytes_of(CERTES_TESTS "/run/journals/" + name + "-1.journal");
    file.write(whole);
    const Answer complete = call({.threads = 1, .journal = file.path});
    CHECK((complete.run.reused == complete.simulations && in_first_revision(complete)));

    // Cut short, it goes on in the former sequence, and stays a journal of that revision.
    file.write(whole.substr(0, whole.size() * 3 / 4));
    const Answer finished = call({.threads = 2, .journal = file.path});
    CHECK((finished.bits == complete.bits && finished.run.reused > 0));
    CHECK(call({.threads = 1, .journal = file.path}).run.reused == complete.simulations);
  }
}

TEST_CASE("run: a new journal records the revision and resumes in it") {
  for (const auto& [name, call] : calls()) {
    CAPTURE(name);
    const support::ScratchFile file("revision");
    const Answer first = call({.threads = 2, .journal = file.path});
    const Answer again = call({.threads = 1, .journal = file.path});
    CHECK((!in_first_revision(again) && again.run.reused == again.simulations && again.bits == first.bits));
  }
}

}  // namespace revisions_test
