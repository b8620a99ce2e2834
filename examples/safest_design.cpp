// Tunes the cruise control of the third car in a lane for its worst start, and for the average one, and certifies the
// first design.
#include <algorithm>
#include <certes/certes.hpp>
#include <exception>
#include <iostream>

#include "models/single_lane.hpp"

namespace {

/// The point is the four cars' starts, and then the headway that the third car wants, and its gain.
bool third_car_collides(const certes::Point& x, certes::Rng& rng) {
  const models::SingleLane<> lane;
  auto cars = lane.start(x);
  for (int step = 0; step < models::SingleLane<>::horizon; ++step) {
    const double third = cars[2] + std::clamp(4 + x[5] * (cars[1] - cars[2] - x[4]), 3.0, 5.0) + 0.1 * rng.normal();
    lane.transition(cars, rng);
    cars[2] = third;
    if (cars[1] - cars[2] < 1 || cars[2] - cars[3] < 1) return true;
  }
  return false;
}

}  // namespace

int main() try {
  const certes::Box starts = models::SingleLane<>().initial_set();
  const certes::Box parameters{{2, 16, "headway"}, {0, 0.12, "gain"}};
  const certes::Design design =
      certes::minimize_worst_case(&third_car_collides, starts, parameters, certes::AutoSearch{.budget = 1'000'000});
  std::cout << design << "\n\n";

  const certes::Certificate proof = certes::certify(&third_car_collides, design.box(), certes::at_most(0.35));
  std::cout << proof << "\n\n";

  const auto on_average = [&](const certes::Point& tuned, certes::Rng& rng) {
    certes::Point x(6);
    x << starts.draw(rng), tuned;
    return third_car_collides(x, rng);
  };
  certes::Design usual = design;
  usual.parameters = certes::minimize(on_average, parameters, certes::AutoSearch{.budget = 800'000}).point;
  const certes::SearchResult worst = certes::maximize(&third_car_collides, usual.box(), certes::AutoSearch{200'000});
  std::cout << "Tuned for the average start:\n" << worst << '\n';
  return proof.verdict == certes::Verdict::holds && worst.estimate.value > design.worst.estimate.value ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
