// `RandomInputs`, which gives each input of a trial a distribution. `over(trial, inputs)` draws them for each run.
#pragma once

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

#include "certes/random/distributions.hpp"
#include "certes/random/rng.hpp"

namespace certes {

/// A distribution and an optional name: `{Normal{50, 4}, "load"}`. It also takes any of Boost.Math's distributions.
struct RandomInput {
  template <std::convertible_to<detail::Distribution> Law>
  RandomInput(const Law& law, std::string input_name = {}) : distribution(law), name(std::move(input_name)) {}

  detail::Distribution distribution;
  std::string name;
};

/// Independent random inputs, in the order of a point's coordinates.
class RandomInputs {
 public:
  RandomInputs(std::initializer_list<RandomInput> inputs) : inputs_(inputs) {}
  RandomInputs(std::vector<RandomInput> inputs) : inputs_(std::move(inputs)) {}

  /// Uniform in each dimension, or in its logarithm.
  RandomInputs(const Box& box) {
    for (const Dimension& dimension : box.dimensions()) inputs_.emplace_back(dimension, dimension.name);
  }

  [[nodiscard]] const std::vector<RandomInput>& inputs() const { return inputs_; }
  [[nodiscard]] Eigen::Index size() const { return std::ssize(inputs_); }

  [[nodiscard]] Point draw(Rng& rng) const {
    Point point(size());
    certes_draw(rng, point);
    return point;
  }

  /// Fills the last coordinates of a point. Each takes one word, and rises with it.
  void certes_draw(Rng& rng, Point& point) const {
    for (Eigen::Index i = point.size() - size(); const RandomInput& input : inputs_) {
      point[i++] = input.distribution.quantile(rng.uniform() + 0x1p-53, detail::Tail::lower);
    }
  }

 private:
  std::vector<RandomInput> inputs_;
};

namespace detail {

/// Such as "load = normal(50, 4); uniform(0, 1)". Journals store it.
inline std::string description_of(const RandomInputs& inputs) {
  std::string all;
  for (const RandomInput& input : inputs.inputs()) {
    all.append(all.empty() ? "" : "; ").append(input.name).append(input.name.empty() ? "" : " = ");
    all += input.distribution.description();
  }
  return all;
}

/// The inputs of a trial whose draws a strategy makes itself: its point is the leading coordinates, and then the draws.
struct OpenInputs {
  Point leading;
  RandomInputs random;
};

template <class Source>
struct Opened {
  Source trial;
  OpenInputs inputs;
};

}  // namespace detail
}  // namespace certes
