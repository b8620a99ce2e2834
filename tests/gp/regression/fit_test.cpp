#include <certes/gp.hpp>
#include <certes/gp/regression/fit.hpp>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "support/catch.hpp"
#include "support/maps.hpp"
#include "support/tolerance.hpp"
#include "support/trials.hpp"

namespace gp_test {

TEST_CASE("gp: a fit reaches the top of the likelihood and a fresh start frees a stuck one") {
  const Observations data = observe(measure(noisy_slope(), 100));
  certes::detail::Fitter fitter(Kernel::squared_exponential, true);
  // Close points that disagree lead it to the shortest lengths, from which no gradient leads back.
  std::vector<Measurement> jagged = measure([](const Point& /*x*/, Rng& rng) { return rng.normal(); }, 30);
  for (std::size_t i = 0; i < 30; ++i) {
    jagged[i].point *= 0.1;
    jagged.push_back(jagged[i]);
  }
  const Hyperparameters stuck = fitter.fit(observe(jagged));
  const Hyperparameters model = fitter.fit(data);
  CHECK(std::abs(std::log(model.noise / 0.1)) < support::deviations / std::sqrt(2 * 90));
  const double top = Regression(model, data).log_likelihood();
  for (Eigen::Index i = 0; i < 8; ++i) {
    Eigen::VectorXd coordinates = certes::detail::coordinates_of(model);
    coordinates[i / 2] += i % 2 == 0 ? 0.2 : -0.2;
    CHECK(Regression(certes::detail::moved_to(model, coordinates), data).log_likelihood() < top);
  }
  CHECK(certes::detail::LikelihoodClimb(stuck, data).evidence() < top - 10);
}

TEST_CASE("gp: the default finds noise that varies and the kernel that suits") {
  const auto fanning = [](const Point& x, Rng& rng) { return slope(x) + 0.1 * std::exp(2 * x[0] - 1) * rng.normal(); };
  const SatisfactionMap map = fitted(measure(fanning, 150));
  // The logarithm of this ratio is 1.6. Its estimate has a deviation near 0.15, and the prior takes 0.2 off it.
  CHECK(std::abs(std::log(map.at(point({0.9, 0.5})).noise / map.at(point({0.1, 0.5})).noise) - 1.4) < 0.75);
  const Hyperparameters smooth = fitted(measure(noisy_slope(0.001), 100)).hyperparameters();
  CHECK(smooth.kernel == Kernel::squared_exponential);
  CHECK(smooth.noise_shape.size() == 0);
  const auto kinked = [](const Point& x, Rng& /*rng*/) { return std::abs(x[0] - x[1]) - 0.2; };
  CHECK(fitted(measure(kinked, 100)).hyperparameters().kernel == Kernel::matern52);
}

TEST_CASE("gp: units do not matter") {
  const std::vector<Measurement> plain = measure(noisy_slope(), 60);
  const auto stretched = [](const Point& x) { return point({5430 + 3000 * x[0], 4, 0.1 + 0.01 * x[1]}); };
  const double unit = GENERATE(1e-100, 1e100);
  std::vector<Measurement> scaled = plain;
  for (Measurement& each : scaled) each = {stretched(each.point), unit * each.value};
  const Lattice lattice{{{5430, 8430}, {4, 4}, {0.1, 0.11}}, {5, 1, 5}};
  const Prediction at =
      run(noisy_slope(), lattice, {.budget = 0, .measurements = scaled}).at(stretched(point({0.2, 0.3})));
  CHECK(close({at.mean / unit, at.uncertainty / unit, at.noise / unit}, fitted(plain).at(point({0.2, 0.3})), 1e-6));
}

TEST_CASE("gp: the check warns of noise that is not normal and of rare failures and of too few runs") {
  const auto two_modes = [](const Point& /*x*/, Rng& rng) { return rng.normal(rng.bernoulli(0.7) ? 1 : -1, 0.1); };
  CHECK_CONTAINS(support::printed(fitted(measure(two_modes, 120))), "errors are not normal");
  std::vector<Measurement> calm = measure([](const Point& /*x*/, Rng& rng) { return rng.normal(1, 0.1); }, 120);
  CHECK_CONTAINS(support::printed(fitted(calm)), "No run failed");
  calm[7].value = -0.2;
  const certes::FitCheck surprised = fitted(calm).fit_check();
  CHECK((surprised.surprises == 1 && !surprised.passed()));
  CHECK(!certes::FitCheck{.too_few = false, .surprises = 1}.passed());
  CHECK_CONTAINS(support::printed(fitted(measure(noisy_slope(), 19))), "too few");

  CHECK(run(noisy_slope(0), square(), {.budget = 120}).fit_check().passed());  // it repeats runs that have no noise

  double alarms = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const SatisfactionMap map(square(), measure(noisy_slope(), 60, seed), {.lengths = point({0.6, 1.5}), .noise = 0.1});
    alarms += map.fit_check().passed() ? 0 : 1;
  }
  CHECK(alarms <= support::most_events(40, 0.02));
}

}  // namespace gp_test
