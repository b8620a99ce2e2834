// Asks questions of simulators that were written without Certes in mind.
#include <certes/certes.hpp>
#include <cstdint>
#include <exception>
#include <iostream>
#include <memory>
#include <random>

namespace {

/// It has its own generator, keeps state between runs, and cannot be copied.
class Warehouse {
 public:
  void reset(std::uint64_t seed) {
    generator_->seed(seed);
    stock_ = 60;
  }
  void run_days(int days) {
    for (int day = 0; day < days; ++day) stock_ -= static_cast<int>((*generator_)() % 8);
  }
  [[nodiscard]] int stock() const { return stock_; }

 private:
  std::unique_ptr<std::mt19937_64> generator_ = std::make_unique<std::mt19937_64>();
  int stock_ = 0;
};

void only_a_log() {
  const auto stop = [](const certes::Point& x, certes::Rng& rng) {
    const double reaction = rng.lognormal(0, 0.15);
    const double gap = 60 - x[0] * reaction;
    return certes::Recording{.times = {0, reaction, reaction + x[0] / 7},
                             .signals = {{"gap", {60, gap, gap - x[0] * x[0] / 14}}},
                             .finished = true};
  };
  const auto keeps_clear = certes::parse_formula("G gap > 0");
  const auto fastest =
      certes::minimize(certes::trial(stop, keeps_clear), {{10, 21, "speed"}}, certes::AutoSearch{2000});
  if (fastest.run.lowest) std::cout << certes::replay(stop, keeps_clear, fastest.run.lowest->witness) << "\n\n";
}

void random_inputs() {
  const auto breaks = [](const certes::Point& x, certes::Rng& rng) { return x[1] - x[0] + rng.normal() < 0; };
  const certes::RandomInputs inputs{{certes::Gumbel{60, 4}, "load"},
                                    {certes::Truncated{certes::Normal{75, 3}, 70}, "strength"}};
  std::cout << certes::estimate(certes::over(breaks, inputs)) << "\n\n";
}

}  // namespace

int main() try {
  only_a_log();
  random_inputs();
  const auto runs_out = certes::per_worker([] {
    return [warehouse = Warehouse()](certes::Rng& rng) mutable {
      warehouse.reset(rng.seed());
      warehouse.run_days(14);
      return warehouse.stock() < 0;
    };
  });
  std::cout << certes::estimate(runs_out) << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
