#pragma once

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <certes/certes.hpp>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace support {

/// The exact law of a yes-or-no stopping rule, at every p at once, with no sampling.
///
/// The forward recursion keeps one copy of the machine for each number of successes, with the share of all orderings
/// of those outcomes that have not stopped earlier. That share does not depend on p, and the chance of stopping at
/// (n, k) is the share times the binomial probability.
template <class Machine>
class ExactLaw {
 public:
  using Result = decltype(std::declval<Machine>().result());

  explicit ExactLaw(const Machine& fresh) {
    std::vector<Path> paths{{fresh, 1}};  // for first_, first_ + 1, ... successes
    for (std::uint64_t runs = 1; !paths.empty(); ++runs) {
      advance(paths, static_cast<double>(runs));
      while (!paths.empty() && !paths.back().machine) paths.pop_back();
      const auto live = std::ranges::find_if(paths, [](const Path& path) { return path.machine.has_value(); });
      first_ += static_cast<double>(live - paths.begin());
      paths.erase(paths.begin(), live);
    }
  }

  /// The expectation of `value(result)`.
  template <class Value>
  [[nodiscard]] double expect(double p, const Value& value) const {
    const double log_yes = std::log(p);
    const double log_no = std::log1p(-p);
    double sum = 0;
    for (const Stop& stop : stops_) {
      const double log_chance =
          stop.log_paths + (stop.yes > 0 ? stop.yes * log_yes : 0) + (stop.no > 0 ? stop.no * log_no : 0);
      if (log_chance > -60) sum += std::exp(log_chance) * static_cast<double>(value(stop.result));
    }
    return sum;
  }

  [[nodiscard]] double stopped(double p) const {
    return expect(p, [](const Result& /*result*/) { return 1; });
  }
  [[nodiscard]] double mean_count(double p) const {
    return expect(p, [](const Result& result) { return result.simulations; });
  }
  [[nodiscard]] double coverage(double p) const {
    return expect(p, [&](const Result& result) { return result.lower <= p && p <= result.upper; });
  }
  [[nodiscard]] double chance_of(certes::Verdict verdict, double p) const {
    return expect(p, [&](const Result& result) { return result.verdict == verdict; });
  }

  [[nodiscard]] std::vector<Result> results() const {
    std::vector<Result> all;
    all.reserve(stops_.size());
    for (const Stop& stop : stops_) all.push_back(stop.result);
    return all;
  }

 private:
  struct Path {
    std::optional<Machine> machine;
    double share = 0;
  };
  struct Stop {
    double yes;
    double no;
    double log_paths;
    Result result;
  };

  void advance(std::vector<Path>& paths, double runs) {
    paths.emplace_back();
    for (std::size_t i = paths.size(); i-- > 0;) {
      Path& path = paths[i];
      const double yes = first_ + static_cast<double>(i);
      path.share = (path.share * (runs - yes) + (i > 0 ? paths[i - 1].share * yes : 0)) / runs;
      if (path.machine) {
        path.machine->tell(false);
      } else if (i > 0 && paths[i - 1].machine) {
        path.machine = paths[i - 1].machine;
        path.machine->tell(true);
      }
      if (!path.machine || !path.machine->done()) continue;
      const double log_orderings = log_factorial(runs) - log_factorial(yes) - log_factorial(runs - yes);
      stops_.push_back({yes, runs - yes, std::log(path.share) + log_orderings, path.machine->result()});
      path = {};
    }
  }

  static double log_factorial(double n) { return boost::math::lgamma(n + 1); }

  double first_ = 0;
  std::vector<Stop> stops_;
};

/// Probabilities from 0 to 1: evenly spaced, and ever closer to each end.
inline std::vector<double> probability_grid(int steps) {
  std::vector<double> grid;
  for (int i = 0; i <= steps; ++i) grid.push_back(static_cast<double>(i) / steps);
  for (int i = 0; i < 80; ++i) {
    const double small = 0.1 * std::pow(0.8, i);
    grid.insert(grid.end(), {small, 1 - small});
  }
  return grid;
}

/// Tells the machine the same outcome until it is done.
template <class Machine>
auto after_all(Machine machine, bool outcome) {
  while (!machine.done()) machine.tell(outcome);
  return machine.result();
}

}  // namespace support
