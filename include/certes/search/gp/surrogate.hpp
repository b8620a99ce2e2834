// The model that stands in for the simulator while a `GpSearch` chooses where to run it.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "certes/gp/classification/classification.hpp"
#include "certes/gp/regression/fit.hpp"
#include "certes/search/gp/warp.hpp"

namespace certes::detail {

/// What a search knows of its scores. They count as noisy until a repeat has shown otherwise.
enum class Scores : std::uint8_t { exact, noisy, yes_no };

/// A box within the unit cube. A surrogate sees it as its own unit cube, so its priors fit at any scale.
struct TrustRegion {
  Eigen::RowVectorXd lower;
  Eigen::RowVectorXd upper;

  static TrustRegion whole(Eigen::Index dimensions) {
    return {Eigen::RowVectorXd::Zero(dimensions), Eigen::RowVectorXd::Ones(dimensions)};
  }

  [[nodiscard]] Eigen::MatrixXd to_region(Eigen::MatrixXd places) const {
    for (Eigen::Index axis = 0; axis < places.cols(); ++axis)
      places.col(axis) = (places.col(axis).array() - lower[axis]) / (upper[axis] - lower[axis]);
    return places;
  }

  [[nodiscard]] Eigen::MatrixXd to_cube(Eigen::MatrixXd places) const {
    for (Eigen::Index axis = 0; axis < places.cols(); ++axis) {
      for (double& fraction : places.col(axis)) fraction = std::lerp(lower[axis], upper[axis], fraction);
    }
    return places;
  }
};

/// What one surrogate leaves for the next to start its fit from.
struct WarmStart {
  Hyperparameters model{};
  int warp = 0;
  int fits = 0;
};

/// A Gaussian process over a trust region. Its places are fractions of that region, and its values are warped scores,
/// or the hidden number of a classification.
class Surrogate {
 public:
  /// The places of `data` are in the unit cube. Without `refit` it keeps the hyperparameters of `start`.
  Surrogate(Observations data, Scores scores, TrustRegion region, WarmStart& start, bool refit)
      : region_(std::move(region)), scores_(scores) {
    data.points = region_.to_region(std::move(data.points));
    if (start.fits == 0) start.model = fresh(Kernel::matern52);
    refit = refit || start.fits == 0;
    if (scores == Scores::yes_no) {
      classify(std::move(data), start, refit);
    } else {
      regress(data, start, refit);
    }
    start = {regression_->model(), strength_, start.fits + (refit ? 1 : 0)};
  }

  [[nodiscard]] const TrustRegion& region() const { return region_; }
  [[nodiscard]] const Regression& regression() const { return *regression_; }

  /// The score that a value of the regression stands for.
  [[nodiscard]] double score_of(double value) const {
    return warp_ ? warp_->score_of(value) : normal_below(value + offset_);
  }

  /// The variance, in the regression's units, of the mean of this many runs.
  [[nodiscard]] double run_variance(const Prediction& at, double runs) const {
    if (scores_ != Scores::yes_no) return at.noise * at.noise / runs;
    return yes_no_variance({at.mean + offset_, at.uncertainty}, runs);
  }

  /// The deviation of one run's score near the best, as fitted.
  [[nodiscard]] double noise() const {
    if (!warp_) return 0;
    const double value = quantile_of(regression_->data().values, 0.9);
    return score_of(value) - score_of(value - regression_->model().noise);
  }

  /// The log likelihood of some of the scores that it was fitted to, each as the others predict it. A score's leverage
  /// takes its own part out of the fit, also if it was merged with others. Not for yes or no.
  [[nodiscard]] double held_out(const Observations& some) const {
    double sum = 0;
    for (Eigen::Index i = 0; const Prediction& at : regression_->predict(region_.to_region(some.points))) {
      const double variance = at.noise * at.noise / some.weights[i];
      const double kept = std::max(1 - at.uncertainty * at.uncertainty / variance, 1e-9);
      const double score = some.values[i++];
      sum += log_normal_density(((*warp_)(score)-at.mean) / std::sqrt(variance * kept)) +
             std::log(kept / variance) / 2 + warp_->log_slope(score);
    }
    return sum;
  }

  /// The highest mean at any of its observations in the region.
  [[nodiscard]] double highest_mean() const {
    const Eigen::MatrixXd& places = regression_->data().points;
    const Eigen::VectorXd means = regression_->means(places);
    double highest = means.minCoeff();
    for (Eigen::Index i = 0; i < places.rows(); ++i) {
      if (places.row(i).minCoeff() > -1e-9 && places.row(i).maxCoeff() < 1 + 1e-9)
        highest = std::max(highest, means[i]);
    }
    return highest;
  }

  /// Takes it that runs at the places of a batch will give just what is expected, so that the next goes elsewhere (the
  /// kriging believer of Ginsbourger, Le Riche and Carraro 2010). The batch may have grown since the last call.
  void believe(const std::vector<Point>& batch, double runs) {
    for (; believed_ < batch.size(); ++believed_) {
      const Eigen::MatrixXd row = region_.to_region(batch[believed_].transpose());
      const Prediction at = regression_->predict(row).front();
      Observations data = regression_->data();
      data.append(row.transpose(), at.mean, at.noise * at.noise / run_variance(at, runs));
      regression_->update(std::move(data));
    }
  }

 private:
  struct Fit {
    int strength;
    Warp warp;
    Regression regression;
    double evidence;
  };

  /// Distances in the unit cube grow as the root of the dimension, and so must lengths (Hvarfner et al. 2024). Exact
  /// scores get some noise too, which stands for kinks and ripples that are finer than the runs can resolve.
  [[nodiscard]] Hyperprior prior() const {
    const double root = std::sqrt(static_cast<double>(region_.lower.size()));
    if (scores_ == Scores::yes_no) return {{1, 0.8}, {0.16 * root, 1.1}};
    return {{1.5, 1.2}, {0.25 * root, 0.8}, {scores_ == Scores::exact ? 1e-3 : 0.05, 3}};
  }

  [[nodiscard]] Hyperparameters fresh(Kernel kernel) const {
    return {kernel, prior().signal.median, Eigen::VectorXd::Constant(region_.lower.size(), prior().length.median / 1.5),
            scores_ == Scores::yes_no ? 1 : 0.1};
  }

  void classify(Observations shares, const WarmStart& start, bool refit) {
    // Where nothing has been tried, it expects somewhat less than the average point gave.
    const double share = (shares.values.sum() + 0.5) / static_cast<double>(shares.size() + 1);
    offset_ = std::log(share / (1 - share)) / 1.8 - 0.6;
    Classification classification(start.model, std::move(shares), offset_);
    classification.settle(0.2, 4);
    if (refit) classification.fit(prior(), 3);
    regression_ = classification.regression();
  }

  /// Besides the last model, each fit tries the next of four changes to it, or all of them while data are few: the
  /// other kernel, a stronger warp, a fresh start and a weaker warp.
  void regress(const Observations& data, const WarmStart& start, bool refit) {
    Fit best = fitted(data, start.warp, start.model, refit);
    if (best.evidence == -infinity) best = fitted(data, 0, fresh(Kernel::matern52), true);
    for (int change = 0; refit && change < 4; ++change) {
      const int strength = best.strength + (change == 1 ? 1 : 0) - (change == 3 ? 1 : 0);
      if ((data.size() > 20 && change != start.fits % 4) || strength < Warp::weakest || strength > Warp::strongest)
        continue;
      Hyperparameters model = best.regression.model();
      if (change == 0) model.kernel = model.kernel == Kernel::matern52 ? Kernel::squared_exponential : Kernel::matern52;
      Fit other = fitted(data, strength, change % 2 == 0 ? fresh(model.kernel) : model, true);
      if (other.evidence > best.evidence) best = std::move(other);
    }
    strength_ = best.strength;
    warp_ = best.warp;
    regression_ = std::move(best.regression);
  }

  [[nodiscard]] Fit fitted(const Observations& data, int strength, const Hyperparameters& start, bool refit) const {
    const Warp warp(strength, data.values);
    const LikelihoodClimb climb(start, {data.points, data.values.unaryExpr(warp), data.weights}, prior(),
                                refit ? 12 : 0);
    double evidence = climb.evidence() - std::abs(strength);
    for (const double score : data.values) evidence += warp.log_slope(score);
    if (start.kernel == Kernel::squared_exponential) evidence += 1;  // it sees further, so it wins a near tie
    // The mean of warped scores is another matter than the mean of the scores, unless the warp is straight across the
    // noise.
    if (scores_ == Scores::noisy && warp.bend_over(climb.model().noise) > 0.25) evidence = -infinity;
    return {strength, warp, climb.regression(), evidence};
  }

  TrustRegion region_;
  Scores scores_;
  std::size_t believed_ = 0;
  int strength_ = 0;
  std::optional<Warp> warp_;
  double offset_ = 0;  // of a classification
  std::optional<Regression> regression_;
};

}  // namespace certes::detail
