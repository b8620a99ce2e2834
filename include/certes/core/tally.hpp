// Running summaries of outcomes: counts for yes or no, and moments for numbers.
#pragma once

#include <algorithm>
#include <cstdint>

#include "certes/core/outcome.hpp"

namespace certes {
namespace detail {

/// Counts of yes-or-no outcomes.
struct Counts {
  std::uint64_t runs = 0;
  std::uint64_t yes = 0;
  std::uint64_t undecided = 0;

  void add(YesNo outcome) {
    ++runs;
    yes += static_cast<std::uint64_t>(outcome.yes());
    undecided += static_cast<std::uint64_t>(outcome.undecided());
  }

  [[nodiscard]] std::uint64_t no() const { return runs - yes - undecided; }
};

}  // namespace detail

/// The mean and spread of numeric outcomes. Sums are taken about the first value, so a large mean costs no precision.
class Moments {
 public:
  void add(const Number& outcome) {
    if (!outcome) {
      ++undecided_;
      return;
    }
    if (decided_++ == 0) origin_ = *outcome;
    const double offset = *outcome - origin_;
    sum_ += offset;
    squares_ += offset * offset;
    lowest_ = std::min(lowest_, *outcome);
  }

  /// Takes in all the outcomes of another tally.
  void merge(const Moments& other) {
    if (decided_ == 0) origin_ = other.origin_;
    const double shift = other.origin_ - origin_;
    const auto added = static_cast<double>(other.decided_);
    squares_ += other.squares_ + shift * (2 * other.sum_ + added * shift);
    sum_ += other.sum_ + added * shift;
    decided_ += other.decided_;
    undecided_ += other.undecided_;
    lowest_ = std::min(lowest_, other.lowest_);
  }

  /// The same tally with this added to every outcome.
  [[nodiscard]] Moments certes_shifted(double offset) const {
    Moments moved = *this;
    moved.origin_ += offset;
    moved.lowest_ += offset;
    return moved;
  }

  [[nodiscard]] std::uint64_t count() const { return decided_ + undecided_; }
  [[nodiscard]] std::uint64_t decided() const { return decided_; }
  [[nodiscard]] std::uint64_t undecided() const { return undecided_; }

  [[nodiscard]] double undecided_share() const {
    return undecided_ == 0 ? 0 : static_cast<double>(undecided_) / static_cast<double>(count());
  }

  /// The mean if every undecided run had given this value.
  [[nodiscard]] double mean_with(double substitute) const {
    if (decided_ == 0) return substitute;
    return undecided_ == 0 ? mean() : mean() + undecided_share() * (substitute - mean());
  }

  /// The rest describe the decided outcomes. With none, the mean and variance are 0 and the lowest is infinite.
  [[nodiscard]] double mean() const { return decided_ == 0 ? 0 : origin_ + sum_ / static_cast<double>(decided_); }
  [[nodiscard]] double lowest() const { return lowest_; }

  /// The unbiased sample variance.
  [[nodiscard]] double variance() const {
    if (decided_ < 2) return 0;
    const auto n = static_cast<double>(decided_);
    return std::max(0.0, squares_ - sum_ * (sum_ / n)) / (n - 1);
  }

 private:
  std::uint64_t decided_ = 0;
  std::uint64_t undecided_ = 0;
  double origin_ = 0;
  double sum_ = 0;
  double squares_ = 0;
  double lowest_ = detail::infinity;
};

}  // namespace certes
