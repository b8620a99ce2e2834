#pragma once

#include <certes/gp.hpp>
#include <certes/gp/regression/regression.hpp>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "support/catch.hpp"
#include "support/trials.hpp"

namespace gp_test {

using certes::ActiveSampling;
using certes::Hyperparameters;
using certes::Kernel;
using certes::Lattice;
using certes::Measurement;
using certes::Point;
using certes::Prediction;
using certes::Rng;
using certes::SatisfactionMap;
using certes::detail::Observations;
using certes::detail::Regression;
using support::MeasureAt;
using support::near;
using support::point;

inline Lattice square(std::int64_t side = 15) { return {{{0, 1}, {0, 1}}, {side, side}}; }

inline double slope(const Point& x) { return std::sin(3 * x[0]) - 1.5 * x[1]; }

inline MeasureAt noisy_slope(double noise = 0.1) {
  return [=](const Point& x, Rng& rng) { return slope(x) + noise * rng.normal(); };
}

inline std::vector<Measurement> measure(const MeasureAt& trial, std::size_t count, std::uint64_t seed = 1) {
  const certes::Box box = square().box();
  Rng rng(seed);
  std::vector<Measurement> measurements(count);
  for (Measurement& each : measurements) {
    each.point = box.draw(rng);
    each.value = *trial(each.point, rng);
  }
  return measurements;
}

inline Observations observe(const std::vector<Measurement>& measurements) {
  return certes::detail::observations_of(measurements, square().box());
}

inline SatisfactionMap run(const MeasureAt& trial, const Lattice& lattice, const ActiveSampling& sampling,
                           int threads = 1) {
  return certes::map_satisfaction(trial, lattice, sampling, {.seed = 1, .threads = threads});
}

inline SatisfactionMap fitted(const std::vector<Measurement>& measurements) {
  return run(noisy_slope(), square(), {.budget = 0, .measurements = measurements});
}

inline bool close(const Prediction& a, const Prediction& b, double relative = 1e-8) {
  return near(a.mean, b.mean, relative) && near(a.uncertainty, b.uncertainty, relative) &&
         near(a.noise, b.noise, relative);
}

}  // namespace gp_test
