#include <vector>

#include "support/maps.hpp"

namespace gp_test {

double plane(const Point& x) { return 3 - 2 * x[0] - 2 * x[1]; }

MeasureAt with_fault(double chance) {
  return [=](const Point& x, Rng& rng) {
    return x[0] < 0.3 && x[1] < 0.5 && rng.bernoulli(chance) ? -1 : plane(x) + 0.2 * rng.normal();
  };
}

TEST_CASE("gp: a map finds a fault where it looks safe and is never sure of a point at which a run failed") {
  for (const double chance : {1.0, 0.3}) {
    CAPTURE(chance);
    const SatisfactionMap map = run(with_fault(chance), square(21), {.budget = 250, .batch = 25});
    CHECK(map.probability(point({0.15, 0.25})) < 0.99);
    for (const Measurement& each : map.measurements()) CHECK((each.value > 0 || map.probability(each.point) < 0.99));
  }
}

TEST_CASE("gp: one failure amid clear passes is a surprise however the fit explains it") {
  std::vector<Measurement> measurements = measure(with_fault(0), 150);
  CHECK(fitted(measurements).fit_check().passed());
  measurements.push_back({point({0.05, 0.05}), -1});
  const SatisfactionMap map = fitted(measurements);
  CHECK((map.fit_check().surprises == 1 && map.probability(point({0.07, 0.07})) < 0.99));
  CHECK_CONTAINS(support::printed(map), "map that part of the box alone");
}

TEST_CASE("gp: refuting narrows the gaps in the area called safe and a smooth map says how large they are") {
  const SatisfactionMap map = run(with_fault(0), square(21), {.budget = 150, .batch = 25});
  const SatisfactionMap trusting = run(with_fault(0), square(21), {.budget = 150, .batch = 25, .refute = 0});
  CHECK((map.fit_check().passed() && map.largest_gap() < trusting.largest_gap() / 2));
  CHECK_CONTAINS(support::printed(map), "could have missed a round region");
  CHECK_REFUSED("ActiveSampling.refute is 2", run(with_fault(0), square(), {.refute = 2}));

  // On 11 points with a run at each end, the largest ball with no run holds the 9 between them.
  const SatisfactionMap ends({{{0, 1}}, {11}}, {{point({0}), 1}, {point({1}), 1}},
                             {.lengths = point({10}), .noise = 0.01});
  CHECK((ends.largest_gap() == 9.0 / 11 && ends.largest_gap(3) == 1));
}

TEST_CASE("gp: a map goes on past undecided runs and is unsure where they were") {
  const MeasureAt crashing = [](const Point& x, Rng& rng) {
    return x[0] < 0.25 && x[1] < 0.25 ? certes::Number() : plane(x) + 0.2 * rng.normal();
  };
  const SatisfactionMap map = run(crashing, square(), {.budget = 100, .batch = 25});
  CHECK((map.complete && map.measurements().size() + map.undecided().size() == 100 && map.undecided().size() < 20));
  REQUIRE(!map.undecided().empty());
  for (const Point& where : map.undecided()) CHECK(map.probability(where) < 0.9);
  CHECK(map.probability(point({0.5, 0.4})) > 0.99);
  CHECK_CONTAINS(support::printed(map), "gave no margin");
}

TEST_CASE("gp: a small budget needs no other option") {
  CHECK(run(noisy_slope(), square(), {.budget = 30}).simulations == 30);
}

}  // namespace gp_test
