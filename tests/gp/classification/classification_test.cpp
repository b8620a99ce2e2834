#include <certes/gp/classification/classification.hpp>
#include <certes/gp/classification/count_check.hpp>
#include <tuple>

#include "support/maps.hpp"
#include "support/tolerance.hpp"

namespace gp_test {

using certes::detail::normal_below;
using support::EventAt;

inline SatisfactionMap run_yes_no(const EventAt& trial, const Lattice& lattice, const ActiveSampling& sampling,
                                  std::uint64_t seed = 1) {
  return certes::map_satisfaction(trial, lattice, sampling, {.seed = seed, .threads = 1});
}

inline double chance_of_yes(const Point& x) { return normal_below(slope(x) / 0.2); }
inline EventAt coin_of(double (*chance)(const Point&)) {
  return [=](const Point& x, Rng& rng) { return rng.bernoulli(chance(x)); };
}

TEST_CASE("classification: the moments of a posterior are those of a fine sum") {
  for (const auto& [mean, variance, yes, no] : {std::tuple{0.0, 1.0, 1.0, 0.0},
                                                {3, 100, 0, 40},
                                                {15, 100, 200, 0},
                                                {-8, 0.5, 3, 1},
                                                {0.3, 4, 9000, 1000},
                                                {40, 9, 0, 2}}) {
    CAPTURE(mean, variance, yes, no);
    Eigen::ArrayXd f = Eigen::ArrayXd::LinSpaced(40'001, -70, 90);
    Eigen::ArrayXd weight = f.unaryExpr([&](double x) {
      return yes * std::log(std::max(1e-300, normal_below(x))) + no * std::log(std::max(1e-300, normal_below(-x)));
    }) - (f - mean).square() / (2 * variance);
    weight = (weight - weight.maxCoeff()).exp();
    const double centre = (weight * f).sum() / weight.sum();
    const double spread = (weight * (f - centre).square()).sum() / weight.sum();
    const auto found = certes::detail::ProbitPosterior({mean, variance}, yes, no).moments();
    CHECK(std::abs(found.mean - centre) < 0.01 * std::sqrt(spread));
    CHECK(near(found.variance, spread, 0.02));
  }
}

TEST_CASE("classification: with two points, the map has the probabilities of the exact posterior") {
  const Hyperparameters model{Kernel::squared_exponential, 2, Eigen::VectorXd::Constant(1, 0.8), 1, {}, true};
  const SatisfactionMap map({{{0, 1}}, {2}}, {{point({0}), 0.2, 5}, {point({1}), 1, 6}}, model);
  const double rho = std::exp(-0.5 / 0.64);
  Eigen::Array3d sums(0, 0, 0);
  for (int i = -120; i <= 120; ++i) {
    for (int j = -120; j <= 120; ++j) {
      const double first = normal_below(2 * 0.05 * i);
      const double second = normal_below(2 * 0.05 * (rho * i + std::sqrt(1 - rho * rho) * j));
      sums += std::exp(-0.00125 * (i * i + j * j)) * first * std::pow(1 - first, 4) * std::pow(second, 6) *
              Eigen::Array3d(1, first, second);
    }
  }
  CHECK(std::abs(map.probability(point({0})) - sums[1] / sums[0]) < 0.005);
  CHECK(std::abs(map.probability(point({1})) - sums[2] / sums[0]) < 0.015);
}

TEST_CASE("classification: the chance of a count bounds the binomial tail, and is exact for one run") {
  CHECK(near(certes::detail::chance_of_so_many({-2, 1.5}, 1, 1), Prediction{-2, 1.5}.probability(), 1e-6));
  const double tail = boost::math::ibeta(6.0, 45.0, normal_below(-2));
  const double bound = certes::detail::chance_of_so_many({-2, 1e-9}, 6.0 / 50, 50);
  CHECK((bound >= tail && bound < 10 * tail));
}

TEST_CASE("maps: yes or no is mapped to within its stated variance, from pooled runs") {
  const SatisfactionMap map = run_yes_no(coin_of(chance_of_yes), square(), {.budget = 3000});
  std::uint64_t runs = 0;
  for (const Measurement& each : map.measurements()) runs += each.runs;
  CHECK((runs == 3000 && map.simulations == 3000 && map.measurements().size() <= 225));
  CHECK(map.fit_check().passed());
  double error = 0;
  for (std::int64_t i = 0; const Prediction& at : map.over_lattice(1)) {
    const double off = std::abs(at.probability() - chance_of_yes(square()[i++]));
    CHECK(off <= support::deviations * std::sqrt(at.variance()) + 0.01);
    error += off / 225;
  }
  CHECK(error < 0.025);
  CHECK_CONTAINS(support::printed(map), "A map of the probability of yes");

  const SatisfactionMap more =
      run_yes_no(coin_of(chance_of_yes), square(), {.budget = 100, .measurements = map.measurements()});
  runs = 0;
  for (const Measurement& each : more.measurements()) runs += each.runs;
  CHECK((runs == 3100 && more.simulations == 100));
}

TEST_CASE("maps: a fault amid the safe answer is found or warned of, whichever answer that is") {
  const auto fails = [](const Point& x) { return x[0] < 0.15 ? 0.15 : normal_below((x[0] - 0.8) / 0.03); };
  const bool yes_fails = GENERATE(true, false);
  const EventAt trial = [=](const Point& x, Rng& rng) { return rng.bernoulli(fails(x)) == yes_fails; };
  const SatisfactionMap map = run_yes_no(trial, {{{0, 1}}, {101}}, {.budget = 2000});
  const double at_fault = map.probability(point({0.07}));
  CHECK(((yes_fails ? at_fault : 1 - at_fault) > 0.01 || !map.fit_check().passed()));
  CHECK(map.largest_gap(44) < 0.3);
}

TEST_CASE("maps: runs that the model cannot explain are a surprise, and are not called safe") {
  std::vector<Measurement> runs;
  for (int i = 0; i <= 20; ++i) runs.push_back({point({i / 20.0}), i == 10 ? 0.1 : 0, i == 10 ? 40U : 4000U});
  const SatisfactionMap map({{{0, 1}}, {21}}, runs, {Kernel::matern52, 3, Eigen::VectorXd::Ones(1), 1, {}, true});
  CHECK((map.fit_check().surprises == 1 && map.probability(point({0.5})) > 0.01));
  CHECK_CONTAINS(support::printed(map), "WARNING: the model fits badly");
}

TEST_CASE("maps: rare answers that are too many only when counted together are a surprise") {
  const auto surprises = [](int every) {
    const Observations shares{
        Eigen::VectorXd::LinSpaced(200, 0, 1),
        Eigen::VectorXd::NullaryExpr(200, [=](Eigen::Index i) { return i % every == 0 ? 0.2 : 0.0; }),
        Eigen::ArrayXd::Constant(200, 5)};
    return certes::detail::too_often_in_all(std::vector<Prediction>(200, {-2.576, 1e-9}), shares, 1,
                                            0.01);  // 5 are expected
  };
  CHECK((surprises(10) && !surprises(25)));
}

TEST_CASE("maps: measurements must be of the trial's kind") {
  CHECK_REFUSED("0, 1 or the share",
                run_yes_no(support::flat(0.5), square(), {.measurements = {{point({0, 0}), 0.3}}}));
  CHECK_REFUSED("since the trial gives a number", fitted({{point({0, 0}), 0.3, 10}}));
  const auto [where, value] = Measurement{point({1, 2}), 0.5, 4};
  CHECK((where[1] == 2 && value == 0.5));
}

}  // namespace gp_test
