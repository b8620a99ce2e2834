// The interval and the warnings of a mean with no declared range.
#pragma once

#include <algorithm>
#include <cmath>

#include "certes/stats/means/unbounded_mean.hpp"

namespace certes::detail {

CERTES_COLD CERTES_DEFINE Estimate UnboundedMean::estimate() const {
  Estimate estimate{.value = decided_.mean(),
                    .lower = bound(range_.lower, -1),
                    .upper = bound(range_.upper, 1),
                    .confidence = confidence_,
                    .guarantee = Guarantee::asymptotic,
                    .simulations = runs_,
                    .undecided = runs_ - decided_.count(),
                    .quantity = Quantity::mean,
                    .unseen = unseen_by(runs_, confidence_)};
  if (decided_.count() < 2) return estimate;
  if (!varied()) {
    estimate.warnings.emplace_back(
        "every run gave the same value, so they show no spread. Another value may just be rare.");
  } else if (!shared_among(10)) {
    estimate.warnings.push_back("As few as " + text(std::round(decided_.variance_holders())) +
                                " of the runs hold most of the variance, so more extreme outcomes are likely to have "
                                "been missed. Declare the range of the outcomes, or make many more runs.");
  } else if (decided_.count() >= fewest_for_tails &&
             std::min(upper_tail_.about(decided_.mean()), lower_tail_.about(-decided_.mean())) < 2) {
    estimate.warnings.emplace_back(
        "The most extreme outcomes thin out so slowly that far larger ones are likely to have been missed. Declare "
        "the range of the outcomes, or estimate a quantile.");
  } else if (decided_.count() < fewest_for_skewness) {
    estimate.warnings.push_back("With only " + text(decided_.count()) +
                                " outcomes, the interval holds only if they are about normal. Declare their range, or "
                                "make more runs.");
  }
  return estimate;
}

CERTES_DEFINE double UnboundedMean::bound(double end, double side) const {
  const auto runs = static_cast<double>(runs_);
  const auto decided = static_cast<double>(decided_.count());
  if (decided < 2 || (decided < runs && std::isinf(end))) return end;
  const double share = 1 - decided / runs;
  const double gap = share > 0 ? end - decided_.mean() : 0;
  const double error =
      std::hypot(decided_.root_squares(), std::sqrt(decided * share) * gap) / std::sqrt(runs * (runs - 1));
  const double errors = reach(student_quantile((1 - confidence_) / 2, runs - 1), std::max(0.0, side * skewness()));
  return std::clamp(decided_.mean() + share * gap + side * errors * error, range_.lower, range_.upper);
}

}  // namespace certes::detail
