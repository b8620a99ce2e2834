// Sums the clones of one replication that reached the event.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace certes::detail {

/// Arrivals come in groups, within which all weigh the same.
class Arrivals {
 public:
  void reset(std::size_t founders) {
    descendants_.assign(founders, 0);
    weight_ = unit_ = count_ = heaviest_ = 0;
  }

  /// Each arrival stands for one place of a population with this weight. Returns whether no group has weighed more.
  bool add(const std::vector<std::uint32_t>& founders, double population_weight) {
    const double weight =
        population_weight * (static_cast<double>(founders.size()) / static_cast<double>(descendants_.size()));
    if (weight == 0) return false;
    if (unit_ == 0) unit_ = population_weight;
    for (const std::uint32_t founder : founders) {
      descendants_[founder] += population_weight / unit_;
      count_ += population_weight / unit_;
    }
    weight_ += weight;
    if (weight <= heaviest_) return false;
    heaviest_ = weight;
    return true;
  }

  [[nodiscard]] double weight() const { return weight_; }

  /// The chance that two arrivals, drawn by weight, come from the same first run.
  [[nodiscard]] double kinship() const {
    double chance = 0;
    for (const double each : descendants_) chance += each > 0 ? each * each / (count_ * count_) : 0;
    return chance;
  }

 private:
  std::vector<double> descendants_;  // of each first run, in units whose squares do not underflow
  double unit_ = 0;
  double count_ = 0;
  double weight_ = 0;
  double heaviest_ = 0;
};

}  // namespace certes::detail
