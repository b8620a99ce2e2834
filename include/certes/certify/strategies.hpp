// The strategies of `certify`. No number of runs can bound a worst case with no assumption, so each names its own.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <utility>
#include <vector>

namespace certes {
namespace detail {

/// One number for the whole box, or one for each of its dimensions.
struct PerDimension {
  PerDimension() = default;
  PerDimension(double value) : values{value} {}
  PerDimension(std::initializer_list<double> each) : values(each) {}
  PerDimension(std::vector<double> each) : values(std::move(each)) {}

  std::vector<double> values;
};

}  // namespace detail

/// Shows that a requirement holds on all but a share of the inputs. It assumes nothing, and its cost does not grow with
/// the dimension. But that share may hold a point of certain failure.
struct AllBut {
  double share = 0.01;
  double confidence = 0.99;
  std::uint64_t budget = 10'000'000;
};

/// Shows that a requirement holds at every point, if the probability or mean changes no faster than a constant. It
/// suits up to about four dimensions.
struct Lipschitz {
  /// Between any two points it changes by at most this times their Euclidean distance, in the box's units. Or one for
  /// each dimension, which bounds the slope along that coordinate.
  detail::PerDimension constant{};
  double confidence = 0.99;
  std::uint64_t budget = 10'000'000;
};

/// Shows that a requirement holds at every point, if normal noise is added to the point before anything depends on it.
/// Such noise limits the slope, so there is no constant to guess (as in Cohen, Rosenfeld and Kolter 2019).
struct NoisyStart {
  detail::PerDimension deviation{};
  double confidence = 0.99;
  std::uint64_t budget = 10'000'000;
  bool add_noise = false;  ///< adds that noise to each free coordinate, so the trial gets points outside the box too
};

}  // namespace certes
