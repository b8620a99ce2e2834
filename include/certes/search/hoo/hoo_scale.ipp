// How HOO-MB's scale follows from its batches.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <vector>

#include "certes/search/hoo/hoo_scale.hpp"

namespace certes::detail {

CERTES_DEFINE HooScale HooScale::of(std::vector<Batch> batches) {
  HooScale scale;
  if (batches.empty()) return scale;
  std::ranges::sort(batches, std::greater<>());
  const double top = batches[0].first;
  const double median = batches[batches.size() / 2].first;
  if (const double gap = top - (median < top ? median : batches.back().first); gap > 0) {
    scale.nu = 16 * gap;
    scale.floor = top - 4 * gap;
  }
  const std::size_t best = batches.size() / 4 + 1;
  for (std::size_t i = 0; i < best; ++i) scale.sigma += batches[i].second / static_cast<double>(best);
  return scale;
}

}  // namespace certes::detail
