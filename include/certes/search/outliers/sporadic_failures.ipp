// The tests of `SporadicFailures`.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>

#include "certes/core/compiler.hpp"
#include "certes/search/outliers/sporadic_failures.hpp"

namespace certes::detail {

CERTES_DEFINE bool SporadicFailures::explain(const Point& point, std::uint64_t count, std::uint64_t undecided) {
  if (undecided == count || count < 2 || follow_a_trend_) return false;
  if (trends_.empty()) {
    origin_ = point;
    trends_.resize(2 * static_cast<std::size_t>(point.size()) + 1);
  }
  const auto runs = static_cast<double>(count);
  const auto failed = static_cast<double>(undecided);
  runs_ += runs;
  failed_ += failed;
  // A search closes in on one place, so a rate that changes with time depends on the place too.
  trends_.back().add(runs_, runs, failed);
  for (Eigen::Index i = 0; i < point.size(); ++i) {
    const double offset = point[i] - origin_[i];
    trends_[2 * static_cast<std::size_t>(i)].add(offset, runs, failed);
    trends_[2 * static_cast<std::size_t>(i) + 1].add(offset * offset, runs, failed);
  }
  if (undecided == 0) return false;
  const double rate = failed_ / runs_;
  for (const Trend& trend : trends_) follow_a_trend_ = follow_a_trend_ || (failed_ >= 20 && trend.shows(runs_, rate));
  return !follow_a_trend_ && failed <= runs * rate + errors * std::sqrt(runs * rate * (1 - rate)) + 2;
}

}  // namespace certes::detail
