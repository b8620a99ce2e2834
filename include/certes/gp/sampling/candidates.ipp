// What the regression tells a policy about its candidates.
#pragma once

#include <utility>
#include <vector>

#include "certes/gp/regression/regression.hpp"
#include "certes/gp/sampling/candidates.hpp"

namespace certes {

CERTES_DEFINE Candidates::Candidates(std::vector<Point> offered, const Box& box, const detail::Regression& regression,
                                     std::uint64_t runs)
    : points(std::move(offered)),
      fractions_(detail::fraction_rows(points, box)),
      regression_(&regression),
      runs_(static_cast<double>(runs)) {
  predictions = regression.predict(fractions_);
}

CERTES_DEFINE Eigen::MatrixXd Candidates::prior_correlation(const std::vector<std::size_t>& indices) const {
  const Eigen::MatrixXd some = rows(indices);
  return detail::correlations(regression_->model(), some, some);
}

CERTES_DEFINE Eigen::MatrixXd Candidates::posterior_correlation(const std::vector<std::size_t>& indices) const {
  Eigen::MatrixXd result = regression_->covariance(rows(indices));
  Eigen::VectorXd scale(result.rows());
  for (Eigen::Index i = 0; const std::size_t index : indices) {
    scale[i++] = regression_->model().signal / predictions[index].uncertainty;
  }
  for (Eigen::Index j = 0; j < result.cols(); ++j) {
    result.col(j) = (result.col(j).cwiseProduct(scale) * scale[j]).cwiseMax(-1.0).cwiseMin(1.0);
    result(j, j) = 1;
  }
  return result;
}

CERTES_DEFINE double Candidates::certes_relative_noise(std::size_t index) const {
  const Prediction& at = predictions[index];
  if (regression_->model().yes_no) return detail::yes_no_variance(at, runs_) / (at.uncertainty * at.uncertainty);
  return (at.noise / at.uncertainty) * (at.noise / at.uncertainty);
}

CERTES_DEFINE Eigen::MatrixXd Candidates::rows(const std::vector<std::size_t>& indices) const {
  Eigen::MatrixXd some(std::ssize(indices), fractions_.cols());
  for (Eigen::Index i = 0; const std::size_t index : indices) {
    detail::require_within("The index of a candidate", index, 0, points.size() - 1);
    some.row(i++) = fractions_.row(static_cast<Eigen::Index>(index));
  }
  return some;
}

}  // namespace certes
