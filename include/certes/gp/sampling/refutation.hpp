// The runs of a map that look for failures where it seems safe, and the size of the gaps that they leave.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "certes/gp/measurements.hpp"
#include "certes/gp/nearest.hpp"
#include "certes/gp/regression/regression.hpp"
#include "certes/gp/sampling/candidates.hpp"
#include "certes/gp/sampling/error_reduction.hpp"
#include "certes/gp/sampling/policies.hpp"

namespace certes::detail {

/// A map calls a point safe if a run there passes with at least this probability.
inline constexpr double called_safe = 0.99;

/// Either of yes and no may be the safe answer. So for those, this gives predictions of the likelier one.
inline std::vector<Prediction> of_safe_answer(std::vector<Prediction> predictions, const Hyperparameters& model) {
  for (Prediction& at : predictions) at.mean = model.yes_no ? std::abs(at.mean) : at.mean;
  return predictions;
}

/// The squared radius of the largest ball about a place that holds fewer than this many runs.
inline double empty_reach(const Observations& tried, const Eigen::MatrixXd& places, Eigen::Index row,
                          std::size_t runs) {
  const std::vector<double> distances = squared_distances(tried.points, places, row);
  double held = 0;
  for (const std::size_t i : nearest(distances, runs)) {
    held += tried.weights.size() > 0 ? tried.weights[static_cast<Eigen::Index>(i)] : 1;
    if (held >= static_cast<double>(runs)) return distances[i];
  }
  return infinity;
}

/// The share of `places` in the largest ball about a safe one that holds fewer than `runs` of those `tried`.
inline double largest_gap(const Eigen::MatrixXd& places, const std::vector<Prediction>& predictions,
                          const Observations& tried, std::size_t runs) {
  std::ptrdiff_t most = 0;
  for (Eigen::Index i = 0; i < places.rows(); ++i) {
    if (predictions[static_cast<std::size_t>(i)].probability() < called_safe) continue;
    const double reach = empty_reach(tried, places, i, runs);
    const auto inside =
        std::ranges::count_if(squared_distances(places, places, i), [&](double to) { return to < reach; });
    most = std::max(most, inside);
  }
  return static_cast<double>(most) / static_cast<double>(places.rows());
}

/// Chooses the runs that try to prove the model wrong. A policy goes where the model is in doubt, so it never finds a
/// failing region about which the model is sure. These runs fill the widest gaps in the area called safe, and go back
/// to wherever one failed.
class Refutation {
 public:
  /// `share` is of each batch. Without one, it follows the map.
  Refutation(std::optional<double> share, std::uint64_t budget) : share_(share), follow_ups_left_(budget / 10) {}

  /// Takes the point of a run that went against what the model had called all but certain.
  void follow_up(const Point& point) { surprises_.push_back(point); }

  /// At most `batch` indices of candidates.
  std::vector<std::size_t> choose(const Candidates& candidates, const Box& box, const Regression& regression,
                                  std::size_t batch) {
    std::vector<std::size_t> chosen;
    if (share_ == 0) return chosen;
    const Eigen::MatrixXd places = fraction_rows(candidates.points, box);
    for (; !surprises_.empty() && chosen.size() < (batch + 1) / 2; surprises_.pop_back()) {
      const std::size_t count = std::min({runs_per_surprise, batch - chosen.size(), follow_ups_left_});
      const auto around = nearest(squared_distances(places, fraction_rows({surprises_.back()}, box), 0), count);
      chosen.insert(chosen.end(), around.begin(), around.end());
      follow_ups_left_ -= around.size();
    }
    const std::vector<Prediction> predictions = of_safe_answer(candidates.predictions, regression.model());
    due_ += (share_ ? *share_ : fitting_share(predictions)) * static_cast<double>(batch);
    const std::size_t probes = std::min(static_cast<std::size_t>(due_), batch - chosen.size());
    due_ -= static_cast<double>(probes);
    if (probes > 0) fill_gaps(predictions, places, regression.data().points, probes, chosen);
    return chosen;
  }

 private:
  static constexpr std::size_t runs_per_surprise = 5;
  static constexpr double most_share = 0.45;

  /// A probe is worth more the larger the area called safe, and costs less the more exact the rest of the map is.
  static double fitting_share(const std::vector<Prediction>& predictions) {
    double safe = 0;
    double doubt = 0;
    for (const Prediction& at : predictions) {
      safe += static_cast<double>(at.probability() >= called_safe);
      doubt += std::exp(log_likely_error(at));
    }
    return safe == 0 ? 0 : std::min(most_share, safe / doubt / 120);
  }

  /// Each probe goes to the safe candidate that is furthest from every run.
  static void fill_gaps(const std::vector<Prediction>& predictions, const Eigen::MatrixXd& places,
                        const Eigen::MatrixXd& tried, std::size_t probes, std::vector<std::size_t>& chosen) {
    std::vector<double> gaps =
        scores_of(predictions, [](const Prediction& at) { return at.probability() >= called_safe ? infinity : -1; });
    const auto narrow = [&](const Eigen::MatrixXd& runs, Eigen::Index row) {
      const std::vector<double> distances = squared_distances(places, runs, row);
      for (std::size_t i = 0; i < gaps.size(); ++i) gaps[i] = std::min(gaps[i], distances[i]);
    };
    for (Eigen::Index row = 0; row < tried.rows(); ++row) narrow(tried, row);
    for (; probes > 0; --probes) {
      const std::size_t widest = highest(gaps, 1).front();
      if (gaps[widest] < 0) return;
      chosen.push_back(widest);
      narrow(places, static_cast<Eigen::Index>(widest));
    }
  }

  std::optional<double> share_;
  std::size_t follow_ups_left_;
  std::vector<Point> surprises_;
  double due_ = 0;  // probes; a small batch may have to wait for a whole one
};

}  // namespace certes::detail
