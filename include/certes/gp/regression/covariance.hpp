// The prior covariance and the noise that hyperparameters stand for. A matrix of points has one in each row, as
// fractions of the free dimensions.
#pragma once

#include <numbers>

#include "certes/core/domains/point.hpp"
#include "certes/core/require.hpp"
#include "certes/gp/hyperparameters.hpp"
#include "certes/gp/regression/correlation_functions.hpp"

namespace certes::detail {

inline Eigen::Index quadratic_terms(Eigen::Index dimensions) { return dimensions * (dimensions + 3) / 2; }

/// Legendre polynomials of the first and second degree, one in each column. Each averages 0 over the box.
inline Eigen::MatrixXd quadratic_basis(const Eigen::MatrixXd& points) {
  const Eigen::ArrayXXd centred = 2 * points.array() - 1;
  Eigen::MatrixXd basis(points.rows(), quadratic_terms(points.cols()));
  Eigen::Index term = 0;
  for (Eigen::Index a = 0; a < points.cols(); ++a) {
    basis.col(term++) = centred.col(a);
    basis.col(term++) = 1.5 * centred.col(a).square() - 0.5;
    for (Eigen::Index b = 0; b < a; ++b) basis.col(term++) = std::numbers::sqrt3 * centred.col(a) * centred.col(b);
  }
  return basis;
}

/// The standard deviation of the noise at each point.
inline Eigen::ArrayXd noise_at(const Hyperparameters& model, const Eigen::MatrixXd& points) {
  if (model.noise_shape.size() == 0) return Eigen::ArrayXd::Constant(points.rows(), model.noise);
  const Eigen::VectorXd logarithm = quadratic_basis(points) * model.noise_shape;
  return model.noise * logarithm.array().max(-20.0).min(20.0).exp();
}

/// The prior correlation between each of the points `rows` and each of the points `columns`.
inline Eigen::MatrixXd correlations(const Hyperparameters& model, const Eigen::MatrixXd& rows,
                                    const Eigen::MatrixXd& columns) {
  const KernelFunctions kernel = functions_of(model.kernel);
  Eigen::MatrixXd result(rows.rows(), columns.rows());
  Eigen::ArrayXd distance(rows.rows());
  for (Eigen::Index j = 0; j < columns.rows(); ++j) {
    distance.setZero();
    for (Eigen::Index axis = 0; axis < rows.cols(); ++axis) {
      distance += ((rows.col(axis).array() - columns(j, axis)) * (1 / model.lengths[axis])).square();
    }
    result.col(j) = kernel.correlation(distance);
  }
  return result;
}

inline void validate(const Hyperparameters& model, Eigen::Index dimensions) {
  require_within("Hyperparameters.kernel", static_cast<int>(model.kernel), 0, static_cast<int>(Kernel::matern52));
  require_within("Hyperparameters.signal", model.signal, 1e-200, 1e200);
  require_within("Hyperparameters.noise", model.noise, 1e-20 * model.signal, 1e20 * model.signal);
  require(!model.yes_no || (model.noise == 1 && model.noise_shape.size() == 0), "Hyperparameters.noise", model.noise,
          "1, with no noise_shape, for yes or no");
  if (model.yes_no) require_within("Hyperparameters.signal", model.signal, 1e-3, 1e3);
  require(model.lengths.size() == dimensions, "The size of Hyperparameters.lengths", model.lengths.size(),
          text(dimensions) + ", one for each free dimension");
  for (const double length : model.lengths) require_within("A length scale", length, 1e-20, 1e20);
  require(model.noise_shape.size() == 0 || model.noise_shape.size() == quadratic_terms(dimensions),
          "The size of Hyperparameters.noise_shape", model.noise_shape.size(),
          "0 or " + text(quadratic_terms(dimensions)));
  for (const double term : model.noise_shape) require_within("A term of Hyperparameters.noise_shape", term, -20, 20);
}

}  // namespace certes::detail
