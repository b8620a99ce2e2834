// The default sampling policy of a map.
#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "certes/gp/sampling/policies.hpp"

namespace certes {
namespace detail {

/// The logarithm, up to a constant, of the standard deviation of the probability, to first order in its share rho of
/// the variance: phi(h) sqrt(rho).
inline double log_likely_error(const Prediction& at) {
  const double spread = std::hypot(at.uncertainty, at.noise);
  return -(at.mean / spread) * (at.mean / spread) / 2 + std::log(at.uncertainty / spread);
}

}  // namespace detail

/// The default policy: points where one more run would most lower the error summed over the whole map. To first order,
/// a run lowers the error at each point in proportion to the share of the variance there that it removes. That share
/// does not depend on the outcome, so each point of a batch allows for those before it.
struct ErrorReduction {
  static constexpr bool repeats = true;

  [[nodiscard]] std::vector<std::size_t> choose(const Candidates& candidates, std::size_t count, Rng& rng) const;
};

}  // namespace certes
