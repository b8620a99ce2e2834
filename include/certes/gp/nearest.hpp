// Distances in the unit cube, to points that stand one in each row of a matrix.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include "certes/core/domains/point.hpp"

namespace certes::detail {

inline std::vector<double> squared_distances(const Eigen::MatrixXd& points, const Eigen::MatrixXd& others,
                                             Eigen::Index row) {
  std::vector<double> squares(static_cast<std::size_t>(points.rows()));
  Eigen::Map<Eigen::ArrayXd> sums(squares.data(), points.rows());
  for (Eigen::Index axis = 0; axis < points.cols(); ++axis)
    sums += (points.col(axis).array() - others(row, axis)).square();
  return squares;
}

/// The indices of the `count` least distances, nearest first. Of equal ones the earlier wins.
inline std::vector<std::size_t> nearest(const std::vector<double>& distances, std::size_t count) {
  std::vector<std::size_t> order(distances.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  count = std::min(count, order.size());
  std::ranges::partial_sort(order, order.begin() + static_cast<std::ptrdiff_t>(count), {},
                            [&](std::size_t i) { return std::pair(distances[i], i); });
  order.resize(count);
  return order;
}

}  // namespace certes::detail
