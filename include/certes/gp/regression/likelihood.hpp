// The gradient and curvature of the log-likelihood in the hyperparameters, for fit.hpp to climb by.
#pragma once

#include <algorithm>
#include <cmath>

#include "certes/gp/regression/regression.hpp"

namespace certes::detail {

/// The coordinates that a fit moves in: the logarithms of the signal, the lengths and the noise, then the noise's
/// shape.
inline Eigen::VectorXd coordinates_of(const Hyperparameters& model) {
  const Eigen::Index dimensions = model.lengths.size();
  Eigen::VectorXd coordinates(dimensions + 2 + model.noise_shape.size());
  coordinates[0] = std::log(model.signal);
  for (Eigen::Index axis = 0; axis < dimensions; ++axis) coordinates[1 + axis] = std::log(model.lengths[axis]);
  coordinates[1 + dimensions] = std::log(model.noise);
  coordinates.tail(model.noise_shape.size()) = model.noise_shape;
  return coordinates;
}

inline Hyperparameters moved_to(Hyperparameters model, const Eigen::VectorXd& coordinates) {
  const Eigen::Index dimensions = model.lengths.size();
  model.signal = std::exp(coordinates[0]);
  for (Eigen::Index axis = 0; axis < dimensions; ++axis) model.lengths[axis] = std::exp(coordinates[1 + axis]);
  model.noise = std::exp(coordinates[1 + dimensions]);
  model.noise_shape = coordinates.tail(model.noise_shape.size());
  return model;
}

/// The lower triangle of W' W, for a lower triangular W.
inline Eigen::MatrixXd lower_gram(const Eigen::MatrixXd& lower) {
  const Eigen::Index size = lower.rows();
  Eigen::MatrixXd gram(size, size);
  for (Eigen::Index row = 0; row < size; row += panel) {
    const Eigen::Index width = std::min(panel, size - row);
    gram.block(row, 0, width, row + width).noalias() =
        lower.block(row, row, size - row, width).transpose() * lower.block(row, 0, size - row, row + width);
  }
  return gram;
}

/// The derivatives of the log likelihood in `coordinates_of`. With C the covariance, D its derivative in one coordinate
/// and a = inv(C) y, the gradient is tr((a a' - inv(C)) D) / 2 (Rasmussen and Williams 2006, eq. 5.9). The curvature is
/// the average information (D a)' inv(C) (D a) / 2 of Gilmour, Thompson and Cullis (1995), which costs O(n^2).
class LikelihoodSlope {
 public:
  Eigen::VectorXd gradient;
  Eigen::MatrixXd curvature;

  explicit LikelihoodSlope(const Regression& regression)
      : gradient(Eigen::VectorXd::Zero(coordinates_of(regression.model()).size())) {
    const Eigen::MatrixXd precision = lower_gram(regression.whitener());
    Eigen::MatrixXd pulls = Eigen::MatrixXd::Zero(regression.data().size(), gradient.size());  // D a, by coordinate
    add_lengths(regression, precision, pulls);
    add_variances(regression, precision, pulls);
    const Eigen::MatrixXd whitened = regression.whitener().triangularView<Eigen::Lower>() * pulls;
    curvature = whitened.transpose() * whitened;
    curvature /= 2;
  }

 private:
  void add_lengths(const Regression& regression, const Eigen::MatrixXd& precision, Eigen::MatrixXd& pulls) {
    const Eigen::MatrixXd& points = regression.data().points;
    const Hyperparameters& model = regression.model();
    const Eigen::ArrayXd a = regression.weights();
    for (Eigen::Index j = 0; j + 1 < points.rows(); ++j) {
      const Eigen::Index below = points.rows() - j - 1;
      const auto squared = [&](Eigen::Index axis) {
        return ((points.col(axis).tail(below).array() - points(j, axis)) * (1 / model.lengths[axis])).square();
      };
      Eigen::ArrayXd column = Eigen::ArrayXd::Zero(below);
      for (Eigen::Index axis = 0; axis < points.cols(); ++axis) column += squared(axis);
      const Eigen::ArrayXd slope = functions_of(model.kernel).slope(column);
      const Eigen::ArrayXd excess = a.tail(below) * a[j] - precision.col(j).tail(below).array();
      for (Eigen::Index axis = 0; axis < points.cols(); ++axis) {
        column = slope * squared(axis);  // of D, below its diagonal of zeros
        gradient[1 + axis] += (column * excess).sum();
        pulls.col(1 + axis).tail(below).array() += column * a[j];
        pulls(j, 1 + axis) += (column * a.tail(below)).sum();
      }
    }
  }

  /// D is diagonal for the noise, and for the signal it is twice C less that diagonal.
  void add_variances(const Regression& regression, const Eigen::MatrixXd& precision, Eigen::MatrixXd& pulls) {
    const Observations& data = regression.data();
    const Eigen::Index noise = 1 + data.points.cols();
    const Eigen::ArrayXd a = regression.weights();
    const Eigen::ArrayXd y = data.values / regression.model().signal;
    const Eigen::ArrayXd nugget = regression.nugget(data.size());
    const Eigen::VectorXd excess = (a.square() - precision.diagonal().array()) * nugget;
    gradient[noise] = excess.sum();
    pulls.col(noise) = 2 * nugget * a;
    gradient[0] = (y * a).sum() - static_cast<double>(data.size()) - gradient[noise];
    pulls.col(0) = 2 * (y - nugget * a);
    if (regression.model().noise_shape.size() == 0) return;
    const Eigen::MatrixXd basis = quadratic_basis(data.points);
    for (Eigen::Index term = 0; term < basis.cols(); ++term) {
      gradient[noise + 1 + term] = basis.col(term).dot(excess);
      pulls.col(noise + 1 + term) = basis.col(term).cwiseProduct(pulls.col(noise));
    }
  }
};

}  // namespace certes::detail
