// `Bayesian`, which estimates a probability from a prior, until the posterior is narrow enough.
#pragma once

#include <algorithm>
#include <cstdint>

#include "certes/stats/binomial.hpp"
#include "certes/stats/fixed_count.hpp"
#include "certes/stats/lookahead.hpp"
#include "certes/stats/precision.hpp"
#include "certes/stats/prior.hpp"

namespace certes {
namespace detail {

class BayesianProportion {
 public:
  BayesianProportion(double half_width, double confidence, const BetaPrior& prior, std::uint64_t limit)
      : half_width_(half_width), confidence_(confidence), prior_(prior), limit_(limit) {}

  void tell(YesNo outcome) {
    require_running(done());
    counts_.add(outcome);
    covered_ = lookahead_.stops_now([&](std::uint64_t more_yes, std::uint64_t more_no) {
      const auto [least, most] = posteriors(more_yes, more_no);
      return least.below(lower(least)) + most.above(upper(most)) <= 1 - confidence_;
    });
  }

  [[nodiscard]] std::uint64_t limit() const { return limit_; }
  [[nodiscard]] bool done() const { return covered_ || counts_.runs == limit_; }

  /// Before the end, the interval is the posterior's equal-tailed one.
  [[nodiscard]] Estimate result() const {
    const auto [least, most] = posteriors(0, 0);
    Estimate estimate = proportion(counts_, confidence_, Guarantee::bayesian);
    estimate.value = (least.mean() + most.mean()) / 2;
    estimate.lower = covered_ ? lower(least) : least.lower_quantile((1 - confidence_) / 2);
    estimate.upper = covered_ ? upper(most) : most.upper_quantile((1 - confidence_) / 2);
    estimate.complete = done() && Precision{.absolute = half_width_}.met_by(estimate);
    return estimate;
  }

 private:
  /// With the undecided runs counted as no, and as yes.
  struct Posteriors {
    Beta least;
    Beta most;
  };

  [[nodiscard]] Posteriors posteriors(std::uint64_t more_yes, std::uint64_t more_no) const {
    const std::uint64_t yes = counts_.yes + more_yes;
    const std::uint64_t no = counts_.no() + more_no;
    return {posterior(prior_, yes, no + counts_.undecided), posterior(prior_, yes + counts_.undecided, no)};
  }

  // Near 0 and 1 the interval slides inwards and keeps its width.
  [[nodiscard]] double lower(const Beta& law) const {
    return std::clamp(law.mean() - half_width_, 0.0, 1 - 2 * half_width_);
  }
  [[nodiscard]] double upper(const Beta& law) const {
    return std::clamp(law.mean() + half_width_, 2 * half_width_, 1.0);
  }

  double half_width_;
  double confidence_;
  BetaPrior prior_;
  std::uint64_t limit_;
  Counts counts_;
  Lookahead lookahead_;
  bool covered_ = false;
};

}  // namespace detail

/// Runs until the posterior gives this confidence to an interval of this half-width about its mean (Zuliani, Platzer
/// and Clarke, Algorithm 2). The confidence holds on average over the prior, not at every probability.
struct Bayesian {
  double half_width = 0.01;
  double confidence = 0.99;
  BetaPrior prior{};

  [[nodiscard]] detail::BayesianProportion start() const {
    detail::require_between("Bayesian.half_width", half_width, 0, 0.5);
    detail::require_confidence("Bayesian", confidence);
    detail::validate("Bayesian", prior);
    // A Beta posterior is at least as concentrated as Hoeffding's bound, so the run has stopped by that count.
    return {half_width, confidence, prior, detail::hoeffding_count("Bayesian", half_width, confidence, 1)};
  }
};

}  // namespace certes
