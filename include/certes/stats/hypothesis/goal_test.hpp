// `GoalTest`, the strategy of `reward_to_goal`.
#pragma once

#include <cstdint>

#include "certes/stats/binomial.hpp"
#include "certes/stats/fixed_count.hpp"
#include "certes/stats/means/mean.hpp"
#include "certes/stats/precision.hpp"

namespace certes {
namespace detail {

/// The exact binomial test of "at least `threshold`", with each error at most `error`, after a fixed number of runs.
inline Decision binomial_test(const Counts& counts, double threshold, double error) {
  Decision decision{.simulations = counts.runs,
                    .yes = counts.yes,
                    .requirement = {threshold, true},
                    .guarantee = Guarantee::frequentist,
                    .alpha = error,
                    .beta = error};
  if (counts.yes > 0 && lower_law(counts).below(threshold) <= error) decision.verdict = Verdict::holds;
  if (counts.no() > 0 && upper_law(counts).above(threshold) <= error) decision.verdict = Verdict::fails;
  decision.complete = decision.verdict != Verdict::undecided;
  return decision;
}

class GoalReader {
 public:
  GoalReader(const Range& range, std::uint64_t runs, double confidence, double reach)
      : mean_(range, confidence, {.runs = runs}), limit_(runs), error_(1 - confidence), reach_(reach) {}

  void tell(const Number& outcome) {
    require_running(done());
    if (outcome) mean_.add(outcome);
    reached_.add(outcome.has_value());
  }

  [[nodiscard]] std::uint64_t limit() const { return limit_; }
  [[nodiscard]] bool done() const { return reached_.runs == limit_; }

  [[nodiscard]] GoalReward result() const {
    GoalReward result{mean_.estimate(), binomial_test(reached_, reach_, error_)};
    result.if_reached.complete = done() && std::isfinite(result.if_reached.upper - result.if_reached.lower);
    if (!done()) result.if_reached.guarantee = result.reached.guarantee = Guarantee::none;
    return result;
  }

 private:
  Mean mean_;
  Counts reached_;
  std::uint64_t limit_;
  double error_;
  double reach_;
};

}  // namespace detail

/// Estimates a reward over the runs that reach their goal, and tests how many do (after Legay, Sedwards and Traonouez).
/// The number of runs is fixed, which the exact test needs.
struct GoalTest {
  double reach = 0.99;  ///< the probability with which the goal must be reached
  std::uint64_t budget = 10'000;
  double confidence = 0.99;  ///< of the interval, and of the test

  [[nodiscard]] detail::GoalReader start(const Range& range) const {
    detail::require_within("GoalTest.budget", budget, 1, detail::most_simulations);
    detail::require_confidence("GoalTest", confidence);
    detail::require_between("GoalTest.reach", reach, 0, 1);
    return {range, budget, confidence, reach};
  }
};

}  // namespace certes
