#include <atomic>
#include <cmath>
#include <functional>

#include "models/rare_events.hpp"
#include "support/allocations.hpp"
#include "support/catch.hpp"
#include "support/every_question.hpp"
#include "support/tolerance.hpp"

namespace splitting_test {

using certes::Estimate;
using certes::Guarantee;
using certes::Rng;
using certes::Splitting;
using Score = std::function<double(int)>;

/// The biased walk, with a hook in each transition.
struct Walk : models::BiasedWalk {
  support::Hook hook = support::nothing;
  int limit = 1'000'000;

  [[nodiscard]] int step_limit() const { return limit; }

  void transition(State& s, Rng& rng) const {
    hook();
    BiasedWalk::transition(s, rng);
  }
};

auto walk(int top, const Score& score = [](int s) { return s; }, const Walk& model = {}) {
  return certes::trial(model, models::walk_reaches(top), score);
}

double gamblers_ruin(int top) { return 1 / (std::pow(2, top) - 1); }

constexpr double sure = 1 - support::false_alarm;

bool covers(const Estimate& found, double truth) { return found.lower <= truth && truth <= found.upper; }

const support::Enrolled splitting("Splitting", [](const certes::RunOptions& options, const support::Hook& hook) {
  const auto found = certes::estimate(walk(3, [](int s) { return s; }, {{}, hook}),
                                      Splitting{.relative_half_width = 0.07, .clones = 20}, options);
  return support::answer(found, found, found.transitions, found.witness.value_or(certes::Witness()).stream.key);
});

TEST_CASE("questions: splitting finds each known rare probability") {
  models::for_each_rare_event([](const std::string& name, const auto& trial, double truth) {
    CAPTURE(name);
    const Estimate found =
        certes::estimate(trial, Splitting{0.9, sure, 100'000'000, name.ends_with("sum") ? 6000 : 300});
    CHECK((covers(found, truth) && found.complete && found.guarantee == Guarantee::asymptotic && found.lower > 0));
  });
}

/// Ten normal steps, of which one in ten million is thirty times wider. It can hide that chance from the library.
struct WideDraw {
  using State = double;
  bool hidden = false;
  [[nodiscard]] State start() const { return 0; }
  void transition(State& s, Rng& rng) const {
    const bool wide = hidden ? rng.uniform() < 1e-7 : rng.bernoulli(1e-7);
    s += (wide ? 30 : 1) * rng.normal();
  }
};

TEST_CASE("questions: splitting forces a rare draw that it can see, and says how much any other could hide") {
  const auto ask = [](bool hidden) {
    const auto trial = certes::trial(WideDraw{hidden}, models::sum_exceeds(6 * std::sqrt(10.0), 10));
    return certes::estimate(trial, Splitting{0.9, sure, 5'000'000, 1000});
  };
  const double truth = 9.8659e-10 + 1e-6 * std::erfc(6 * std::sqrt(10.0 / 909 / 2)) / 2;
  const Estimate seen = ask(false);
  CHECK((covers(seen, truth) && seen.lower > truth / 2));
  const Estimate found = ask(true);
  CHECK(found.upper + found.unseen > truth);
  // The first runs of all but the dozen or more pilots.
  const double plain_runs = std::log(1 - sure) / std::log1p(-found.unseen);
  CHECK((plain_runs > 19'999 && plain_runs < 1000 * static_cast<double>(found.simulations - 11)));
  CHECK_CONTAINS(support::printed(found), "could hide in a single draw");
}

TEST_CASE("questions: splitting has no bias with ties and few clones") {
  // With ten clones most replications die out, so any fault in the weights is large.
  for (const Score& score : {Score([](int s) { return s; }), Score([](int s) { return std::floor(s / 3.0); }),
                             Score([](int s) { return s % 4 + s; })}) {
    const certes::detail::SplitTrial<decltype(walk(8))> split{walk(8, score)};
    auto worker = certes::detail::ability::for_worker(split);
    const certes::detail::ReplicationInput input{10, 1'000'000};
    auto population = certes::detail::ability::bind(worker, input);
    certes::Moments values;
    for (Rng rng(1); values.count() < 20'000;) values.add(population(rng).outcome);
    CHECK(std::abs(values.mean() - gamblers_ruin(8)) < 5 * std::sqrt(values.variance() / 20'000));
    CHECK(std::sqrt(values.variance() / 20'000) < 0.02 * gamblers_ruin(8));
  }
}

TEST_CASE("questions: splitting stops at its precision and covers at about its rate") {
  double misses = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Estimate found =
        certes::estimate(walk(8), Splitting{.confidence = 0.9, .clones = 60}, {.seed = seed, .threads = 1});
    CHECK((found.complete && found.upper <= 1.1000001 * found.value));
    misses += static_cast<double>(!covers(found, gamblers_ruin(8)));
  }
  CHECK(misses <= support::most_events(200, 0.1));
}

TEST_CASE("questions: skewed replications leave no bias, since their count is fixed beforehand") {
  certes::Moments stopped;  // as soon as their own spread allows
  certes::Moments fixed;
  Rng rng(1);
  const auto skewed = [&] {
    return certes::detail::Replication{1e-9 * (0.6 + 0.4 * rng.exponential()), 0, 0, 1, 0.16};
  };
  while (fixed.count() < 2000) {
    certes::detail::Replications all(10);
    while (!all.precise(0.15, 0.95)) all.add(skewed());
    stopped.add(1e9 * all.mean());
    certes::detail::SplittingJob job({.relative_half_width = 0.15, .confidence = 0.95, .clones = 10});
    while (!job.done()) {
      const auto request = job.ask().value();
      for (std::uint64_t i = 0; i < request.count && !job.done(); ++i) job.tell(request, skewed());
    }
    fixed.add(1e9 * job.result().value);
  }
  CHECK(stopped.mean() < 1 - 4 * std::sqrt(stopped.variance() / 2000));
  CHECK(std::abs(fixed.mean() - 1) < 4 * std::sqrt(fixed.variance() / 2000));
}

TEST_CASE("questions: a test of a rare event is decided once its interval leaves the threshold") {
  const double truth = gamblers_ruin(12);
  const auto decide = [](const certes::Requirement& requirement) {
    return certes::decide(walk(12), requirement, Splitting{0.3, sure, 100'000'000, 100});
  };
  const certes::Decision far = decide(certes::at_most(10 * truth));
  CHECK((far.verdict == certes::Verdict::holds && far.complete && covers(far.estimate.value(), truth)));
  CHECK(decide(certes::at_least(2 * truth)).verdict == certes::Verdict::fails);
  const certes::Decision near = decide(certes::at_most(truth));
  CHECK((near.verdict == certes::Verdict::undecided && near.complete && near.simulations > far.simulations));
  CHECK_CONTAINS(support::printed(near), "The threshold lies within the interval");
  // A score that leads nowhere must not pass for safety.
  CHECK(certes::decide(walk(30, [](int /*s*/) { return 0; }), certes::at_most(1e-7), Splitting{.budget = 1'000'000})
            .verdict == certes::Verdict::undecided);
}

TEST_CASE("questions: fewer ancestors raise the upper end of splitting and ask for more replications") {
  const auto with_kinship = [](double kinship) {
    certes::detail::Replications forty(1000);
    for (int i = 0; i < 40; ++i) forty.add({.outcome = i % 2 == 0 ? 0.9e-9 : 1.1e-9, .kinship = kinship});
    return forty;
  };
  // A perfect score leaves 1000 / (1 + 2 ln 1e9) = 23.56 ancestors. The manual adds ln ρ / n for ρ times fewer.
  const Estimate many = with_kinship(1.0 / 30).estimate(0.95);
  const Estimate few = with_kinship(1.0 / 5).estimate(0.95);
  CHECK(few.lower == many.lower);
  CHECK(std::abs(1e9 * (few.upper - many.upper) - std::log(23.56 / 5) / 40) < 1e-4);
  CHECK((with_kinship(1.0 / 30).precise(0.05, 0.95) && !with_kinship(1.0 / 5).precise(0.05, 0.95)));
}

TEST_CASE("questions: splitting takes more clones when too few lines survive and keeps tiny values") {
  const Estimate found = certes::estimate(walk(60), Splitting{0.9, sure});
  CHECK((covers(found, gamblers_ruin(60)) && found.warnings.empty() && found.simulations >= 28));

  certes::detail::Replications tiny(1000);
  for (int i = 0; i < 40; ++i) tiny.add({.outcome = i == 7 ? 1e-198 : 1e-200, .kinship = 0.01});
  const Estimate dominated = tiny.estimate(0.99);
  CHECK(dominated.upper > 2 * dominated.value);
  CHECK_CONTAINS(dominated.warnings.at(0), "One of 40 replications gave 71.9% of the estimate");
}

TEST_CASE("questions: a poor score gives a warning and a wide interval that is never empty") {
  const Splitting modest{.budget = 1'000'000};
  for (const Score& score : {Score([](int /*s*/) { return 0; }), Score([](int s) { return -s; })}) {
    const Estimate found = certes::estimate(walk(30, score), modest);
    CHECK((found.value == 0 && found.upper > 1e-6 && found.guarantee == Guarantee::none && !found.witness));
    CHECK_CONTAINS(support::printed(found), "every clone died out");
  }
  // The sum alone favours the runs that have used up their time.
  const auto hasty = certes::trial(models::Sum{true}, models::sum_exceeds(60, 20));
  const Estimate found = certes::estimate(hasty, Splitting{.budget = 5'000'000, .clones = 1000});
  CHECK((found.guarantee == Guarantee::none && found.upper > 6.351918e-10));
  CHECK_CONTAINS(support::printed(found), "Too few lines of clones");

  const Estimate certain = certes::estimate(walk(1), Splitting{});
  CHECK((certain.value == 1 && certain.lower < 1 && certain.transitions == 0));
  CHECK_CONTAINS(support::printed(certes::estimate(walk(40))), "use the strategy Splitting");
  CHECK(support::printed(certes::estimate(support::coin(0))).find("Splitting") == std::string::npos);
}

TEST_CASE("questions: splitting keeps to its budget and allows for runs that it could not finish") {
  for (const std::uint64_t budget : {7000U, 200'000U}) {
    std::uint64_t calls = 0;
    const Estimate found = certes::estimate(walk(30, [](int s) { return s; }, {{}, [&] { ++calls; }}),
                                            Splitting{.budget = budget}, {.threads = 1});
    CHECK((calls == found.transitions && calls <= budget && !found.complete && covers(found, gamblers_ruin(30))));
    CHECK_CONTAINS(support::printed(found), "used up their share of the budget");
  }
  // Within 6 steps the walk reaches 6 with probability 3⁻⁵, and is still under way with probability 92 / 729 less 3⁻⁵.
  const Estimate cut =
      certes::estimate(walk(6, [](int s) { return s; }, {{}, support::nothing, 6}), Splitting{0.2, sure});
  CHECK((cut.undecided > 0 && cut.lower < 1.0 / 243 && cut.lower > 0.5 / 243));
  CHECK((cut.upper > 92.0 / 729 && cut.upper < 0.2));
}

TEST_CASE("questions: splitting refuses bad options and names a bad score") {
  CHECK_REFUSED("Splitting.relative_half_width is nan", certes::estimate(walk(5), Splitting{support::not_a_number}));
  CHECK_REFUSED("Splitting.confidence is 1", certes::estimate(walk(5), Splitting{.confidence = 1}));
  CHECK_REFUSED("Splitting.clones is 1", certes::estimate(walk(5), Splitting{.clones = 1}));
  CHECK_REFUSED("for this many clones, is 100; it must be from 7000",
                certes::estimate(walk(5), Splitting{.budget = 100}));
  const auto odd = walk(5, [](int s) { return s == 2 ? support::not_a_number : s; });
  CHECK_CONTAINS(support::error_of<certes::SimulationError>([&] { certes::estimate(odd, Splitting{}); }),
                 "The score is NaN (at step 1)");
  const auto endless = walk(5, [](int s) { return std::log(s - 1) - std::log(4 - s); });
  CHECK(covers(certes::estimate(endless, Splitting{0.5, sure}), gamblers_ruin(5)));
}

TEST_CASE("questions: splitting allocates nothing for each transition or clone or replication") {
  const auto trial = certes::trial(models::BiasedWalk{}, models::walk_reaches(30));
  const std::uint64_t before = support::allocations();
  const Estimate found = certes::estimate(trial, Splitting{0.5, 0.9, 1'000'000'000, 1000}, {.threads = 1});
  CHECK(support::allocations() - before < 300 + 20 * found.simulations);
}

TEST_CASE("questions: the witness of a rare event replays as one run of the model") {
  const Estimate found = certes::estimate(walk(30), Splitting{.relative_half_width = 0.9, .clones = 200});
  const auto trace = certes::replay(Walk{}, models::walk_reaches(30), found.witness.value());
  CHECK((trace.outcome.yes() && trace.states.front() == 1 && trace.states.back() == 30));
  for (std::size_t i = 1; i < trace.states.size(); ++i)
    CHECK((std::abs(trace.states[i] - trace.states[i - 1]) == 1 && trace.times[i] == static_cast<double>(i)));

  const models::TandemQueue queue{15};
  const auto fills = certes::parse_formula("F[0,100] (second >= 15)");
  const Estimate timed = certes::estimate(certes::trial(queue, fills), Splitting{0.9, sure, 100'000'000, 100});
  CHECK(covers(timed, 7.721974e-4));
  const auto run = certes::replay(queue, fills, timed.witness.value());
  CHECK((run.outcome.yes() && run.states.back().second == 15 && run.times.back() <= 100));
  CHECK_REFUSED("Splitting needs a score",
                certes::estimate(certes::trial(queue, certes::parse_formula("G[0,1] second < 3")), Splitting{}));
}

/// From a start of its own, it climbs with probability 0.1 or 0.4, and otherwise falls off.
struct Climber {
  using State = int;
  [[nodiscard]] certes::Box initial_set() const { return {{.lower = 0, .upper = 5, .integer = true}}; }
  [[nodiscard]] State start(const certes::Point& x) const { return static_cast<int>(x[0]); }
  [[nodiscard]] int choices(State s) const { return s < 0 ? 0 : 2; }
  void transition(State& s, int choice, Rng& rng) const { s = rng.bernoulli(choice == 0 ? 0.1 : 0.4) ? s + 1 : -1; }
  [[nodiscard]] bool unsafe(State s) const { return s == 14; }
};

TEST_CASE("questions: splitting runs a decision process under a fixed scheduler and tells a score the time left") {
  const auto score = [](int s, double left) { return s + left == 22 ? s : support::not_a_number; };
  const auto placed = certes::at(certes::trial(Climber{}, certes::unsafe_within(20), score), support::point({2}));
  for (const auto& scheduler : {certes::Scheduler::history_dependent(3), certes::Scheduler::uniform()}) {
    const Estimate found = certes::estimate(certes::at(placed, scheduler), Splitting{0.5, sure});
    const auto trace = certes::replay(Climber{}, certes::unsafe_within(20), found.witness.value());
    REQUIRE((trace.outcome && trace.states.front() == 2 && trace.choices.size() == 12));
    double truth = 1;
    for (const int choice : trace.choices) truth *= choice == 0 ? 0.1 : 0.4;
    CHECK(covers(found, scheduler == certes::Scheduler::uniform() ? std::pow(0.25, 12) : truth));
  }
}

}  // namespace splitting_test
