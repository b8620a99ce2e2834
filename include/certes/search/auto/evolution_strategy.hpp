// A natural evolution strategy, by which `AutoSearch` climbs one hill. Plain loops stand for matrix products here,
// which would add seconds to the compile time.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "certes/core/domains/box.hpp"
#include "certes/random/rng.hpp"
#include "certes/search/candidate.hpp"

namespace certes::detail {

/// For each, how many it beats less how many beat it.
template <class Generation, class Score>
std::vector<double> utilities_by_rank(const Generation& generation, const Score& score) {
  std::vector<double> utilities;
  for (const auto& one : generation) {
    double& utility = utilities.emplace_back(0);
    for (const auto& other : generation)
      utility += (one.*score > other.*score ? 1 : 0) - (one.*score < other.*score ? 1 : 0);
  }
  return utilities;
}

/// For each free coordinate: this share of the step to the next whole number, or `otherwise` if that is more.
inline Point least_steps(const Box& box, double share, double otherwise) {
  Point steps(box.free_size());
  for (Eigen::Index i = 0; const Dimension& dimension : box.dimensions()) {
    if (dimension.lower == dimension.upper) continue;
    steps[i++] = std::max(otherwise, dimension.integer ? share / (dimension.upper - dimension.lower + 1) : 0);
  }
  return steps;
}

/// A normal distribution over the unit cube that moves uphill and takes the shape of the hill, by the natural gradient
/// (Glasmachers et al. 2010). It averages over a generation, so it sees slopes that noise hides from any one pair.
template <class Place>
class EvolutionStrategy {
  using Matrix = Eigen::Matrix<typename Place::Scalar, Eigen::Dynamic, Eigen::Dynamic>;

 public:
  /// `least` is the spread that each coordinate keeps, so that an integer one can still reach its neighbours.
  EvolutionStrategy(Place centre, const Place& spread, Place least)
      : centre_(std::move(centre)), settled_(centre_), least_(std::move(least)), size_(centre_.size()) {
    shape_.setZero(size_, size_);
    for (Eigen::Index i = 0; i < size_; ++i) shape_(i, i) = spread[i];
  }

  [[nodiscard]] Place centre() const { return inside(centre_); }

  /// An average of the recent centres, which has less of their noise.
  [[nodiscard]] Place settled() const { return inside(settled_); }

  /// Adds a generation to the pool, in mirrored pairs.
  void sample(Pool<Place>& pool, Eigen::Index pairs, Rng& rng) {
    draws_.resize(size_, 2 * pairs);
    for (Eigen::Index k = 0; k < 2 * pairs; ++k) {
      Place point = centre_;
      for (Eigen::Index j = 0; j < size_; ++j) {
        const double draw = draws_(j, k) = k % 2 == 0 ? rng.normal() : -draws_(j, k - 1);
        for (Eigen::Index i = 0; i < size_; ++i) point[i] += shape_(i, j) * draw;
      }
      pool.emplace_back(inside(std::move(point)));
    }
  }

  /// Takes a utility for each point of the generation. They sum to 0.
  void update(std::span<const double> utilities) {
    double mass = 0;
    for (const double utility : utilities) mass += std::abs(utility);
    if (!(mass > 0)) return;

    Place slope = Place::Zero(size_);
    Matrix bend = Matrix::Zero(size_, size_);
    double noise = 0;  // the variance of a slope that is all chance
    for (Eigen::Index k = 0; const double utility : utilities) {
      const double weight = utility / mass;
      noise += weight * weight;
      for (Eigen::Index j = 0; j < size_; ++j) {
        slope[j] += weight * draws_(j, k);
        for (Eigen::Index i = 0; i < size_; ++i) bend(i, j) += weight * draws_(j, k) * draws_(i, k);
      }
      ++k;
    }
    for (Eigen::Index j = 0; j < size_; ++j) {
      for (Eigen::Index i = 0; i < size_; ++i) {
        centre_[i] += 1.5 * shape_(i, j) * slope[j];
        bend(i, j) += slope[i] * slope[j];  // lengthens the steps along a steady slope
      }
    }
    reshape(bend, noise);
    confine();
  }

  /// For a hill that has moved: the centres so far no longer count for `settled`.
  void forget() { generations_ = 0; }

  /// For a generation that missed the hill altogether.
  void narrow() {
    for (double& entry : std::span(shape_.data(), static_cast<std::size_t>(shape_.size()))) entry *= 0.7;
  }

 private:
  static Place inside(Place point) {
    for (double& coordinate : point) coordinate = std::clamp(coordinate, 0.0, 1.0);
    return point;
  }

  /// The more numbers a part of the shape has, and the noisier they are, the more slowly it is learned.
  void reshape(Matrix& bend, double noise) {
    const auto size = static_cast<double>(size_);
    const auto rate = [&](double numbers) { return std::min(2.0, 0.15 / std::sqrt(noise * numbers)) / 2; };
    double overall = 0;
    for (Eigen::Index i = 0; i < size_; ++i) overall += bend(i, i) / size;
    const double along_axes = rate(2);
    const double across_axes = rate(size);
    const double in_all = rate(2 / size);
    Matrix next = shape_;
    for (Eigen::Index j = 0; j < size_; ++j) {
      for (Eigen::Index k = 0; k < size_; ++k) {
        const double factor =
            k == j ? std::expm1(along_axes * (bend(j, j) - overall) + in_all * overall) : across_axes * bend(k, j);
        for (Eigen::Index i = 0; i < size_; ++i) next(i, j) += shape_(i, k) * factor;
      }
    }
    shape_.swap(next);
  }

  /// The centre may lie a little outside the cube, so that most of a generation can sit on a face that is best.
  void confine() {
    ++generations_;
    for (Eigen::Index i = 0; i < size_; ++i) {
      double squares = 1e-300;
      for (Eigen::Index j = 0; j < size_; ++j) squares += shape_(i, j) * shape_(i, j);
      const double spread = std::clamp(std::sqrt(squares), least_[i], 0.5);
      for (Eigen::Index j = 0; j < size_; ++j) shape_(i, j) *= spread / std::sqrt(squares);
      centre_[i] = std::clamp(centre_[i], -spread, 1 + spread);
      settled_[i] += (centre_[i] - settled_[i]) * 5 / (generations_ + 4);
    }
  }

  Place centre_;
  Place settled_;
  Place least_;
  Eigen::Index size_;
  Matrix shape_;  // turns standard normal draws into steps
  Matrix draws_;  // a column for each point of the generation
  double generations_ = 0;
};

}  // namespace certes::detail
