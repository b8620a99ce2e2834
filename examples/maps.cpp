// Maps of where a requirement holds: from a lambda, from a model's parameters, and for the four case studies.
#include <certes/gp.hpp>
#include <cmath>
#include <cstddef>
#include <exception>
#include <functional>
#include <iostream>
#include <vector>

#include "models/operating_ranges.hpp"

namespace {

void braking() {
  // Metres to spare after an emergency stop, from a speed in m/s and the road's grip.
  const auto margin = [](const certes::Point& x, certes::Rng& rng) {
    return 60 - x[0] * rng.normal(1, 0.15) - x[0] * x[0] / (2 * 9.81 * x[1]);
  };
  const certes::Lattice lattice{{{10, 35, "speed"}, {0.3, 0.9, "grip"}}, {101, 61}};
  const auto map = certes::map_satisfaction(margin, lattice, certes::ActiveSampling{.budget = 200}, {.seed = 1});
  std::cout << map << "\n\n";

  const certes::Prediction wet = map.at(certes::Point{{19, 0.5}});
  std::cout << "At 19 m/s in the wet: " << wet.probability() << ", off by 0.05 with a chance of at most "
            << wet.chebyshev_bound(0.05) << "\n\n";

  const certes::ActiveSampling more{.budget = 100, .measurements = map.measurements()};
  std::cout << certes::map_satisfaction(margin, lattice, more, {.seed = 1}) << "\n\n";

  const auto crashes = [=](const certes::Point& x, certes::Rng& rng) { return margin(x, rng) < 0; };
  std::cout << certes::map_satisfaction(crashes, lattice, certes::ActiveSampling{.budget = 2000}) << "\n\n";
}

struct Damper {
  using State = double;
  double gain = 0;

  certes::Box parameter_set() const { return {{0.3, 2, "gain"}}; }
  Damper with(const certes::Point& parameters) const { return {parameters[0]}; }
  State start() const { return 4; }
  void transition(State& s, certes::Rng& rng) const { s = (1.2 - gain) * s + 0.2 * rng.normal(); }
};

/// Runs where the probability is nearest 0.9.
struct NearNinety {
  std::vector<std::size_t> choose(const certes::Candidates& candidates, std::size_t count, certes::Rng& rng) const {
    std::vector<double> weights;
    weights.reserve(candidates.predictions.size());
    for (const auto& at : candidates.predictions) weights.push_back(1 / (0.01 + std::abs(at.probability() - 0.9)));
    std::vector<std::size_t> chosen(count);
    for (std::size_t& index : chosen) index = rng.discrete(weights);
    return chosen;
  }
};

void settling() {
  const auto size = certes::signal([](double s) { return std::abs(s); });
  const auto settles = certes::trial(Damper{}, certes::robustness(certes::always({3, 4}, size < 1)));
  const certes::Lattice gains{Damper{}.parameter_set(), {341}};
  std::cout << certes::map_satisfaction(settles, gains, certes::ActiveSampling{.budget = 150, .policy = NearNinety{}})
            << "\n\n";
}

template <class Study>
void case_study(const char* name) {
  const certes::ActiveSampling paper{
      .policy = certes::VarianceReduction{}, .kernel = certes::Kernel::squared_exponential, .constant_noise = true};
  const std::function<double(const certes::Point&, certes::Rng&)> trial = Study{};  // one driver loop for all four
  std::cout << name << ", by default:\n" << certes::map_satisfaction(trial, Study::lattice()) << "\n\n";
  std::cout << name << ", as in the paper:\n" << certes::map_satisfaction(trial, Study::lattice(), paper) << "\n\n";
}

}  // namespace

int main() try {
  braking();
  settling();
  case_study<models::AdaptiveControl>("Adaptive control");
  case_study<models::FireSurveillance>("Fire surveillance");
  case_study<models::Autopilot>("Autopilot");
  case_study<models::Waves>("Waves");
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
