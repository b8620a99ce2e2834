#pragma once

#include <algorithm>
#include <array>
#include <certes/core/domains/lattice.hpp>
#include <certes/random/rng.hpp>
#include <cmath>
#include <numbers>

// Case studies for maps. A run returns a margin, and meets its requirement if that is above 0. The first three stand in
// for the simulators of Quindlen, Topcu, Chowdhary and How, which are not public: the boxes, the lattices and the two
// temporal requirements are the paper's, and the dynamics are ours. `gust` scales the noise.
namespace models {

inline constexpr double degree = std::numbers::pi / 180;

/// Concurrent-learning adaptive control of a plant with two unknown coefficients. For 40 s it must stay within 1 of its
/// reference model.
struct AdaptiveControl {
  double gust = 1;

  static certes::Lattice lattice() { return {{{-10, 10, "theta1"}, {-10, 10, "theta2"}}, {201, 201}}; }

  static double command(int step) {
    if (step < 100) return 1;
    if (step >= 500 && step < 600) return 1.5;
    return step >= 1000 && step < 1100 ? -1.5 : 0;
  }

  double operator()(const certes::Point& parameters, certes::Rng& rng) const {
    constexpr double dt = 0.02;
    const Eigen::Vector2d truth = parameters;
    Eigen::Vector2d plant(0, 0);
    Eigen::Vector2d reference(0, 0);
    Eigen::Vector2d estimate(0, 0);
    Eigen::Matrix2d history = Eigen::Matrix2d::Zero();
    double worst = 0;
    for (int step = 0; step < 2000; ++step) {
      if (step <= 200 && step % 10 == 0) history += plant * plant.transpose();
      const Eigen::Vector2d error = reference - plant;
      const double wanted = command(step) - reference[0] - reference[1];
      const double control = wanted + 1.5 * error[0] + 1.3 * error[1] - estimate.dot(plant);
      estimate += dt * (-4 * (error[0] / 3 + 0.64 * error[1]) * plant + 0.2 * (history * (truth - estimate)));
      plant[1] += dt * (truth.dot(plant) + control + 1.5 * gust * rng.normal());
      plant[0] += dt * plant[1];
      reference[1] += dt * wanted;
      reference[0] += dt * reference[1];
      worst = std::max(worst, std::abs(reference[0] - plant[0]));
    }
    return 1 - worst;
  }
};

/// Four aircraft each survey three fires in a wind, and score for finishing early. They need 7 points between them.
struct FireSurveillance {
  struct Task {
    double x, y, heading;  // km, km, degrees
  };

  double gust = 1;

  static certes::Lattice lattice() { return {{{0, 359, "wind direction"}, {0, 40, "wind speed"}}, {129, 129}}; }

  double operator()(const certes::Point& wind, certes::Rng& rng) const {
    constexpr std::array<std::array<Task, 3>, 4> routes{{{{{6, 2, 20}, {12, 5, 60}, {15, 12, 40}}},
                                                         {{{-3, 7, 150}, {-8, 12, 200}, {-15, 10, 170}}},
                                                         {{{-5, -5, 250}, {-4, -12, 180}, {3, -15, 220}}},
                                                         {{{4, -4, 0}, {11, -6, 330}, {16, -1, 30}}}}};
    constexpr std::array<double, 3> opens{5, 20, 35};  // minutes
    constexpr std::array<double, 3> closes{22, 40, 58};
    const double direction = wind[0] * degree;
    const double speed = wind[1];
    double score = 0;
    for (const auto& route : routes) {
      Task from{};
      double time = 0;
      for (std::size_t i = 0; i < route.size(); ++i) {
        const Task& to = route[i];
        const double angle = direction - std::atan2(to.y - from.y, to.x - from.x);
        const double across = speed * std::sin(angle);
        const double ground_speed = std::sqrt(90 * 90 - across * across) + speed * std::cos(angle);
        time = std::max(opens[i], time + 60 * std::hypot(to.x - from.x, to.y - from.y) / ground_speed);
        time += std::max(0.0, 10 + 0.2 * speed * std::cos(direction - to.heading * degree) + 0.5 * gust * rng.normal());
        score += std::clamp((closes[i] - time) / 15, 0.0, 1.0);
        from = to;
      }
    }
    return score - 7;
  }
};

/// An autopilot turns to a heading of 112 degrees in turbulence. For 50 s it must hold its altitude to 55 feet.
struct Autopilot {
  double gust = 1;

  static certes::Lattice lattice() {
    return {{{-60, 60, "roll"}, {4, 19, "pitch"}, {75, 145, "yaw"}, {5430, 8430, "inertia"}}, {61, 61, 36, 7}};
  }

  double operator()(const certes::Point& start, certes::Rng& rng) const {
    constexpr double dt = 0.05;
    constexpr double speed = 210;
    constexpr double turn = 32.2 / speed;
    double roll = start[0] * degree;
    double pitch = start[1] * degree;
    double yaw = start[2] * degree;
    double path = pitch - 0.15;
    double roll_rate = 0;
    double pitch_rate = 0;
    double height = 0;
    double updraught = 0;
    double worst = 0;
    for (int step = 0; step < 1000; ++step) {
      const double load = 1 + 4 * (pitch - path - 0.15 + updraught / speed);
      roll_rate += dt * (0.6 * (std::clamp(2 * (112 * degree - yaw), -0.6, 0.6) - roll) - 1.4 * roll_rate);
      pitch_rate +=
          dt * (6930 / start[3]) * (0.8 * (0.15 - std::clamp(0.0006 * height, -0.1, 0.1) - pitch) - 1.2 * pitch_rate);
      yaw += dt * turn * load * std::sin(roll);
      path += dt * turn * (load * std::cos(roll) - std::cos(path));
      roll += dt * roll_rate;
      pitch += dt * pitch_rate;
      height += dt * speed * std::sin(path);
      updraught += -dt * updraught + 1.5 * std::sqrt(2 * dt) * gust * rng.normal();
      worst = std::max(worst, std::abs(height));
    }
    return 55 - worst;
  }
};

/// A smooth margin with normal noise, whose probability is known exactly.
struct Waves {
  double gust = 1;

  static certes::Lattice lattice() { return {{{-3, 3, "x"}, {-3, 3, "y"}}, {201, 201}}; }
  static double mean(const certes::Point& x) { return std::sin(1.5 * x[0]) * std::cos(x[1]) + 0.1 * x[1] + 0.1; }
  static double probability(const certes::Point& x) { return std::erfc(-mean(x) / 0.1 / std::numbers::sqrt2) / 2; }

  double operator()(const certes::Point& x, certes::Rng& rng) const { return mean(x) + 0.1 * gust * rng.normal(); }
};

}  // namespace models
