// Sizes chunks by how long simulations have been taking. The dispatcher asks it before each one.
#pragma once

#include <algorithm>
#include <cstdint>

namespace certes::detail {

/// Chooses how many simulations to hand to a worker at once: enough to hide the cost of handing over, and one at a time
/// when they are slow. Timing affects only who runs what, never a result.
class ChunkSizer {
 public:
  ChunkSizer(std::uint64_t workers, std::uint64_t lanes, double target_seconds)
      : workers_(workers), lanes_(lanes), target_seconds_(target_seconds) {}

  void record(std::uint64_t simulations, double seconds) {
    simulations_ = memory * simulations_ + static_cast<double>(simulations);
    seconds_ = memory * seconds_ + seconds;
    const double by_time = target_seconds_ * simulations_ / std::max(seconds_, 1e-9);
    // A few fast simulations prove little, so a chunk is also small beside the number timed of late.
    size_ = static_cast<std::uint64_t>(std::clamp(std::min(by_time, simulations_ / 4), 1.0, largest));
  }

  /// The next chunk of a request that has `uncut` simulations left, when `outstanding` are to be done in all.
  [[nodiscard]] std::uint64_t next(std::uint64_t uncut, std::uint64_t outstanding) const {
    const std::uint64_t size = std::clamp<std::uint64_t>(outstanding / (2 * workers_), 1, size_);
    return std::min(uncut, (size + lanes_ - 1) / lanes_ * lanes_);
  }

 private:
  static constexpr double memory = 0.9;
  static constexpr double largest = 8192;

  std::uint64_t workers_;
  std::uint64_t lanes_;
  double target_seconds_;
  std::uint64_t size_ = 1;
  double simulations_ = 0;
  double seconds_ = 0;
};

}  // namespace certes::detail
