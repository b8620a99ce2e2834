// Chooses the interval for a mean, by whether its range is declared. Every estimator of a mean goes through it.
#pragma once

#include <algorithm>
#include <optional>
#include <string_view>

#include "certes/core/outcome.hpp"
#include "certes/stats/means/betting.hpp"
#include "certes/stats/means/unbounded_mean.hpp"
#include "certes/stats/precision.hpp"

namespace certes::detail {

inline constexpr std::string_view zero_or_one_warning =
    "Every outcome was 0 or 1, so the interval is made wide enough for a probability. If the trial means yes or no, it "
    "should return a bool.";

/// The mean of numeric outcomes: sound by betting if both ends of the range are declared, and asymptotic otherwise.
/// Outcomes that are all 0 or 1 are probably yes or no, so for those the interval also covers a probability.
class Mean {
 public:
  Mean(const Range& range, double confidence, const Betting::Aim& aim) : range_(range), unbounded_(range, confidence) {
    validate(range);
    betting_.emplace(guaranteed() ? range : Range{0, 1}, confidence, aim);
  }

  void add(const Number& outcome) {
    require_in_range(outcome, range_);
    if (!guaranteed()) {
      unbounded_.add(outcome);
      if (betting_ && outcome && *outcome != 0 && *outcome != 1) betting_.reset();
    }
    if (betting_) betting_->add(outcome);
  }

  [[nodiscard]] bool guaranteed() const { return guaranteed_; }
  [[nodiscard]] const UnboundedMean& unbounded() const { return unbounded_; }

  /// Whether sampling error, as apart from undecided runs, is within the precision.
  [[nodiscard]] bool precise(const Precision& precision) const {
    if (!guaranteed() && !unbounded_.within(precision)) return false;
    // No number of runs gives a relative precision to a mean of 0.
    if (!betting_ || (!guaranteed() && precision.at(betting_->value()) == 0)) return true;
    return betting_->within(precision.at(betting_->value()));
  }

  [[nodiscard]] Estimate estimate() const {
    if (guaranteed()) return betting_->estimate();
    Estimate estimate = unbounded_.estimate();
    if (!betting_ || estimate.undecided == estimate.simulations) return estimate;
    const Estimate probability = betting_->estimate();
    estimate.lower = std::max(range_.lower, std::min(estimate.lower, probability.lower));
    estimate.upper = std::min(range_.upper, std::max(estimate.upper, probability.upper));
    if (unbounded_.varied()) estimate.warnings.clear();
    estimate.warnings.emplace_back(zero_or_one_warning);
    return estimate;
  }

 private:
  Range range_;
  bool guaranteed_ = bounded(range_);
  UnboundedMean unbounded_;
  std::optional<Betting> betting_;  // over the declared range, or over 0 to 1 while the outcomes are those
};

}  // namespace certes::detail
