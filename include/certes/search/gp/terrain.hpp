// What a `GpSearch` believes of its box: a model of the whole, the level of each observation, and which hills it has
// climbed.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "certes/search/gp/neighbourhoods.hpp"

namespace certes::detail {

/// What a plan is made from.
struct PlanningState {
  Observations data;  ///< in the unit cube; from one plan to the next, rows keep their places
  Scores scores = Scores::noisy;
  bool may_repeat = false;
  double measured_noise = infinity;  ///< the deviation of a score between runs at one point
  double spent = 0;                  ///< the share of the budget
  double left = 0;                   ///< runs
  Number goal{};                     ///< a score that ends the search
  double runs = 1;                   ///< the most for each place
};

class Terrain {
 public:
  /// The values must not all be equal. Hyperparameters are fitted again when the data have grown by a tenth.
  void update(PlanningState state) {
    const bool refit =
        state.data.size() < 25 || 10 * state.data.size() >= 11 * fitted_ || state.scores != state_.scores;
    if ((state.scores == Scores::yes_no) != (state_.scores == Scores::yes_no)) whole_start_ = hill_start_ = {};
    state_ = std::move(state);
    const Observations& data = state_.data;
    if (refit) fitted_ = data.size();
    whole_.emplace(thinned(data, state_.scores, highest() < static_cast<std::size_t>(data.size()) ? highest() : 0),
                   state_.scores, TrustRegion::whole(data.points.cols()), whole_start_, refit);
    levels_ = data.values;
    if (state_.scores == Scores::exact) return;
    if (rough()) {
      levels_.array() -= 2 * state_.measured_noise / data.weights.sqrt();  // so that a lucky single run does not lead
      return;
    }
    levels_ = whole_->regression().means(data.points).unaryExpr([&](double mean) { return whole_->score_of(mean); });
    if (state_.scores != Scores::yes_no) return;
    // A peak may be narrower than the model knows, so the model counts as only a few runs beside a place's own.
    const Eigen::ArrayXd runs = data.weights + 4;
    const Eigen::ArrayXd share = (data.values.array() * data.weights + 4 * levels_.array()) / runs;
    const Eigen::ArrayXd error = (share * (1 - share) / (runs + 1)).sqrt();
    levels_ = share - error;
    hopes_ = share + 1.5 * error;
  }

  [[nodiscard]] const PlanningState& state() const { return state_; }
  [[nodiscard]] Surrogate& whole() { return *whole_; }
  [[nodiscard]] Point place(std::size_t row) const { return state_.data.points.row(static_cast<Eigen::Index>(row)); }
  [[nodiscard]] std::size_t highest() const { return index_of_highest(levels_); }
  [[nodiscard]] double highest_level() const { return levels_.maxCoeff(); }
  [[nodiscard]] double spread() const { return highest_level() - quantile_of(levels_, 0.25); }

  /// Whether most of what a model takes for noise is detail that it cannot follow. Runs are then to be trusted over it.
  [[nodiscard]] bool is_rough(const Surrogate& model) const {
    return state_.scores == Scores::exact || model.noise() > 2.5 * state_.measured_noise;
  }
  [[nodiscard]] bool rough() const { return is_rough(*whole_); }

  /// The deviation of one run's number.
  [[nodiscard]] double noise() const {
    if (state_.scores == Scores::exact) return 0;
    return rough() ? state_.measured_noise : whole_->noise();
  }

  /// For yes or no: the place whose probability could well be the highest, of those not yet taken in this batch.
  Point take_most_hopeful() {
    const std::size_t row = index_of_highest(hopes_);
    hopes_[static_cast<Eigen::Index>(row)] = 0;
    return place(row);
  }

  /// A model for the hill around an observation; none if that is flat.
  std::optional<Surrogate> model_of_hill(std::size_t top) {
    const Hill hill(state_.data, state_.scores, metric(), top, noise());
    const Observations data = thinned(rows_of(state_.data, hill.rows), state_.scores, 0);
    if (data.values.minCoeff() == data.values.maxCoeff()) return std::nullopt;
    const bool refit = data.size() < 50 || hill_fits_++ % 4 == 0;
    Surrogate model(data, state_.scores, hill.region, hill_start_, refit);
    if (state_.scores != Scores::noisy || rough()) return model;
    // Under noise, runs far away help to place the top, unless the hill's own model is clearly the better at its runs.
    const bool better = model.held_out(data) - whole_->held_out(data) > static_cast<double>(data.points.cols() + 2);
    return better ? model : *whole_;
  }

  /// The best observation that is on a hill of its own, which has not been climbed.
  [[nodiscard]] std::optional<std::size_t> next_top() const {
    const Metric distances = metric();
    std::vector<double> depths(levels_.begin(), levels_.end());
    for (double& depth : depths) depth = -depth;
    std::vector<std::size_t> tops = nearest(depths, 19 * depths.size() / 20);
    for (const Climbed& hill : climbed_) {
      std::erase_if(tops, [&](std::size_t row) { return distances.between(row, hill.top) <= hill.squared_radius; });
    }
    const auto neighbours = static_cast<std::size_t>(2 * state_.data.points.cols() + 2);
    for (const std::size_t row : tops) {
      if (distances.stands_alone(row, depths, neighbours)) return row;
    }
    return std::nullopt;
  }

  void mark_climbed(std::size_t top) {
    const std::vector<double> distances = metric().from(top);
    climbed_.push_back(
        {top, distances[nearest(distances, static_cast<std::size_t>(state_.data.points.cols()) + 2).back()]});
  }

  [[nodiscard]] bool any_climbed() const { return !climbed_.empty(); }

  /// The rows of the observations, in order of how badly the others predict them.
  [[nodiscard]] std::vector<std::size_t> by_surprise() const {
    const Regression& regression = whole_->regression();
    std::vector<double> closeness;
    for (Eigen::Index i = 0; const Prediction& at : regression.leave_one_out())
      closeness.push_back(-std::abs(regression.data().values[i++] - at.mean) / std::hypot(at.uncertainty, at.noise));
    std::vector<std::size_t> rows = nearest(closeness, closeness.size());
    for (std::size_t& row : rows) {  // the model's observations may have been thinned
      row = nearest(squared_distances(state_.data.points, regression.data().points, static_cast<Eigen::Index>(row)),
                    1)[0];
    }
    return rows;
  }

 private:
  struct Climbed {
    std::size_t top;
    double squared_radius;
  };

  [[nodiscard]] Metric metric() const { return {whole_->regression().model().lengths, state_.data.points}; }

  PlanningState state_;
  Eigen::VectorXd levels_;  // the best guess at each observation's mean score
  Eigen::VectorXd hopes_;   // and a high guess, for yes or no
  std::optional<Surrogate> whole_;
  WarmStart whole_start_;
  Eigen::Index fitted_ = 0;  // how many observations its hyperparameters rest on
  WarmStart hill_start_;
  std::size_t hill_fits_ = 0;
  std::vector<Climbed> climbed_;
};

}  // namespace certes::detail
