// Bets that a mean loss is below a level. If it is not, the wealth is a supermartingale, whatever the stakes are.
#pragma once

#include <algorithm>
#include <cmath>

#include "certes/certify/losses.hpp"

namespace certes::detail {

/// What earlier runs suggest of the losses at a point. It only sets the stakes.
struct Guess {
  double mean = 0;
  double weight = 1;  ///< in runs
  double noise = 1;   ///< the variance, as a share of that of yes or no with the same mean

  [[nodiscard]] Guess after(const Losses& losses) const {
    const double total = weight + losses.count;
    const double own = losses.mean() * (1 - losses.mean());
    const double trust = own > 0 ? losses.count / (losses.count + 8) : 0;
    return {(weight * mean + losses.sum) / total, total,
            trust > 0 ? std::lerp(noise, std::min(1.0, losses.variance() / own), trust) : noise};
  }

  /// With a little more loss, so that a few runs with none do not tempt it to stake all.
  [[nodiscard]] Guess wary() const { return {(weight * mean + 0.15) / (weight + 1), weight + 1, noise}; }

  [[nodiscard]] double error() const { return std::sqrt(noise * mean * (1 - mean) / weight); }

  /// The wealth is multiplied by 1 + stake · (level − loss). For yes or no this is Kelly's stake. It never risks all.
  [[nodiscard]] double stake(double level) const {
    if (!(mean < level)) return 0;
    const double gap = level - mean;
    const double spread = noise * level * (1 - level) + (1 - noise) * gap * gap;
    return std::min(gap / spread, 0.97 / (1 - level));
  }

  /// By how much a run should raise the logarithm of the wealth.
  [[nodiscard]] double growth(double level) const {
    const double bet = stake(level);
    if (bet == 0) return 0;
    const double high = std::lerp(mean, 1.0, std::sqrt(noise));  // two losses with this mean and variance
    const double low = std::lerp(mean, 0.0, std::sqrt(noise));
    return mean * std::log1p(bet * (level - high)) + (1 - mean) * std::log1p(bet * (level - low));
  }
};

}  // namespace certes::detail
