// `ClopperPearson`, the exact interval for a probability from a number of runs that is known in advance.
#pragma once

#include <cstdint>

#include "certes/core/tally.hpp"
#include "certes/stats/binomial.hpp"
#include "certes/stats/fixed_count.hpp"
#include "certes/stats/precision.hpp"

namespace certes {
namespace detail {

struct ExactProportion : Counts {
  double confidence = 0;
  [[nodiscard]] Estimate estimate() const { return clopper_pearson(*this, confidence); }
};

}  // namespace detail

/// The exact binomial interval, after as many runs as its widest case, p = 1/2, needs for this half-width.
struct ClopperPearson {
  double half_width = 0.01;
  double confidence = 0.99;

  [[nodiscard]] detail::FixedCount<YesNo, detail::ExactProportion> start() const {
    detail::require_confidence("ClopperPearson", confidence);
    const auto narrow_enough = [&](std::uint64_t runs) {
      // The interval is symmetric at runs / 2 successes, which for an odd count is wider than any that can occur.
      const double half = static_cast<double>(runs) / 2;
      return half_width >= 0.5 || detail::Beta{half, half + 1}.below(0.5 - half_width) <= (1 - confidence) / 2;
    };
    const std::uint64_t most = detail::hoeffding_count("ClopperPearson", half_width, confidence, 1);
    return {detail::least_count(0, most, narrow_enough), {{}, confidence}, half_width};
  }
};

}  // namespace certes
