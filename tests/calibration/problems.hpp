#pragma once

#include <algorithm>
#include <certes/certes.hpp>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numbers>
#include <optional>
#include <string>
#include <vector>

// Awkward problems whose answers are known exactly. Each is a number whose law depends on one input x, from 0 to 1.
namespace calibration {

inline double normal_below(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

/// One part of a mixture: `at` plus `width` times a draw of this shape.
struct Part {
  enum Shape : std::uint8_t { exact, normal, lognormal, pareto };

  double weight = 1;
  double at = 0;
  Shape shape = exact;
  double width = 1;      ///< above 0
  double parameter = 0;  ///< the lognormal's σ, or the Pareto's index

  [[nodiscard]] double draw(certes::Rng& rng) const {
    if (shape == exact) return at;
    if (shape == pareto) return at + width * std::pow(1 - rng.uniform(), -1 / parameter);
    return at + width * (shape == normal ? rng.normal() : std::exp(parameter * rng.normal()));
  }

  [[nodiscard]] double mean() const {
    if (shape == exact || shape == normal) return at;
    return at + width * (shape == pareto ? parameter / (parameter - 1) : std::exp(parameter * parameter / 2));
  }

  [[nodiscard]] double at_most(double value) const {
    if (shape == exact) return at <= value ? 1 : 0;
    const double draw = (value - at) / width;
    if (shape == normal) return normal_below(draw);
    if (shape == pareto) return draw <= 1 ? 0 : 1 - std::pow(draw, -parameter);
    return draw <= 0 ? 0 : normal_below(std::log(draw) / parameter);
  }
};

using Mixture = std::vector<Part>;

struct Problem {
  std::string name;
  std::function<Mixture(double)> law;
  double unit = 1;              ///< multiplies every outcome
  double undecided = 0;         ///< the chance that a run gives no outcome
  double undecided_if_low = 0;  ///< a further chance, for a run whose outcome is at most 0

  [[nodiscard]] certes::Number draw(double x, certes::Rng& rng) const {
    const Mixture parts = law(x);
    const Part* part = parts.data();
    for (double left = rng.uniform(); part != &parts.back() && (left -= part->weight) >= 0;) ++part;
    const double value = part->draw(rng);
    if (rng.uniform() < undecided + (value <= 0 ? undecided_if_low : 0)) return std::nullopt;
    return unit * value;
  }

  // The exact answers count every run, also those that end undecided.

  [[nodiscard]] double mean(double x) const {
    double sum = 0;
    for (const Part& part : law(x)) sum += part.weight * part.mean();
    return unit * sum;
  }

  [[nodiscard]] double at_most(double x, double value) const {
    double sum = 0;
    for (const Part& part : law(x)) sum += part.weight * part.at_most(value / unit);
    return std::min(sum, 1.0);
  }

  [[nodiscard]] double positive(double x) const { return 1 - at_most(x, 0); }

  [[nodiscard]] double quantile(double x, double level) const {
    double low = -1e15;
    double high = 1e15;
    for (int halving = 0; halving < 200; ++halving) {
      const double middle = (low + high) / 2;
      (at_most(x, unit * middle) >= level ? high : low) = middle;
    }
    return unit * high;
  }
};

inline std::vector<Problem> problems() {
  const auto slope = [](double x, double weight = 1) { return Part{weight, 1.5 - 2 * x, Part::normal, 0.3}; };
  const auto plain = [=](double x) { return Mixture{slope(x)}; };
  const auto tail = [](Part::Shape shape, double parameter) {
    return [=](double x) { return Mixture{{1, 1 - 2 * x, shape, 0.1, parameter}}; };
  };
  const auto rare = [=](double chance, double size) {
    return [=](double x) { return Mixture{{chance * (1 - x), size}, slope(x, 1 - chance * (1 - x))}; };
  };
  return {{"normal", plain},
          {"no noise", [](double x) { return Mixture{{1, 1.5 - 2 * x}}; }},
          {"lognormal, sigma 2", tail(Part::lognormal, 2)},
          {"Pareto, index 2.5", tail(Part::pareto, 2.5)},
          {"Pareto, index 1.5", tail(Part::pareto, 1.5)},
          {"rare loss", rare(0.004, -2000)},
          {"rare gain", rare(0.01, 100)},
          {"jump", [=](double x) { return x < 0.1 ? Mixture{{1, -1, Part::normal, 0.3}} : plain(x); }},
          {"intermittent fault", [=](double x) { return x < 0.3 ? Mixture{{0.15, -1}, slope(x, 0.85)} : plain(x); }},
          {"ties", [](double x) { return Mixture{{0.8 * (1 - x), 1}, {0.2, 0}, {0.8 * x, -1}}; }},
          {"0 or 1, seldom 1", [](double x) { return Mixture{{0.004 * (1 - x), 1}, {1 - 0.004 * (1 - x), 0}}; }},
          {"2% of runs fail", plain, 1, 0.02},
          {"low runs fail", plain, 1, 0, 0.3},
          {"scale 1e-165", plain, 1e-165},
          {"scale 1e90", plain, 1e90},
          {"offset 1e12", [](double x) { return Mixture{{1, 1e12 - 2 * x, Part::normal, 0.3}}; }}};
}

}  // namespace calibration
