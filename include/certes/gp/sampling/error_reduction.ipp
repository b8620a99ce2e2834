// How the default policy chooses a batch.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "certes/gp/sampling/error_reduction.hpp"

namespace certes {
namespace detail {

/// A few items that stand for many in a weighted sum, without bias.
struct Representatives {
  std::vector<std::size_t> indices;
  std::vector<double> weights;

  /// Systematic sampling, of at most about `count` items.
  Representatives(const std::vector<double>& all, std::size_t count, Rng& rng) {
    const double stride = std::accumulate(all.begin(), all.end(), 0.0) / static_cast<double>(count);
    double ahead = rng.uniform() * stride;
    for (std::size_t i = 0; i < all.size(); ++i) {
      ahead -= all[i];
      if (ahead >= 0) continue;
      ahead += stride * std::ceil(-ahead / stride);
      indices.push_back(i);
      weights.push_back(std::max(all[i], stride));
    }
  }
};

}  // namespace detail

CERTES_DEFINE std::vector<std::size_t> ErrorReduction::choose(const Candidates& candidates, std::size_t count,
                                                              Rng& rng) const {
  const detail::Representatives doubtful(
      detail::relative_weights(detail::scores_of(candidates.predictions, detail::log_likely_error)),
      std::max<std::size_t>(400, 2 * count), rng);
  const Eigen::Map<const Eigen::VectorXd> errors(doubtful.weights.data(), std::ssize(doubtful.weights));
  Eigen::MatrixXd covariance = candidates.posterior_correlation(doubtful.indices);
  std::vector<double> noises;
  noises.reserve(doubtful.indices.size());
  for (const std::size_t index : doubtful.indices) noises.push_back(candidates.certes_relative_noise(index));
  // The floor keeps rounding error from being divided by next to nothing.
  const auto run_variance = [&](Eigen::Index j) {
    return std::max(covariance(j, j), 1e-6) + noises[static_cast<std::size_t>(j)];
  };
  std::vector<std::size_t> chosen;
  std::vector<double> gains(doubtful.indices.size());
  while (chosen.size() < count) {
    for (Eigen::Index j = 0; double& gain : gains) {
      gain = covariance.col(j).cwiseAbs2().dot(errors) / run_variance(j);
      ++j;
    }
    const std::size_t best = detail::highest(gains, 1).front();
    chosen.push_back(doubtful.indices[best]);
    const auto column = static_cast<Eigen::Index>(best);
    const Eigen::VectorXd learned = covariance.col(column) / std::sqrt(run_variance(column));
    for (Eigen::Index j = 0; j < covariance.cols(); ++j) {
      covariance.col(j) = (covariance.col(j) - learned[j] * learned).cwiseMax(-1.0).cwiseMin(1.0);
    }
  }
  return chosen;
}

}  // namespace certes
