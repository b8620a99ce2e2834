// Gaussian-process regression: from hyperparameters and measurements to predictions.
#pragma once

#include "certes/core/domains/point.hpp"
// After point.hpp, which silences a false warning in Eigen's core.
#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <stdexcept>
#include <utility>
#include <vector>

#include "certes/gp/measurements.hpp"
#include "certes/gp/prediction.hpp"
#include "certes/gp/regression/covariance.hpp"

namespace certes::detail {

/// Triangular matrices are worked on in panels of this many columns, to skip their zeros.
inline constexpr Eigen::Index panel = 48;

/// Gaussian-process regression with fixed hyperparameters (Rasmussen and Williams 2006, chapter 2). It works in units
/// of the signal. With C = L L' the covariance of the observations, it keeps the inverse of L, so that predicting is
/// one triangular product.
class Regression {
 public:
  Regression(Hyperparameters model, Observations data) : model_(std::move(model)) { update(std::move(data)); }

  /// Takes data that begin with those it has. Each new observation costs O(n^2).
  void update(Observations data) {
    data_ = std::move(data);
    while (!extend()) {
      jitter_ = std::max(10 * least_pivot, 10 * jitter_);
      if (jitter_ > 1e-4) throw std::runtime_error("The covariance of the measurements could not be factorised");
      whitener_.resize(0, 0);
    }
    whitened_ = whitener_ * Eigen::VectorXd(data_.values / model_.signal);
    if (!std::isfinite(whitened_.squaredNorm()))
      throw std::runtime_error("The measurements overflow the model's signal");
  }

  [[nodiscard]] const Hyperparameters& model() const { return model_; }
  [[nodiscard]] const Observations& data() const { return data_; }
  [[nodiscard]] const Eigen::MatrixXd& whitener() const { return whitener_; }

  /// The inverse of C, times the values.
  [[nodiscard]] Eigen::VectorXd weights() const { return whitener_.transpose() * whitened_; }

  /// The variance that C adds to the signal's, for each of the last `count` observations.
  [[nodiscard]] Eigen::ArrayXd nugget(Eigen::Index count) const {
    Eigen::ArrayXd variance = (noise_at(model_, data_.points.bottomRows(count)) / model_.signal).square();
    if (data_.weights.size() > 0) variance /= data_.weights.tail(count);
    return variance + jitter_;
  }

  [[nodiscard]] double log_likelihood() const {
    double sum = -whitened_.squaredNorm() / 2;
    for (Eigen::Index i = 0; i < data_.size(); ++i) sum += std::log(whitener_(i, i));
    return sum - static_cast<double>(data_.size()) * (std::log(model_.signal) + std::log(2 * std::numbers::pi) / 2);
  }

  [[nodiscard]] std::vector<Prediction> predict(const Eigen::MatrixXd& points) const {
    constexpr Eigen::Index block = 192;  // so that its correlations stay in the cache
    std::vector<Prediction> result;
    result.reserve(static_cast<std::size_t>(points.rows()));
    for (Eigen::Index first = 0; first < points.rows(); first += block) {
      const Eigen::MatrixXd some = points.middleRows(first, std::min(block, points.rows() - first));
      const Eigen::MatrixXd explained = whiten(correlations(model_, data_.points, some));
      const Eigen::ArrayXd noise = noise_at(model_, some);
      for (Eigen::Index j = 0; j < some.rows(); ++j) {
        result.push_back(in_units(explained.col(j).dot(whitened_), 1 - explained.col(j).squaredNorm(), noise[j]));
      }
    }
    return result;
  }

  /// The means alone, which cost far less.
  [[nodiscard]] Eigen::VectorXd means(const Eigen::MatrixXd& points) const {
    const Eigen::MatrixXd with_data = correlations(model_, points, data_.points);
    return with_data * Eigen::VectorXd(model_.signal * weights());
  }

  /// The posterior covariance of the process at the points.
  [[nodiscard]] Eigen::MatrixXd covariance(const Eigen::MatrixXd& points) const {
    const Eigen::MatrixXd explained = whiten(correlations(model_, data_.points, points));
    Eigen::MatrixXd result = correlations(model_, points, points);
    result.noalias() -= explained.transpose() * explained;
    return result;
  }

  /// Each observation as all the others predict it (Rasmussen and Williams, eq. 5.12).
  [[nodiscard]] std::vector<Prediction> leave_one_out() const {
    const Eigen::VectorXd weight = weights();
    const Eigen::ArrayXd noise = noise_at(model_, data_.points);
    const Eigen::ArrayXd added = nugget(data_.size());
    std::vector<Prediction> result;
    for (Eigen::Index i = 0; i < data_.size(); ++i) {
      const double variance = 1 / whitener_.col(i).squaredNorm();
      result.push_back(in_units(data_.values[i] / model_.signal - weight[i] * variance, variance - added[i], noise[i]));
    }
    return result;
  }

 private:
  /// A conditional variance below this is mostly rounding error.
  static constexpr double least_pivot = 1e-13;

  [[nodiscard]] Prediction in_units(double mean, double variance, double noise) const {
    return {model_.signal * mean, model_.signal * std::sqrt(std::clamp(variance, least_pivot, 1.0)), noise};
  }

  [[nodiscard]] Eigen::MatrixXd whiten(const Eigen::MatrixXd& columns) const {
    if (columns.size() == 0) return columns;
    if (columns.cols() == 1) return whitener_ * Eigen::VectorXd(columns);  // a blocked product would copy the factor
    return whitener_.triangularView<Eigen::Lower>() * columns;
  }

  /// Borders the inverse factor with rows for the observations that it lacks. False if C is not safely positive.
  bool extend() {
    const Eigen::Index old = whitener_.rows();
    const Eigen::Index added = data_.size() - old;
    if (added == 0) return true;
    const Eigen::MatrixXd points = data_.points.bottomRows(added);
    const Eigen::MatrixXd explained = whiten(correlations(model_, data_.points.topRows(old), points));
    Eigen::MatrixXd factor = correlations(model_, points, points);
    factor.diagonal().array() += nugget(added);
    if (old > 0) factor.noalias() -= explained.transpose() * explained;
    const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> in_place(factor);
    if (in_place.info() != Eigen::Success || !(factor.diagonal().array().square() >= least_pivot).all()) return false;

    Eigen::MatrixXd grown = Eigen::MatrixXd::Identity(old + added, old + added);
    if (old > 0) {
      grown.topLeftCorner(old, old) = whitener_;
      const Eigen::MatrixXd border = explained.transpose() * whitener_;
      grown.bottomLeftCorner(added, old) = -border;
    }
    const auto solve = [&](Eigen::Index rows, Eigen::Index column, Eigen::Index width) {
      factor.bottomRightCorner(rows, rows)
          .triangularView<Eigen::Lower>()
          .solveInPlace(grown.block(grown.rows() - rows, column, rows, width));
    };
    if (old > 0) solve(added, 0, old);
    for (Eigen::Index left = added; left > 0; left -= panel) solve(left, grown.cols() - left, std::min(panel, left));
    whitener_ = std::move(grown);
    return true;
  }

  Hyperparameters model_;
  Observations data_;
  double jitter_ = 0;         // added to the diagonal of C, once a factorisation has failed without it
  Eigen::MatrixXd whitener_;  // the inverse of L
  Eigen::VectorXd whitened_;  // that, times the values
};

}  // namespace certes::detail
