// Hill's estimator, and the largest values that it needs.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>

#include "certes/stats/means/tail_index.hpp"

namespace certes::detail {

CERTES_DEFINE double TailIndex::about(double centre) const {
  if (!(least_kept_ > centre)) return infinity;
  double sum = 0;
  for (const double value : largest_) sum += std::log((value - centre) / (least_kept_ - centre));
  return sum > 0 ? (kept - 1) / sum : infinity;
}

CERTES_COLD CERTES_DEFINE void TailIndex::keep(double value) {
  largest_.insert(std::ranges::upper_bound(largest_, value, std::greater()), value);
  if (largest_.size() > kept) largest_.pop_back();
  if (largest_.size() == kept) least_kept_ = largest_.back();
}

}  // namespace certes::detail
