// `BetaPrior`, the prior of the Bayesian estimator and test.
#pragma once

#include <cstdint>
#include <string>

#include "certes/core/require.hpp"
#include "certes/stats/beta.hpp"

namespace certes {

/// A belief about a probability: Beta(a, b), with mean a / (a + b). The default is uniform.
struct BetaPrior {
  double a = 1;
  double b = 1;
};

namespace detail {

inline void validate(const std::string& strategy, const BetaPrior& prior) {
  require_within(strategy + ".prior.a", prior.a, 1e-6, 1e9);
  require_within(strategy + ".prior.b", prior.b, 1e-6, 1e9);
}

inline Beta posterior(const BetaPrior& prior, std::uint64_t yes, std::uint64_t no) {
  return {prior.a + static_cast<double>(yes), prior.b + static_cast<double>(no)};
}

}  // namespace detail
}  // namespace certes
