// What a sampling policy is, and the candidates that it chooses from. Read this to write a policy.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "certes/core/domains/lattice.hpp"
#include "certes/core/types.hpp"
#include "certes/gp/prediction.hpp"
#include "certes/random/rng.hpp"

namespace certes {
namespace detail {
class Regression;
}  // namespace detail

/// The lattice points that a policy may choose from, with what the model so far believes about them.
class Candidates {
 public:
  std::vector<Point> points;
  std::vector<Prediction> predictions;  ///< one for each point

  Candidates(std::vector<Point> offered, const Box& box, const detail::Regression& regression, std::uint64_t runs = 1);

  /// How alike the kernel takes these candidates to be.
  [[nodiscard]] Eigen::MatrixXd prior_correlation(const std::vector<std::size_t>& indices) const;

  /// The correlation between the errors of their predicted means.
  [[nodiscard]] Eigen::MatrixXd posterior_correlation(const std::vector<std::size_t>& indices) const;

  /// The variance of what a visit to a candidate would measure of its mean, over the variance of that mean now.
  [[nodiscard]] double certes_relative_noise(std::size_t index) const;

 private:
  [[nodiscard]] Eigen::MatrixXd rows(const std::vector<std::size_t>& indices) const;

  Eigen::MatrixXd fractions_;
  const detail::Regression* regression_;
  double runs_;  // of a visit
};

/// Chooses where to simulate next: `count` indices of candidates, of which there are at least that many. A point that
/// has been measured is offered again only once the lattice is used up, unless the policy has a true member `repeats`.
template <class Type>
concept SamplingPolicy = requires(const Type& policy, const Candidates& candidates, std::size_t count, Rng& rng) {
  { policy.choose(candidates, count, rng) } -> std::same_as<std::vector<std::size_t>>;
} && std::copy_constructible<Type>;

namespace detail {

/// Holds any policy, so that `ActiveSampling` is one type. It is called once for each batch.
struct AnyPolicy {
  template <SamplingPolicy Policy>
  AnyPolicy(Policy policy) : name(type_name<Policy>()) {
    if constexpr (requires { policy.repeats; }) repeats = policy.repeats;
    pick = [policy](const Candidates& candidates, std::size_t count, Rng& rng) {
      return policy.choose(candidates, count, rng);
    };
  }

  std::function<std::vector<std::size_t>(const Candidates&, std::size_t, Rng&)> pick;
  bool repeats = false;
  std::string name;
};

}  // namespace detail
}  // namespace certes
