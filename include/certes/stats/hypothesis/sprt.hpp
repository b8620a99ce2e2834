// `Sprt`, Wald's sequential probability ratio test, and the default for `decide`.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>

#include "certes/stats/hypothesis/threshold_test.hpp"

namespace certes {
namespace detail {

/// The log likelihood ratio of threshold + δ to threshold - δ, against its two bounds.
struct LikelihoodRatio {
  double per_yes;
  double per_no;
  double lowest;
  double highest;

  TestOutcome operator()(std::uint64_t yes, std::uint64_t no) const {
    const double ratio = static_cast<double>(yes) * per_yes + static_cast<double>(no) * per_no;
    if (ratio >= highest) return TestOutcome::above;
    return ratio <= lowest ? TestOutcome::below : TestOutcome::open;
  }
};

}  // namespace detail

/// Wald's sequential probability ratio test. Its bounds are 1/β and α, which by Ville's inequality hold each error
/// rate; Wald's own hold only their sum.
struct Sprt {
  /// Nothing is promised this close to the threshold. If left out: 0.01, or half the way to 0 or 1 if that is less.
  std::optional<double> indifference = std::nullopt;
  double alpha = 0.01;  ///< bounds the chance of a wrong `fails`
  double beta = 0.01;   ///< bounds the chance of a wrong `holds`
  std::uint64_t budget = 1'000'000'000;

  [[nodiscard]] detail::ThresholdTest<detail::LikelihoodRatio> start(const Requirement& requirement) const {
    const double threshold = detail::checked(requirement).threshold;
    const double room = std::min(threshold, 1 - threshold);
    const double delta = indifference.value_or(std::min(0.01, room / 2));
    // Written as sums, since 1 - 0.99 is a little over 0.01.
    detail::require(delta > 0 && threshold - delta > 0 && threshold + delta < 1, "Sprt.indifference", delta,
                    "above 0 and below " + detail::text(room, 12) + ", the distance from the threshold to 0 or 1");
    detail::require_between("Sprt.alpha", alpha, 0, 0.5);
    detail::require_between("Sprt.beta", beta, 0, 0.5);
    detail::require_within("Sprt.budget", budget, 1, detail::most_simulations);

    const detail::LikelihoodRatio rule{.per_yes = std::log1p(2 * delta / (threshold - delta)),
                                       .per_no = -std::log1p(2 * delta / (1 - (threshold + delta))),
                                       .lowest = std::log(requirement.at_least ? alpha : beta),
                                       .highest = -std::log(requirement.at_least ? beta : alpha)};
    return {rule,
            {.requirement = requirement,
             .guarantee = Guarantee::frequentist,
             .alpha = alpha,
             .beta = beta,
             .indifference = delta},
            budget};
  }
};

}  // namespace certes
