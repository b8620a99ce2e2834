// The distributions that an input of a trial can have. See `RandomInputs`.
#pragma once

#include <cmath>
#include <concepts>
#include <cstdint>
#include <memory>
#include <string>
#include <variant>

#include "certes/core/domains/box.hpp"

namespace certes {

/// The bell curve, by its mean and its standard deviation.
struct Normal {
  double mean = 0;
  double deviation = 1;
};

/// A positive number whose logarithm is normal. The two parameters are those of the logarithm.
struct LogNormal {
  double log_mean = 0;
  double log_deviation = 1;
};

/// Equally likely anywhere between the two ends.
struct Uniform {
  double lower = 0;
  double upper = 1;
};

/// A waiting time with mean 1 / rate.
struct Exponential {
  double rate = 1;
};

/// The law of a largest value, such as a year's highest load. Its mode is `location`, and its long tail is the upper.
struct Gumbel {
  double location = 0;
  double scale = 1;
};

/// A lifetime or a strength: it exceeds x with probability exp(-(x / scale)^shape).
struct Weibull {
  double shape = 1;
  double scale = 1;
};

/// For when only the least, the likeliest and the greatest value are known.
struct Triangular {
  double lower = 0;
  double mode = 0.5;
  double upper = 1;
};

struct Truncated;

namespace detail {

/// The lower tail at x is P(X <= x), and the upper is P(X > x). Working in the smaller keeps its digits.
enum class Tail : std::uint8_t { lower, upper };

namespace foreign {

// With these in the way, only the functions that come with the law are found, whatever else a program gives these
// names.
void quantile() = delete;
void complement() = delete;
void cdf() = delete;
void pdf() = delete;
void support() = delete;

/// One of Boost.Math's distributions, or anything with the same free functions.
template <class Law>
concept BoostDistribution = requires(const Law& law, double x) {
  typename Law::value_type;
  { quantile(complement(law, x)) } -> std::convertible_to<double>;
  { cdf(complement(law, x)) } -> std::convertible_to<double>;
  { pdf(law, x) } -> std::convertible_to<double>;
  { support(law).first } -> std::convertible_to<double>;
};

/// Such a distribution with its type erased, so that this header needs nothing of Boost.
struct ForeignLaw {
  std::shared_ptr<const void> law;
  double (*quantile_of)(const void* law, double probability, Tail tail);
  double (*tail_of)(const void* law, double x, Tail tail);
  double (*density_of)(const void* law, double x);
  double lowest;
  double highest;
  std::string name;
  bool discrete = false;
};

template <BoostDistribution Law>
ForeignLaw erased(const Law& law) {
  using Real = typename Law::value_type;
  return {std::make_shared<const Law>(law),
          [](const void* held, double probability, Tail tail) -> double {
            const Law& own = *static_cast<const Law*>(held);
            const auto p = static_cast<Real>(probability);
            return static_cast<double>(tail == Tail::lower ? quantile(own, p) : quantile(complement(own, p)));
          },
          [](const void* held, double at, Tail tail) -> double {
            const Law& own = *static_cast<const Law*>(held);
            const auto x = static_cast<Real>(at);
            return static_cast<double>(tail == Tail::lower ? cdf(own, x) : cdf(complement(own, x)));
          },
          [](const void* held, double at) -> double {
            return static_cast<double>(pdf(*static_cast<const Law*>(held), static_cast<Real>(at)));
          },
          static_cast<double>(support(law).first),
          static_cast<double>(support(law).second),
          type_name<Law>()};
}

}  // namespace foreign

using foreign::ForeignLaw;

/// Any of the distributions here, one of Boost.Math's, or a dimension of a box. Making one checks its parameters.
class Distribution {
 public:
  template <OneOf<Normal, LogNormal, Uniform, Exponential, Gumbel, Weibull, Triangular, Dimension> Law>
  Distribution(const Law& law) : law_(law) {
    prepare();
  }

  template <foreign::BoostDistribution Law>
  Distribution(const Law& law) : law_(foreign::erased(law)) {
    prepare();
  }

  Distribution(const Truncated& truncated);

  /// The value that has this probability in this tail. It must be above 0 and below 1.
  [[nodiscard]] double quantile(double probability, Tail tail) const;

  /// Such as "normal(20, 2)". Journals store it.
  [[nodiscard]] std::string description() const;

 private:
  void prepare();
  [[nodiscard]] double whole_tail(double x, Tail tail) const;

  std::variant<Normal, LogNormal, Uniform, Exponential, Gumbel, Weibull, Triangular, Dimension, ForeignLaw> law_;
  double lower_ = -infinity;
  double upper_ = infinity;
  // The probabilities of the whole law: below those ends, between them, and above them.
  double below_ = 0;
  double within_ = 1;
  double above_ = 0;
};

}  // namespace detail

/// Any distribution, given that its value lies between two ends: `Truncated{Normal{1, 0.3}, 0}` is never negative.
struct Truncated {
  detail::Distribution distribution;
  double lower = -detail::infinity;
  double upper = detail::infinity;
};

}  // namespace certes
