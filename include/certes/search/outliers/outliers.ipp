// How the limits of ordinary scores are set, once for each request.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>

#include "certes/search/outliers/outliers.hpp"

namespace certes::detail {

CERTES_DEFINE void Outliers::judge_head() {
  const std::span<double> head(head_.data(), size_);
  std::array<double, 16> sorted = head_;
  std::sort(sorted.begin(), sorted.begin() + static_cast<std::ptrdiff_t>(size_));
  const double lower = sorted[(size_ - 1) / 2];
  const double upper = sorted[size_ / 2];
  centre_ = std::abs(lower - good_) < std::abs(upper - good_) ? lower : upper;
  const std::size_t trimmed = (size_ + 1) / 5;
  const double own_width = trimmed == 0 ? 0 : sorted[size_ - 1 - trimmed] - sorted[trimmed];
  if (settled_reach_ && trimmed > 0) {
    reach_ = std::max(far * own_width, *settled_reach_);
    floor_ = centre_ - reach_;
    ceiling_ = centre_ + reach_;
  } else {
    reach_ = far * std::max(own_width, width_);
    floor_ = settled_reach_ || centre_ >= good_ ? std::min(centre_, low_) - reach_ : -infinity;
    // Where all other scores are equal, rare gains are all that a search has to go by, and it follows them as it is.
    ceiling_ = reach_ > 0 ? std::max(centre_, high_) + reach_ : infinity;
  }
  for (const double score : head) {
    sort_out(score);
    remember(score < floor_ || score > ceiling_ ? centre_ : score);
  }
}

CERTES_DEFINE void Outliers::remember(double score) {
  recent_[remembered_++] = score;
  if (remembered_ < recent_.size()) return;
  remembered_ = 0;
  const auto quantile = [&](std::size_t percent) {
    const std::size_t rank = recent_.size() * percent / 100;
    std::nth_element(recent_.begin(), recent_.begin() + static_cast<std::ptrdiff_t>(rank), recent_.end());
    return recent_[rank];
  };
  low_ = quantile(10);
  good_ = quantile(60);
  high_ = quantile(90);
  // Scores that take few values, such as counts, are often all equal. That does not make the next value far.
  if (high_ > low_) narrowest_ = std::min(narrowest_, high_ - low_);
  width_ = high_ > low_ || narrowest_ == infinity ? high_ - low_ : narrowest_;
}

}  // namespace certes::detail
