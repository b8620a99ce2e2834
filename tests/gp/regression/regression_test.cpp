#include <algorithm>
#include <array>
#include <boost/math/special_functions/owens_t.hpp>
#include <certes/gp.hpp>
#include <certes/gp/regression/fit.hpp>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

#include "support/catch.hpp"
#include "support/maps.hpp"

namespace gp_test {

TEST_CASE("gp: the posterior and its likelihood and the paper's equations match scikit-learn") {
  const Eigen::MatrixXd train{{0.75, 2.38},  {1.65, -1.65},  {-1.2, 2.24},   {-2.97, 1.93},
                              {1.78, -0.19}, {-1.18, -1.33}, {-1.47, -0.33}, {0.03, 0.32},
                              {2.97, 1.76},  {0.73, 2.93},   {-1.71, -2.04}, {0.68, -2.74}};
  const Regression regression(
      {.signal = 0.8, .lengths = point({1.6, 2.7}), .noise = 0.15},
      {train, point({0.611, 0.044, 0.123, -0.433, 0.292, 0.328, 0.173, 0.655, -0.484, 0.378, 0.096, -0.126})});
  CHECK(near(regression.log_likelihood(), -4.22972718793537, 1e-8));
  const Eigen::VectorXd gradient = certes::detail::LikelihoodSlope(regression).gradient;
  const Point expected = point({-6.483078041018272, 2.7640614585283356, 2.945716628966457, -2.143983546692929});
  for (Eigen::Index i = 0; i < 4; ++i) CHECK(near(gradient[i], expected[i], 1e-8));

  // The mean, its variance, eqs. 5, 7 and 9, the exact variance, and its exact fall after one more run.
  const std::array<std::array<double, 7>, 6> rows{{
      {0.53530194108, 0.011252260837, 0.99821423303, 2.3438578094e-07, 7.8139060261e-08, 4.2686693956e-05,
       5.8274890314e-06},
      {0.62422515748, 0.019523645239, 0.99883679127, 4.1595578412e-09, 1.9324770895e-09, 5.3041875076e-05,
       8.7358206506e-06},
      {0.064054868034, 0.032170461259, 0.60793955954, 0.18962621903, 0.11158425944, 0.094436233356, 0.052768937597},
      {-0.12097825893, 0.034294955377, 0.30585430504, 0.12658118467, 0.076434536326, 0.084515178423, 0.047711915552},
      {-0.11917360899, 0.032202071634, 0.30518691621, 0.12116801979, 0.071329314164, 0.081834829286, 0.04509202404},
      {-1.3502014218e-06, 0.63999999999, 0.49999933822, 4.5270739364, 4.3733242555, 0.20840220521, 0.19151075216},
  }};
  const Eigen::MatrixXd test{{0.75, 2.38}, {0, 0}, {2.2, -0.5}, {-2, 1}, {1.5, -2.5}, {9, -8}};
  for (std::size_t i = 0; const Prediction& at : regression.predict(test)) {
    const double spread = std::hypot(at.uncertainty, at.noise);
    const std::array found{at.mean,
                           at.uncertainty * at.uncertainty,
                           at.probability(),
                           at.linearised_variance(),
                           std::exp(certes::detail::log_variance_reduction(at)),
                           at.variance(),
                           certes::detail::event_covariance(at.mean / spread, std::pow(at.uncertainty / spread, 4))};
    for (std::size_t j = 0; j < found.size(); ++j) {
      CAPTURE(i, j, found[j]);
      CHECK(near(found[j], rows[i][j], 1e-8));
    }
    ++i;
  }
}

TEST_CASE("gp: the exact variance matches Owen's T and gives the Chebyshev bound") {
  for (const double h : {0.0, -0.7, 2.0, 5.0, -8.0}) {
    for (const double rho : {0.6, 0.9, 0.999999}) {
      const double tail = std::erfc(std::abs(h) / std::numbers::sqrt2) / 2;
      const double expected = tail * (1 - tail) - 2 * boost::math::owens_t(h, std::sqrt((1 - rho) / (1 + rho)));
      const Prediction at{h, std::sqrt(rho), std::sqrt(1 - rho)};
      CAPTURE(h, rho);
      CHECK(near(at.variance(), expected, 1e-6));
      CHECK(near(at.chebyshev_bound(0.3), std::min(1.0, expected / 0.09), 1e-6));
    }
  }
  const Prediction sure{0.5, 1e-7, 1};  // here that difference has no digits left, and eq. 7 is right
  CHECK(near(sure.variance(), sure.linearised_variance(), 1e-10));
  CHECK_REFUSED("The error is 0", sure.chebyshev_bound(0));
}

TEST_CASE("gp: Matern's kernel has its closed form") {
  const Regression regression({Kernel::matern52, 1, point({0.5, 2}), 1}, observe({{point({0, 0}), 2}}));
  const double r = std::sqrt(5 * (0.6 * 0.6 + 0.4 * 0.4));
  CHECK(near(regression.predict(Eigen::MatrixXd{{0.3, 0.8}})[0].mean, (1 + r + r * r / 3) * std::exp(-r), 1e-12));
}

TEST_CASE("gp: gradients match finite differences and updates and leaving one out match a fresh regression") {
  const Hyperparameters model{GENERATE(Kernel::squared_exponential, Kernel::matern52), 1.3, point({0.3, 0.6}), 0.2,
                              point({0.3, -0.2, 0.1, 0.4, -0.3})};
  const std::vector<Measurement> all = measure(noisy_slope(), 110);  // over two panels
  const Regression whole(model, observe(all));

  const Eigen::VectorXd gradient = certes::detail::LikelihoodSlope(whole).gradient;
  for (Eigen::Index i = 0; i < gradient.size(); ++i) {
    const auto moved = [&](double step) {
      Eigen::VectorXd coordinates = certes::detail::coordinates_of(model);
      coordinates[i] += step;
      return Regression(certes::detail::moved_to(model, coordinates), whole.data()).log_likelihood();
    };
    CHECK(std::abs(gradient[i] - (moved(1e-5) - moved(-1e-5)) / 2e-5) < 1e-6);
  }

  Regression grown(model, observe({}));
  for (const int count : {1, 2, 12, 12, 109}) grown.update(observe({all.begin(), all.begin() + count}));
  const Eigen::MatrixXd last = whole.data().points.bottomRows(1);
  CHECK(close(grown.predict(last)[0], whole.leave_one_out().back()));
  grown.update(whole.data());
  CHECK(close(grown.predict(last)[0], whole.predict(last)[0]));
  CHECK(near(grown.log_likelihood(), whole.log_likelihood(), 1e-10));
}

TEST_CASE("gp: two runs at one point average by a fit and by an update") {
  const Hyperparameters model{.lengths = point({1, 1}), .noise = std::sqrt(0.1)};
  const Observations both = observe({{point({0, 0}), 0}, {point({0, 0}), 1}});
  Regression updated(model, observe({{point({0, 0}), 0}}));
  updated.update(both);
  for (const Regression& regression : {updated, Regression(model, both)}) {
    CHECK(close(regression.predict(both.points)[0], {1 / 2.1, std::sqrt(0.1 / 2.1), model.noise}));
  }
}

TEST_CASE("gp: a singular covariance is repaired and sampling goes on from degenerate data") {
  std::vector<Measurement> crowd(50);
  for (double i = 0; Measurement & each : crowd) each = {point({0.5 + 1e-9 * i++, 0.5}), 0.25};
  const auto sane = [](const SatisfactionMap& map) {
    return std::ranges::all_of(map.over_lattice(1), [&](const Prediction& at) {
      return std::isfinite(at.mean) && at.uncertainty >= 0 && at.uncertainty <= map.hyperparameters().signal &&
             at.variance() >= 0 && at.variance() <= 0.25 + 1e-12;
    });
  };
  for (const double noise : {1e-6, 1e-12}) {
    const SatisfactionMap map(square(), crowd, {.lengths = point({1, 1}), .noise = noise});
    CHECK(sane(map));
    CHECK(near(map.at(crowd[0].point).mean, 0.25, 1e-4));
  }
  const auto constant = [](double value) { return [=](const Point& /*x*/, Rng& /*rng*/) { return value; }; };
  const MeasureAt abyss = [](const Point& x, Rng& /*rng*/) { return x[0] > 0.9 ? -1e140 : 1e-300; };
  for (const MeasureAt& trial : {MeasureAt(constant(3)), MeasureAt(constant(0)), noisy_slope(0), abyss}) {
    for (const ActiveSampling& sampling : {ActiveSampling{.budget = 21, .initial = 1},
                                           {.budget = 21, .initial = 1, .policy = certes::VarianceReduction{}},
                                           {.budget = 10, .measurements = crowd}}) {
      const SatisfactionMap map = run(trial, square(9), sampling);
      CHECK(map.simulations == sampling.budget);
      CHECK(sane(map));
    }
  }
}

}  // namespace gp_test
