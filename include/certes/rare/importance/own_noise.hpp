// Looks at the tail of a simulator's own noise, which importance sampling cannot steer.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <vector>

#include "certes/rare/importance/normal_space.hpp"

namespace certes::detail {

/// From runs at one point: roughly, the chance that the noise alone makes a run fail there. It is 0 unless some run
/// lies far beyond what normal or exponential noise gives, and then it follows a power law (Hill 1975).
inline double chance_by_noise_alone(const Samples& repeats) {
  constexpr std::size_t tail = 12;
  std::vector<double> all;
  for (const Sample& sample : repeats) {
    if (sample.result.robustness) all.push_back(*sample.result.robustness);
  }
  if (all.size() < 10 * tail) return 0;
  std::ranges::sort(all, std::greater());
  const double median = all[all.size() / 2];
  const double threshold = all[tail] - median;
  if (!(all[0] - median > 5.5 * (all[all.size() / 10] - median) && threshold > 0 && median < 0)) return 0;
  double sum = 0;
  for (std::size_t i = 0; i < tail; ++i) sum += std::log((all[i] - median) / threshold);
  const double index = 0.8 * tail / sum;  // so few give it roughly, and too high a one would hide the danger
  return tail / static_cast<double>(all.size()) * std::min(1.0, std::pow(threshold / -median, index));
}

}  // namespace certes::detail
