// Draws a diverse batch of points from a determinantal point process, for the paper's policies.
#pragma once

#include "certes/core/domains/point.hpp"
// After point.hpp, which silences a false warning in Eigen's core.
#include <Eigen/Jacobi>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "certes/random/rng.hpp"

namespace certes::detail {

/// A k-DPP gives each set of k items a probability in proportion to the determinant of their kernel (Kulesza and Taskar
/// 2011). This is the walk that drops a member at random and draws one in proportion to its variance given the rest.
/// Its stationary law is the k-DPP, which it nears in O(k log k) steps (Anari, Liu, Oveis Gharan, Vinzant and Vuong
/// 2021). For n items a step costs O(n k), where the spectral sampler would first spend O(n^3).
class DppWalk {
 public:
  /// The kernel is positive semi-definite, with a positive diagonal and at least `size` rows.
  DppWalk(Eigen::MatrixXd kernel, std::size_t size)
      : kernel_(std::move(kernel)), factor_(kernel_.rows(), static_cast<Eigen::Index>(size)) {
    kernel_.diagonal() *= 1 + ridge;
    variance_ = kernel_.diagonal();
  }

  std::vector<Eigen::Index> draw(Rng& rng) {
    while (std::ssize(members_) < factor_.cols()) add(rng);
    // After these steps, the chance that any member was never replaced is below 1e-6.
    const auto size = static_cast<double>(members_.size());
    for (auto steps = std::lround(size * (std::log(size) + 14)); steps > 0; --steps) {
      drop(rng.integer(0, members_.size() - 1));
      add(rng);
    }
    return members_;
  }

 private:
  static constexpr double ridge = 1e-6;  // keeps the determinants positive when the kernel's rank is below k

  void add(Rng& rng) {
    Eigen::VectorXd weights = variance_.cwiseMax(ridge / 2 * kernel_.diagonal());
    for (const Eigen::Index member : members_) weights[member] = 0;
    const auto item =
        static_cast<Eigen::Index>(rng.discrete({weights.data(), static_cast<std::size_t>(weights.size())}));
    const Eigen::Index last = std::ssize(members_);
    Eigen::VectorXd column = kernel_.col(item);
    for (Eigen::Index earlier = 0; earlier < last; ++earlier) column -= factor_(item, earlier) * factor_.col(earlier);
    factor_.col(last) = column / std::sqrt(weights[item]);
    variance_ -= factor_.col(last).cwiseAbs2();
    members_.push_back(item);
  }

  /// Givens rotations make the other members' rows triangular again, and leave this one's part in the last column.
  void drop(std::size_t place) {
    members_.erase(members_.begin() + static_cast<std::ptrdiff_t>(place));
    for (; place < members_.size(); ++place) {
      const auto column = static_cast<Eigen::Index>(place);
      Eigen::JacobiRotation<double> rotation;
      rotation.makeGivens(factor_(members_[place], column), factor_(members_[place], column + 1));
      factor_.applyOnTheRight(column, column + 1, rotation);
    }
    variance_ += factor_.col(std::ssize(members_)).cwiseAbs2();
  }

  Eigen::MatrixXd kernel_;
  Eigen::MatrixXd factor_;    // the columns of the kernel's Cholesky factor, pivoted on the members
  Eigen::VectorXd variance_;  // of each item, given the members
  std::vector<Eigen::Index> members_;
};

}  // namespace certes::detail
