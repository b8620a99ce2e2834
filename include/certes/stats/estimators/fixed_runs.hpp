// `FixedRuns`, which gives the best interval for a given number of runs. Searches confirm their winners with it.
#pragma once

#include <cstdint>

#include "certes/stats/estimators/clopper_pearson.hpp"
#include "certes/stats/fixed_count.hpp"
#include "certes/stats/means/mean.hpp"
#include "certes/stats/precision.hpp"

namespace certes {

/// Whatever interval the whole budget gives: Clopper-Pearson for a probability, and for a mean a betting bound if its
/// range is declared, or else Student's.
struct FixedRuns {
  std::uint64_t budget = 10'000;
  double confidence = 0.99;

  [[nodiscard]] detail::FixedCount<YesNo, detail::ExactProportion> start() const {
    validate();
    return {budget, {{}, confidence}};
  }

  [[nodiscard]] detail::FixedCount<Number, detail::Mean> start(const Range& range) const {
    validate();
    return {budget, {range, confidence, {.runs = budget}}};
  }

 private:
  void validate() const {
    detail::require_within("FixedRuns.budget", budget, 1, detail::most_simulations);
    detail::require_confidence("FixedRuns", confidence);
  }
};

}  // namespace certes
