#pragma once

#include <array>
#include <bit>
#include <certes/certes.hpp>
#include <cmath>
#include <string>
#include <vector>

#include "models/tandem_queue.hpp"

namespace models {

/// It goes up with probability 1/3 and otherwise down, and halts at 0.
struct BiasedWalk {
  using State = int;
  [[nodiscard]] State start() const { return 1; }
  [[nodiscard]] bool halted(State s) const { return s == 0; }
  void transition(State& s, certes::Rng& rng) const { s += rng.uniform() < 1.0 / 3 ? 1 : -1; }
};

/// A running sum of standard normal or unit exponential steps.
struct Sum {
  using State = double;
  bool exponential = false;
  [[nodiscard]] State start() const { return 0; }
  void transition(State& s, certes::Rng& rng) const { s += exponential ? rng.exponential() : rng.normal(); }
};

inline auto walk_reaches(int top) {
  return certes::eventually(certes::signal([](int s) { return s; }) >= top);
}

inline auto sum_exceeds(double bound, int steps) {
  return certes::eventually({1.0 * steps, 1.0 * steps}, certes::signal([](double s) { return s; }) > bound);
}

inline auto second_queue_fills(int capacity) {
  return certes::eventually(100, certes::signal([](const TandemQueue::State& s) { return s.second; }) >= capacity);
}

/// The logarithm of Chernoff's bound on the chance that the steps that are left make up what is missing.
struct SumScore {
  bool exponential;
  double bound;

  double operator()(double sum, double left) const {
    const double pace = (bound - sum) / left;
    if (exponential) return pace > 1 ? -left * (pace - 1 - std::log(pace)) : 0;
    return pace > 0 ? -left * pace * pace / 2 : 0;
  }
};

/// A sum of normal steps, with a sensor that can fail in each.
struct FaultySum {
  struct State {
    double sum = 0;
    bool faulty = false;
  };
  double fault = 1e-8;

  [[nodiscard]] State start() const { return {}; }
  void transition(State& s, certes::Rng& rng) const {
    s.sum += rng.normal();
    if (rng.bernoulli(fault)) s.faulty = true;
  }
};

/// Three parts, each of which can break in any step. The state has a bit for each that is broken.
struct ThreeParts {
  using State = unsigned;
  double breaks = 1e-5;
  double repair = 0;

  [[nodiscard]] State start() const { return 0; }
  void transition(State& s, certes::Rng& rng) const {
    for (const unsigned part : {1U, 2U, 4U}) {
      if (rng.bernoulli((s & part) == 0 ? breaks : repair)) s ^= part;
    }
  }

  /// That so many are broken at once within so many steps, exactly.
  [[nodiscard]] double chance_of(int broken, int steps) const {
    std::array<double, 8> now{1};
    double reached = 0;
    for (int step = 0; step < steps; ++step) {
      std::array<double, 8> next{};
      for (unsigned move = 0; move < 64; ++move) {
        const unsigned from = move / 8;
        const unsigned to = move % 8;
        double chance = now.at(from);
        for (const unsigned part : {1U, 2U, 4U}) {
          const double flip = (from & part) == 0 ? breaks : repair;
          chance *= ((from ^ to) & part) == 0 ? 1 - flip : flip;
        }
        (std::popcount(to) >= broken ? reached : next.at(to)) += chance;
      }
      now = next;
    }
    return reached;
  }
};

inline auto parts_break(int broken, int steps) {
  return certes::eventually(steps, [broken](unsigned s) { return std::popcount(s) >= broken; });
}

/// Ten normal steps from a start and with a deviation that depend on a point.
struct PlacedSum {
  struct State {
    double sum;
    double deviation;
  };
  State (*place)(const certes::Point&);
  certes::Box box;
  double bound;

  [[nodiscard]] certes::Box initial_set() const { return box; }
  [[nodiscard]] State start(const certes::Point& x) const { return place(x); }
  void transition(State& s, certes::Rng& rng) const { s.sum += s.deviation * rng.normal(); }

  [[nodiscard]] auto overshoots() const {
    return certes::eventually({10, 10}, certes::signal([](const State& s) { return s.sum; }) > bound);
  }

  /// How many deviations of the steps that are left it is short of the bound, negated.
  [[nodiscard]] auto score() const {
    return [limit = bound](const State& s, double left) {
      return (s.sum - limit) / (s.deviation * std::sqrt(left + 1e-9));
    };
  }

  /// The same model as a margin of the point and then the ten steps.
  [[nodiscard]] auto as_black_box() const {
    const auto margin = [*this](const certes::Point& x, certes::Rng& /*rng*/) {
      const State first = place(x);
      return bound - first.sum - first.deviation * x.tail(10).sum();
    };
    return certes::over(certes::below(margin, 0), std::vector<certes::RandomInput>(10, certes::Normal{0, 1}));
  }

  [[nodiscard]] double risk(const certes::Point& x) const {
    return std::erfc((bound - place(x).sum) / place(x).deviation / std::sqrt(20.0)) / 2;
  }
};

/// Visits each event that hangs on rare draws, with its name, its trial and its exact probability.
template <class Visitor>
void for_each_rare_draw(const Visitor& visit) {
  const double six_sigma = 6 * std::sqrt(10);
  const auto fails =
      certes::eventually({10, 10}, [=](const FaultySum::State& s) { return s.faulty || s.sum > six_sigma; });
  const auto score = [=](const FaultySum::State& s, double left) { return SumScore{false, six_sigma}(s.sum, left); };
  visit("six deviations, or a fault", certes::trial(FaultySum{}, fails, score), 1.009866e-7);
  visit("two of three parts", certes::trial(ThreeParts{}, parts_break(2, 10)), ThreeParts{}.chance_of(2, 10));
  const ThreeParts repaired{.repair = 0.3};
  visit("three of three, with repair", certes::trial(repaired, parts_break(3, 30)), repaired.chance_of(3, 30));
}

/// Visits each with its name, its trial and its exact probability.
template <class Visitor>
void for_each_rare_event(const Visitor& visit) {
  const double five_sigma = 5 * std::sqrt(10);
  visit("walk", certes::trial(BiasedWalk{}, walk_reaches(30)), 1 / (std::pow(2, 30) - 1));
  visit("normal sum", certes::trial(Sum{}, sum_exceeds(five_sigma, 10), SumScore{false, five_sigma}), 2.866516e-7);
  visit("exponential sum", certes::trial(Sum{true}, sum_exceeds(60, 20), SumScore{true, 60}), 6.351918e-10);
  visit("tandem queue, c = 15", certes::trial(TandemQueue{15}, second_queue_fills(15)), 7.721974e-4);
  visit("tandem queue, c = 31", certes::trial(TandemQueue{31}, second_queue_fills(31)), 2.184539e-9);
}

}  // namespace models
