// Checks a fit by predicting each measurement from all the others. `check_fit` gives the `FitCheck` of a map.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "certes/gp/fit_check.hpp"
#include "certes/gp/nearest.hpp"
#include "certes/gp/regression/regression.hpp"

namespace certes::detail {

/// A simulator with no noise gives the same run again, whose residual must not count twice.
inline bool repeats_earlier(const Observations& data, Eigen::Index i) {
  for (Eigen::Index j = 0; j < i; ++j) {
    if (data.values[j] == data.values[i] && data.points.row(j) == data.points.row(i)) return true;
  }
  return false;
}

/// Whether a run failed amid runs that the model predicts well and that pass by far. Fitting can explain such a run
/// away as great noise, so this judges it by the median error of its neighbours, which a few like it do not move.
inline bool fails_abruptly(const Observations& data, const std::vector<Prediction>& left_out, Eigen::Index run) {
  const double expected = left_out[static_cast<std::size_t>(run)].mean;
  if (data.values[run] > 0 || expected <= 0 || data.size() < 20) return false;
  std::vector<double> errors;
  for (const std::size_t other : nearest(squared_distances(data.points, data.points, run), 21)) {
    errors.push_back(std::abs(data.values[static_cast<Eigen::Index>(other)] - left_out[other].mean));
  }
  const double noise = errors[nearest(errors, errors.size() / 2 + 1).back()] / 0.6745;
  const double typical_margin = data.values.cwiseAbs().mean();
  return expected > 3.5 * noise && expected - data.values[run] > 6 * noise && expected > typical_margin / 4;
}

/// A residual far from the boundary, on the right side of it, does no harm to a probability. So it does not count.
inline FitCheck check_fit(const Regression& regression) {
  const Observations& data = regression.data();
  FitCheck check{.too_few = data.size() < 10 * std::max<Eigen::Index>(2, data.points.cols())};
  std::vector<double> quantiles;
  const std::vector<Prediction> predictions = regression.leave_one_out();
  for (Eigen::Index i = 0; const Prediction& left_out : predictions) {
    const double value = data.values[i];
    if (repeats_earlier(data, i++)) continue;
    const double spread = std::hypot(left_out.uncertainty, left_out.noise);
    const double chance = normal_below((value > 0 ? left_out.mean : -left_out.mean) / spread);
    if (chance * static_cast<double>(data.size()) < 0.01 || fails_abruptly(data, predictions, i - 1)) ++check.surprises;
    if (std::abs(left_out.mean) < 3 * spread) quantiles.push_back(normal_below((value - left_out.mean) / spread));
  }
  if (quantiles.empty()) return check;
  std::ranges::sort(quantiles);
  const auto count = static_cast<double>(quantiles.size());
  for (double rank = 0; const double quantile : quantiles) {
    check.distance = std::max({check.distance, quantile - rank / count, (rank + 1) / count - quantile});
    ++rank;
  }
  check.distance_limit = std::sqrt(std::log(2 / 0.01) / (2 * count));  // Dvoretzky, Kiefer and Wolfowitz
  return check;
}

}  // namespace certes::detail
