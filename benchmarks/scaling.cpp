// Time and memory at ten times the usual budget, dimension, trace length and lattice, on one thread.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <certes/gp.hpp>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <numeric>
#include <stdexcept>
#include <string>
#include <vector>

#include "measure.hpp"
#include "models/random_motion.hpp"
#include "table.hpp"

namespace scaling {

using certes::Point;
using certes::Rng;

const certes::RunOptions alone{.threads = 1};

/// The peak memory of a process that does nothing but the task.
double megabytes_of(const std::function<void()>& task) {
  const pid_t child = fork();
  if (child == 0) _exit(bench::run(task));
  int status = 0;
  rusage usage{};
  if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0) throw std::runtime_error("a task failed");
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

void tenfold(const std::string& name, std::uint64_t usual, const std::function<void(std::uint64_t)>& task) {
  std::vector<double> megabytes(2);
  const std::vector<double> seconds =
      bench::least_seconds(2, {[&] { megabytes[0] = megabytes_of([&] { task(usual); }); },
                               [&] { megabytes[1] = megabytes_of([&] { task(10 * usual); }); }});
  bench::table_row(name, {static_cast<double>(usual), seconds[0], seconds[1] / seconds[0], megabytes[0], megabytes[1]});
}

certes::Box cube(std::uint64_t dimensions) { return certes::Box(std::vector<certes::Dimension>(dimensions, {-1, 2})); }

double margin(const Point& x, Rng& rng) { return rng.normal(1 - x.squaredNorm() / static_cast<double>(x.size()), 0.1); }

template <certes::Search Strategy>
void search(const std::string& name) {
  const auto run = [](std::uint64_t budget, std::uint64_t dimensions) {
    certes::maximize(margin, cube(dimensions), Strategy{budget}, alone);
  };
  tenfold(name + ": budget", 800'000, [&](std::uint64_t budget) { run(budget, 9); });
  tenfold(name + ": dimensions", 18, [&](std::uint64_t dimensions) { run(800'000, dimensions); });
}

void traces() {
  const models::RandomMotion<> model;
  const auto east = certes::signal([](const models::RandomMotion<>::State& s) { return s[0]; });
  tenfold("A nested formula: steps", 100'000, [&](std::uint64_t steps) {
    const auto formula = certes::always(static_cast<double>(steps), certes::eventually(100, east < 1e6));
    const auto trial = certes::at(certes::trial(model, certes::robustness(formula)), Point::Zero(2));
    certes::estimate(trial, certes::FixedRuns{20}, alone);
  });
  // Nothing is known until the end, so every operator waits on every sample. A sample takes 16 bytes.
  tenfold("Four unbounded operators on a recording: samples", 1'000'000, [](std::uint64_t samples) {
    certes::Recording log{std::vector<double>(samples), {}, true};
    std::iota(log.times.begin(), log.times.end(), 0);
    Rng rng(1);
    std::vector<double>& values = log.signals["a"];
    values.resize(samples);
    for (double& value : values) value = rng.normal();
    bench::keep(certes::check(certes::parse_formula("G F G (a > -9 U a > 9)"), log));
  });
}

void maps() {
  tenfold("A map and all of its lattice: points", 40'000, [](std::uint64_t points) {
    const certes::Lattice lattice{cube(2), {static_cast<std::int64_t>(points / 200), 200}};
    bench::keep(certes::map_satisfaction(margin, lattice, alone).over_lattice(1));
  });
  tenfold("A map: dimensions", 2, [](std::uint64_t dimensions) {
    certes::map_satisfaction(margin, {cube(dimensions), std::vector<std::int64_t>(dimensions, 201)}, alone);
  });
  tenfold("A map: budget", 100, [](std::uint64_t budget) {
    certes::map_satisfaction(margin, {cube(2), {201, 201}}, {.budget = budget}, alone);
  });
}

}  // namespace scaling

int main() {
  return bench::run([] {
    bench::table("Ten times the size",
                 {"What grows", "From", "Seconds", "Times as long", "Peak megabytes", "At ten times"});
    scaling::search<certes::HooMb>("HooMb");
    scaling::search<certes::AutoSearch>("AutoSearch");
    scaling::search<certes::SmartSampling>("SmartSampling");
    scaling::traces();
    scaling::maps();
  });
}
