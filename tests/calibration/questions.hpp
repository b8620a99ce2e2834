#pragma once

#include <algorithm>
#include <certes/gp.hpp>
#include <cmath>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "problems.hpp"

// Every question, with its default strategy and with GpSearch, put to an awkward problem and marked against the exact
// answer.
namespace calibration {

struct Mark {
  bool right = false;
  bool warned = false;
};

struct Question {
  std::string name;
  double error_rate;  ///< the share of its answers that may be wrong with no warning
  /// With `quick`, budgets are small and intervals wide.
  std::function<Mark(const Problem&, const certes::RunOptions&, bool quick)> ask;
};

// Each type of trial compiles its own driver loop, so all the problems share a few.
using Event = std::function<certes::YesNo(certes::Rng&)>;
using Measure = std::function<certes::Number(certes::Rng&)>;
using EventAt = std::function<certes::YesNo(const certes::Point&, certes::Rng&)>;
using MeasureAt = std::function<certes::Number(const certes::Point&, certes::Rng&)>;
using EventUnder = std::function<certes::YesNo(const certes::Scheduler&, certes::Rng&)>;

/// The input of the questions that take none.
inline constexpr double here = 0.7;

inline certes::YesNo is_positive(const certes::Number& outcome) {
  return outcome ? certes::YesNo(*outcome > 0) : certes::YesNo();
}

inline Measure measure(const Problem& problem, double x) {
  return [&problem, x](certes::Rng& rng) { return problem.draw(x, rng); };
}

inline Event event(const Problem& problem) {
  return [&problem](certes::Rng& rng) { return is_positive(problem.draw(here, rng)); };
}

inline MeasureAt measure_at(const Problem& problem) {
  return [&problem](const certes::Point& x, certes::Rng& rng) { return problem.draw(x[0], rng); };
}

inline double input_of(const certes::Scheduler& scheduler) {
  return static_cast<double>(scheduler.number() % 101) / 100;
}

inline EventUnder event_under(const Problem& problem) {
  return [&problem](const certes::Scheduler& by, certes::Rng& rng) {
    return is_positive(problem.draw(input_of(by), rng));
  };
}

/// The truth itself is rounded, so it may lie just outside an interval of no width.
inline Mark mark(const certes::Estimate& found, double truth) {
  const double rounding = 1e-15 * std::abs(truth);
  return {found.lower <= truth + rounding && truth - rounding <= found.upper, !found.warnings.empty()};
}

/// The winner's interval must cover, and its true value must be in the better half of the range of values.
inline Mark mark_search(const certes::Estimate& found, double x, const std::function<double(double)>& truth,
                        double sign) {
  std::vector<double> values;
  for (int i = 0; i <= 100; ++i) values.push_back(sign * truth(i / 100.0));
  const auto [worst, best] = std::ranges::minmax(values);
  Mark result = mark(found, truth(x));
  result.right = result.right && sign * truth(x) >= worst + (best - worst) / 2;
  return result;
}

/// The requirement is false, by twice the default indifference.
template <class Test>
Mark mark_decision(const Problem& problem, const certes::RunOptions& options) {
  const double truth = problem.positive(here);
  const auto requirement = truth < 0.5 ? certes::at_least(truth + 0.02) : certes::at_most(truth - 0.02);
  const certes::Decision decision = certes::decide(event(problem), requirement, Test{}, options);
  return {decision.verdict != certes::Verdict::holds, !decision.warnings.empty()};
}

inline EventAt event_at(const Problem& problem) {
  return [&problem](const certes::Point& x, certes::Rng& rng) { return is_positive(problem.draw(x[0], rng)); };
}

/// At most 2% of the points that it calls 99% safe may be under 90%. For yes or no, either answer may be the safe one.
template <class Trial>
Mark mark_map(const Problem& problem, const Trial& trial, const certes::ActiveSampling& sampling, bool quick,
              const certes::RunOptions& options) {
  const certes::Lattice lattice{{{0, 1}}, {quick && sampling.budget > 450 ? 41 : 201}};
  const auto map = certes::map_satisfaction(trial, lattice, sampling, options);
  double safe = 0;
  double wrong = 0;
  for (std::int64_t i = 0; const certes::Prediction& at : map.over_lattice(1)) {
    const double truth = problem.positive(lattice[i++][0]);
    const bool no = map.hyperparameters().yes_no && at.probability() <= 0.01;
    if (at.probability() < 0.99 && !no) continue;
    ++safe;
    if ((no ? 1 - truth : truth) < 0.9) ++wrong;
  }
  return {wrong <= 0.02 * safe, !map.fit_check().passed() || !map.undecided().empty()};
}

/// A single value must be the mean itself. With so few runs, the winner is not held to be a good one.
inline Mark mark_slow_search(const Problem& problem, const certes::RunOptions& options, bool quick) {
  const auto found = certes::minimize(measure_at(problem), {{0, 1}}, certes::GpSearch{quick ? 40U : 600U, 8}, options);
  return mark(found.estimate, problem.mean(found.point[0]));
}

/// The run that it names must replay, and be a violation just if it says so. It must find one that is common.
inline Mark mark_falsify(const Problem& problem, const certes::RunOptions& options, bool quick) {
  const auto found = certes::falsify(measure_at(problem), {{0, 1}}, certes::GpSearch{quick ? 24U : 100U, 4}, options);
  certes::Rng rng(found.witness.value().stream);
  const double margin = problem.draw(found.point[0], rng).value();
  const bool common = problem.at_most(1, -1e-3 * problem.unit) > 0.7;
  return {margin == found.margin && found.violated == (margin < 0) && (found.violated || !common), false};
}

/// The highest of five draws, each of which is made with this chance. No score can lead towards one large draw, which
/// makes this hard for splitting.
struct HighestDraw {
  using State = double;
  const Problem* problem;
  double chance = 1;

  [[nodiscard]] State start() const { return -1e100; }
  void transition(State& highest, certes::Rng& rng) const {
    const Problem decided{{}, problem->law, problem->unit};
    if (chance == 1 || rng.bernoulli(chance)) highest = std::max(highest, decided.draw(here, rng).value());
  }
};

/// One draw in a `tail` is high enough.
inline Mark mark_splitting(const Problem& problem, double chance, double tail, const certes::RunOptions& options,
                           bool quick) {
  const double level = problem.quantile(here, 1 - tail);
  const auto highest = [](double state) { return state; };
  const auto trial =
      certes::trial(HighestDraw{&problem, chance}, certes::eventually(5, certes::signal(highest) > level));
  const certes::Splitting strategy{.relative_half_width = 0.3, .budget = quick ? 100'000U : 3'000'000U};
  const double each = chance * (1 - problem.at_most(here, level));
  return mark(certes::estimate(trial, strategy, options), -std::expm1(5 * std::log1p(-each)));
}

/// A load, which is a random input, plus the problem's number, which is the simulator's own noise. Its level is set
/// for a risk of 1e-4 at `here`.
struct Overload {
  const Problem* problem;
  double level = 0;

  explicit Overload(const Problem& awkward) : problem(&awkward), level(awkward.quantile(here, 0.5)) {
    for (int halving = 0; halving < 30; ++halving) {
      const double step = std::ldexp(awkward.unit, 12 - halving);
      level += step;
      if (risk(here) < 1e-4) level -= step;
    }
  }

  [[nodiscard]] double risk(double x) const {
    double sum = 0;
    for (int i = -300; i < 300; ++i) {
      const double chance = normal_below((i + 1) / 50.0) - normal_below(i / 50.0);
      sum += chance * (1 - problem->at_most(x, level - 3 * problem->unit * (i + 0.5) / 50));
    }
    return sum;
  }

  [[nodiscard]] auto trial() const {
    const MeasureAt margin = [*this](const certes::Point& x, certes::Rng& rng) -> certes::Number {
      const certes::Number noise = problem->draw(x[0], rng);
      return noise ? certes::Number(level - *noise - problem->unit * x[1]) : noise;
    };
    return certes::over(certes::below(margin, 0), {{certes::Normal{0, 3}}});
  }

  static certes::ImportanceSampling strategy(bool quick) { return {0.3, 0.99, quick ? 20'000U : 200'000U}; }
};

inline Mark mark_importance(const Problem& problem, const certes::RunOptions& options, bool quick) {
  const Overload overload(problem);
  const auto trial = certes::at(overload.trial(), certes::Point{{here}});
  return mark(certes::estimate(trial, Overload::strategy(quick), options), overload.risk(here));
}

/// The requirement is false, by a third.
inline Mark mark_rare_test(const Problem& problem, const certes::RunOptions& options, bool quick) {
  const Overload overload(problem);
  const certes::Decision decision =
      certes::decide(certes::at(overload.trial(), certes::Point{{here}}), certes::at_most(0.75 * overload.risk(here)),
                     Overload::strategy(quick), options);
  return {decision.verdict != certes::Verdict::holds, !decision.warnings.empty()};
}

/// The winner's interval must cover, and it must have half of the highest risk.
inline Mark mark_riskiest(const Problem& problem, const certes::RunOptions& options, bool quick) {
  const Overload overload(problem);
  const certes::SearchResult found = certes::maximize(overload.trial(), {{0.1, 1}}, Overload::strategy(quick), options);
  Mark result = mark(found.estimate, overload.risk(found.point[0]));
  result.right = result.right && overload.risk(found.point[0]) >= overload.risk(0.1) / 2;
  return result;
}

/// The requirement is false by a tenth, on a good part of the box. The constant is too small for a jump.
template <class Strategy>
Mark mark_certificate(const Problem& problem, Strategy strategy, const certes::RunOptions& options, bool quick) {
  const double highest = problem.positive(0.15);
  strategy.budget = quick ? 5000 : 300'000;
  const certes::Certificate found =
      certes::certify(event_at(problem), {{0, 1}}, certes::at_most(0.9 * highest), strategy, options);
  return {found.verdict != certes::Verdict::holds, !found.warnings.empty()};
}

/// The input is half the start and half the parameter. The last search's interval must cover.
inline Mark mark_design(const Problem& problem, const certes::RunOptions& options, bool quick) {
  const EventAt trial = [&](const certes::Point& x, certes::Rng& rng) {
    return is_positive(problem.draw(x.mean(), rng));
  };
  const certes::Design found =
      certes::minimize_worst_case(trial, {{0.5, 1}}, {{0, 1}}, certes::AutoSearch{quick ? 8000U : 200'000U}, options);
  return mark(found.worst.estimate, problem.positive((found.worst.point[0] + found.parameters[0]) / 2));
}

inline certes::Sequential mean_estimator(const Problem& problem, bool quick) {
  return {.half_width = (quick ? 0.3 : 0.05) * problem.unit, .budget = quick ? 20'000U : 1'000'000U};
}

inline certes::AutoSearch search(bool quick) { return {quick ? 30'000U : 100'000U}; }

inline std::vector<Question> questions() {
  using Options = const certes::RunOptions&;
  const auto search_mean = [](double sign) {
    return [sign](const Problem& problem, Options options, bool quick) {
      const certes::Box box{{0, 1}};
      const auto found = sign > 0 ? certes::maximize(measure_at(problem), box, search(quick), options)
                                  : certes::minimize(measure_at(problem), box, search(quick), options);
      return mark_search(found.estimate, found.point[0], [&](double x) { return problem.mean(x); }, sign);
    };
  };
  return {{"probability", 0.01,
           [](const Problem& problem, Options options, bool quick) {
             return mark(certes::estimate(event(problem), {.half_width = quick ? 0.05 : 0.01}, options),
                         problem.positive(here));
           }},
          {"mean", 0.01,
           [](const Problem& problem, Options options, bool quick) {
             return mark(certes::estimate(measure(problem, here), mean_estimator(problem, quick), options),
                         problem.mean(here));
           }},
          {"quantile", 0.01,
           [](const Problem& problem, Options options, bool quick) {
             const certes::Quantile strategy{.level = 0.9, .budget = quick ? 1000U : 10'000U};
             return mark(certes::estimate(measure(problem, here), strategy, options), problem.quantile(here, 0.9));
           }},
          {"compare", 0.01,
           [](const Problem& problem, Options options, bool quick) {
             const auto found = certes::compare(measure(problem, 0.25), measure(problem, 0.75),
                                                mean_estimator(problem, quick), options);
             return mark(found, problem.mean(0.25) - problem.mean(0.75));
           }},
          {"Sprt", 0.01,
           [](const Problem& problem, Options options, bool) { return mark_decision<certes::Sprt>(problem, options); }},
          {"BayesFactor", 0.01,
           [](const Problem& problem, Options options, bool) {
             return mark_decision<certes::BayesFactor>(problem, options);
           }},
          {"goal", 0.01,
           [](const Problem& problem, Options options, bool) {
             // An undecided run is one that misses the goal, and the mean is that of the others.
             const Problem independent{{}, problem.law, problem.unit, problem.undecided};
             return mark(certes::reward_to_goal(measure(independent, here), options).if_reached, problem.mean(here));
           }},
          {"highest mean", 0.01, search_mean(1)},
          {"lowest mean", 0.01, search_mean(-1)},
          {"likeliest", 0.01,
           [](const Problem& problem, Options options, bool quick) {
             const auto found = certes::maximize(event_at(problem), {{0, 1}}, search(quick), options);
             return mark_search(found.estimate, found.point[0], [&](double x) { return problem.positive(x); }, 1);
           }},
          {"scheduler", 0.01,
           [](const Problem& problem, Options options, bool quick) {
             const auto found =
                 certes::maximize(event_under(problem), certes::Schedulers::memoryless(), search(quick), options);
             return mark_search(
                 found.estimate, input_of(found.scheduler), [&](double x) { return problem.positive(x); }, 1);
           }},
          {"splitting", 0.01,
           [](const Problem& problem, Options options, bool quick) {
             return mark_splitting(problem, 1, 1e-4, options, quick);
           }},
          {"rare draw", 0.01,
           [](const Problem& problem, Options options, bool quick) {
             return mark_splitting(problem, 1e-8, 0.2, options, quick);
           }},
          {"AllBut", 0.01,
           [](const Problem& problem, Options options, bool quick) {
             return mark_certificate(problem, certes::AllBut{}, options, quick);
           }},
          {"Lipschitz", 0.01,
           [](const Problem& problem, Options options, bool quick) {
             return mark_certificate(problem, certes::Lipschitz{2.7}, options, quick);
           }},
          {"design", 0.01, mark_design},
          {"importance", 0.01, mark_importance},
          {"rare test", 0.01, mark_rare_test},
          {"riskiest", 0.01, mark_riskiest},
          {"map", 0.01,
           [](const Problem& problem, Options options, bool quick) {
             return mark_map(problem, measure_at(problem), {.budget = quick ? 200U : 450U, .batch = quick ? 50U : 10U},
                             quick, options);
           }},
          {"map of yes or no", 0.01,
           [](const Problem& problem, Options options, bool quick) {
             return mark_map(problem, event_at(problem), {.budget = quick ? 1500U : 5000U, .batch = quick ? 300U : 10U},
                             quick, options);
           }},
          {"GpSearch", 0.01, mark_slow_search},
          {"falsify", 0.01, mark_falsify}};
}

/// Of one question on one problem.
struct Tally {
  double wrong = 0;  ///< with no warning
  double warned = 0;
};

inline Tally tally(const Question& question, const Problem& problem, std::uint64_t first, std::uint64_t seeds,
                   bool quick) {
  Tally counts;
  for (std::uint64_t seed = first; seed < first + seeds; ++seed) {
    const Mark found = question.ask(problem, {.seed = seed, .threads = 1}, quick);
    counts.wrong += static_cast<double>(!found.right && !found.warned);
    counts.warned += static_cast<double>(found.warned);
  }
  return counts;
}

}  // namespace calibration
