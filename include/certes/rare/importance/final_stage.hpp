// The draws that count in importance sampling, and the interval that they give.
#pragma once

#include <algorithm>
#include <cstdint>

#include "certes/stats/means/unbounded_mean.hpp"

namespace certes::detail {

/// The mean of independent, unbiased estimates: weighted runs, or whole subset simulations.
class FinalStage {
 public:
  explicit FinalStage(double confidence) : least_({.lower = 0}, confidence), most_({.lower = 0}, confidence) {}

  /// `undecided` is what the undecided runs would add if they were failures.
  void add(double value, double undecided) {
    ++count_;
    sum_ += value;
    largest_ = std::max(largest_, value);
    least_.add(value);
    most_.add(value + undecided);
  }

  [[nodiscard]] std::uint64_t count() const { return count_; }

  /// Whether the draws show their own variance, or else the few that hold it are small beside this share of the sum.
  [[nodiscard]] bool trustworthy(double share) const {
    return count_ >= 30 && sum_ > 0 && (least_.variance_is_settled() || largest_ < std::min(share, 0.2) / 6 * sum_);
  }

  [[nodiscard]] bool within(double share) const {
    return least_.varied() && share > largest_ / sum_ && least_.within({.relative = share - largest_ / sum_});
  }

  /// The upper end has room for one more draw like the largest, since weights have a long tail.
  [[nodiscard]] Estimate estimate() const {
    const Estimate least = least_.estimate();
    return {
        .value = std::min(1.0, least.value),
        .lower = std::min(1.0, least.lower),
        .upper = std::min(1.0, std::max(least.upper, most_.estimate().upper) + largest_ / static_cast<double>(count_)),
        .confidence = least.confidence,
        .guarantee = Guarantee::asymptotic};
  }

 private:
  std::uint64_t count_ = 0;
  double sum_ = 0;
  double largest_ = 0;
  UnboundedMean least_;
  UnboundedMean most_;
};

}  // namespace certes::detail
