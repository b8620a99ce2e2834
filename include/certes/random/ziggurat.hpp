// Normal variates by the ziggurat method (Marsaglia and Tsang 2000). The layer comes from the low bits of the word and
// the abscissa from the high ones, so the two are independent (Doornik 2005).
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "certes/random/variates.hpp"
#include "certes/random/ziggurat_widths.hpp"

namespace certes::detail {

/// Layers of equal area under exp(-x²/2). Layer i is `width[i]` wide and spans `height[i]` to `height[i + 1]`.
struct Ziggurat {
  static constexpr std::size_t layers = 1024;
  static constexpr double tail_start = ziggurat_widths[1];  // makes the top layer end at height 1

  std::array<double, layers + 1> width = ziggurat_widths;
  std::array<double, layers + 1> height{0, 0x1.2ce74ae9493fcp-12};  // the curve at the start of the tail

  constexpr Ziggurat() noexcept {
    const double area = width[0] * height[1];
    for (std::size_t i = 2; i < layers; ++i) height[i] = height[i - 1] + area / width[i - 1];
    height[layers] = 1;
  }
};

inline constexpr Ziggurat ziggurat;

/// The whole method, for the 0.4% of words that do not fall under the next layer.
CERTES_NO_INLINE inline double normal_beyond_core(std::uint64_t word) noexcept {
  for (SpareWords spare{word};; word = spare.next()) {
    const std::size_t layer = word % Ziggurat::layers;
    const double x = signed_unit_from(word) * ziggurat.width[layer];
    if (std::abs(x) < ziggurat.width[layer + 1]) return x;
    while (layer == 0) {
      const double excess = -std::log(spare.positive_unit()) / Ziggurat::tail_start;
      if (-2 * std::log(spare.positive_unit()) > excess * excess)
        return std::copysign(Ziggurat::tail_start + excess, x);
    }
    const double rise = ziggurat.height[layer + 1] - ziggurat.height[layer];
    const double drawn = spare.positive_unit() * rise;
    // The curve is height · (exp(d) - 1) above the layer's floor. For d < 1, d and d + d² bracket that factor.
    const double d = (ziggurat.width[layer] - x) * (ziggurat.width[layer] + x) / 2;
    if (drawn < ziggurat.height[layer] * d) return x;
    if (drawn < ziggurat.height[layer] * (d + d * d) && drawn < ziggurat.height[layer] * std::expm1(d)) return x;
  }
}

CERTES_INLINE double normal_from(std::uint64_t word) {
  const std::size_t layer = word % Ziggurat::layers;
  const double x = signed_unit_from(word) * ziggurat.width[layer];
  if (std::abs(x) < ziggurat.width[layer + 1]) [[likely]] {
    return x;
  }
  return normal_beyond_core(word);
}

CERTES_INLINE void require_deviation(double deviation) {
  require(deviation >= 0, "The standard deviation of a normal draw", deviation, "at least 0");
}

}  // namespace certes::detail
