// `BayesFactor`, the Bayesian test for `decide`.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "certes/stats/hypothesis/threshold_test.hpp"
#include "certes/stats/lookahead.hpp"
#include "certes/stats/prior.hpp"

namespace certes {
namespace detail {

/// The Bayes factor exceeds T when the posterior mass on the other side falls below 1 / (1 + T · prior odds). Where the
/// prior gives a side little mass, that can leave the other side the likelier, so the mass must also be below a limit.
class PosteriorOdds {
 public:
  PosteriorOdds(const BetaPrior& prior, double threshold, double factor, double least_posterior)
      : prior_(prior), threshold_(threshold) {
    const double below = posterior(prior, 0, 0).below(threshold);
    const double above = posterior(prior, 0, 0).above(threshold);
    require_within("The prior's mass on one side of the threshold", std::min(below, above), 1e-200, 1);
    most_below_ = std::min(below / (below + factor * above), 1 - least_posterior);
    most_above_ = std::min(above / (above + factor * below), 1 - least_posterior);
  }

  TestOutcome operator()(std::uint64_t yes, std::uint64_t no) {
    const bool stops = lookahead_.stops_now([&](std::uint64_t more_yes, std::uint64_t more_no) {
      return find(posterior(prior_, yes + more_yes, no + more_no)) != TestOutcome::open;
    });
    return stops ? find(posterior(prior_, yes, no)) : TestOutcome::open;
  }

  /// Adds the posterior of a verdict, with the undecided runs counted against it.
  CERTES_COLD void annotate(Decision& decision) const {
    if (decision.verdict == Verdict::undecided) return;
    const bool above = (decision.verdict == Verdict::holds) == decision.requirement.at_least;
    const std::uint64_t yes = decision.yes + (above ? 0 : decision.undecided);
    const Beta law = posterior(prior_, yes, decision.simulations - yes);
    decision.posterior = above ? law.above(threshold_) : law.below(threshold_);
    if (*decision.posterior >= 0.99) return;
    decision.warnings.push_back("The posterior probability of this verdict is only " +
                                text(std::floor(1000 * *decision.posterior) / 1000) +
                                ". Set BayesFactor.posterior to demand more, or test with Sprt.");
  }

 private:
  /// Only the tail away from the mean is computed: it is the smaller, so the other follows without loss.
  [[nodiscard]] TestOutcome find(const Beta& law) const {
    const bool high = law.mean() > threshold_;
    const double tail = high ? law.below(threshold_) : law.above(threshold_);
    if ((high ? tail : 1 - tail) < most_below_) return TestOutcome::above;
    return (high ? 1 - tail : tail) < most_above_ ? TestOutcome::below : TestOutcome::open;
  }

  BetaPrior prior_;
  double threshold_;
  double most_below_ = 0;
  double most_above_ = 0;
  Lookahead lookahead_;
};

}  // namespace detail

/// Runs until the Bayes factor for or against the requirement exceeds `threshold` (Zuliani, Platzer and Clarke,
/// Algorithm 1). Each error rate is at most 1 / threshold on average over the prior, not at every probability. It
/// also goes on until the verdict has the `posterior` probability that is asked for.
struct BayesFactor {
  double threshold = 1000;
  BetaPrior prior{};
  std::uint64_t budget = 10'000'000;
  double posterior = 0.5;  ///< the least probability, given the runs and the prior, that a verdict must have

  [[nodiscard]] detail::ThresholdTest<detail::PosteriorOdds> start(const Requirement& requirement) const {
    detail::require_between("BayesFactor.threshold", threshold, 1, 1e100);
    detail::validate("BayesFactor", prior);
    detail::require_within("BayesFactor.budget", budget, 1, detail::most_simulations);
    detail::require_within("BayesFactor.posterior", posterior, 0.5, 1 - 1e-12);
    return {
        {prior, detail::checked(requirement).threshold, threshold, posterior},
        {.requirement = requirement, .guarantee = Guarantee::bayesian, .alpha = 1 / threshold, .beta = 1 / threshold},
        budget};
  }
};

}  // namespace certes
