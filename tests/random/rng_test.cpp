#include <algorithm>
#include <array>
#include <cstdint>
#include <numbers>
#include <random>
#include <set>
#include <vector>

#include "support/catch.hpp"
#include "support/tolerance.hpp"
#include "support/trials.hpp"

using certes::Rng;

static_assert(std::uniform_random_bit_generator<Rng>);

namespace {

/// Tests draws against a distribution function, in 200 cells of equal probability.
bool follows(const std::function<double(Rng&)>& draw, const std::function<double(double)>& cdf) {
  Rng rng(11);
  std::vector<double> counts(200);
  for (int i = 0; i < 2'000'000; ++i) ++counts.at(static_cast<std::size_t>(200 * cdf(draw(rng))));
  return support::fits(counts);
}

double normal_cdf(double x) { return std::erfc(-x / std::numbers::sqrt2) / 2; }

}  // namespace

TEST_CASE("random: the generator matches the published outputs of xoshiro256++ and SplitMix64") {
  certes::detail::Generator<std::uint64_t> generator{{1, 2, 3, 4}};
  CHECK(generator.next() == 41943041);
  CHECK(generator.next() == 58720359);
  CHECK(generator.next() == 3588806011781223);
  CHECK(certes::detail::SpareWords{0}.next() == 0xE220A8397B1DCDAF);
}

TEST_CASE("random: streams never change because stored witnesses depend on them") {
  Rng rng({.seed = 1, .key = 2, .index = 3});
  CHECK(rng() == 16451432798824494256U);
  CHECK(rng.uniform() == 0.8769093310064968);
  CHECK(support::near(rng.normal(), 1.1058555015023275, 1e-12));
  CHECK(support::near(rng.exponential(), 0.04281529496977152, 1e-12));
  CHECK(rng.integer(0, 999) == 641);
}

TEST_CASE("random: continuous draws follow their distributions") {
  CHECK(follows([](Rng& rng) { return rng.uniform(); }, [](double x) { return x; }));
  CHECK(follows([](Rng& rng) { return rng.uniform(-2, 6); }, [](double x) { return (x + 2) / 8; }));
  CHECK(follows([](Rng& rng) { return rng.normal(); }, normal_cdf));
  CHECK(follows([](Rng& rng) { return rng.normal(3, 2); }, [](double x) { return normal_cdf((x - 3) / 2); }));
  CHECK(follows([](Rng& rng) { return rng.exponential(4); }, [](double x) { return -std::expm1(-4 * x); }));
  CHECK_FALSE(follows([](Rng& rng) { return 1.01 * rng.normal(); }, normal_cdf));
}

TEST_CASE("random: the tails of the normal and exponential draws have their mass") {
  const std::array<double, 7> edges{-4.5, -4.04, -3.5, 3, 3.5, 4.04, 4.5};
  std::vector<double> normal(8);
  std::vector<double> exponential(4);
  Rng rng(5);
  for (int i = 0; i < 30'000'000; ++i) {
    ++normal[static_cast<std::size_t>(std::ranges::lower_bound(edges, rng.normal()) - edges.begin())];
    if (i % 4 == 0) ++exponential[static_cast<std::size_t>(std::min(3.0, rng.exponential() / 4))];
  }
  std::vector<double> expected{normal_cdf(edges[0])};
  for (std::size_t i = 1; i < edges.size(); ++i) expected.push_back(normal_cdf(edges[i]) - normal_cdf(edges[i - 1]));
  expected.push_back(normal_cdf(-edges.back()));
  CHECK(support::fits(normal, expected));
  CHECK(support::fits(exponential,
                      {1 - std::exp(-4), std::exp(-4) - std::exp(-8), std::exp(-8) - std::exp(-12), std::exp(-12)}));
}

TEST_CASE("random: the layers of the ziggurat have equal areas and its far tail is normal") {
  const auto& table = certes::detail::ziggurat;
  CHECK(support::near(table.width[1023] * (1 - table.height[1023]), table.width[0] * table.height[1], 1e-8));
  for (std::size_t i = 1; i <= table.layers; ++i)
    REQUIRE(support::near(table.height[i], std::exp(-table.width[i] * table.width[i] / 2), 1e-14));
  const double tail = std::sqrt(2 * std::numbers::pi) * normal_cdf(-table.tail_start);
  CHECK(support::near((table.width[0] - table.width[1]) * table.height[1], tail, 1e-12));

  // Words in the base layer beyond its core reach the tail directly, far more often than a stream would.
  const double start = table.tail_start;
  const auto tail_draw = [&](Rng& rng) {
    double x = 0;
    while (x < start) x = certes::detail::normal_from((rng() | 0xF000000000000000) & ~std::uint64_t{1023});
    return x;
  };
  CHECK(follows(tail_draw, [&](double x) { return 1 - normal_cdf(-x) / normal_cdf(-start); }));
}

TEST_CASE("random: discrete draws follow their distributions") {
  Rng rng(3);
  std::vector<double> die(7);
  std::vector<double> sides(2);
  std::vector<double> weighted(5);
  std::vector<double> thirds(3);  // a size of 3 * 2^62 makes a quarter of the words biased
  for (int i = 0; i < 500'000; ++i) {
    ++die.at(static_cast<std::size_t>(rng.integer(-3, 3) + 3L));
    ++sides.at(static_cast<std::size_t>(rng.bernoulli(0.3)));
    ++weighted.at(rng.discrete({0, 1, 0, 3, 0}));
    ++thirds.at(rng.integer<std::uint64_t>(0, 0xBFFFFFFFFFFFFFFF) % 3);
  }
  CHECK(support::fits(die));
  CHECK(support::fits(sides, {0.7, 0.3}));
  CHECK(weighted[0] + weighted[2] + weighted[4] == 0);
  CHECK(support::fits({weighted[1], weighted[3]}, {0.25, 0.75}));
  CHECK(support::fits(thirds));
  CHECK(rng.integer(5, 5) == 5);
  CHECK(Rng(1).integer<std::uint64_t>(0, ~std::uint64_t{0}) == Rng(1)());
  CHECK(rng.discrete(std::vector<double>{0, 2}) == 1);
  CHECK((rng.bernoulli(1) && !rng.bernoulli(0)));
}

TEST_CASE("random: neighbouring seeds and keys and indices give independent streams") {
  using Neighbours = std::pair<certes::Stream, certes::Stream>;
  const std::vector<Neighbours (*)(std::uint64_t)> kinds{
      [](std::uint64_t i) { return Neighbours{{2 * i, 0, 0}, {2 * i + 1, 0, 0}}; },
      [](std::uint64_t i) { return Neighbours{{0, 2 * i, 0}, {0, 2 * i + 1, 0}}; },
      [](std::uint64_t i) { return Neighbours{{0, 0, 2 * i}, {0, 0, 2 * i + 1}}; },
      [](std::uint64_t i) { return Neighbours{{1, 0, i}, {2, 0, i}}; },
      [](std::uint64_t i) { return Neighbours{{1, 2, i}, {2, 1, i}}; },
      [](std::uint64_t i) { return Neighbours{{0, 0, i + 1}, {0, 1, i}}; }};
  for (const auto kind : kinds) {
    std::vector<double> high(256);
    std::vector<double> low(256);
    std::vector<double> lagged(256);
    for (std::uint64_t i = 0; i < 200'000; ++i) {
      Rng a(kind(i).first);
      const std::uint64_t first = a();
      const std::uint64_t other = Rng(kind(i).second)();
      ++high[(first >> 60U) * 16 + (other >> 60U)];
      ++low[first % 16 * 16 + other % 16];
      ++lagged[(a() >> 60U) * 16 + (other >> 60U)];
    }
    CHECK(support::fits(high));
    CHECK(support::fits(low));
    CHECK(support::fits(lagged));
  }
}

TEST_CASE("random: no two small triples share a stream") {
  std::set<std::uint64_t> seen;
  for (std::uint64_t i = 0; i < 32768; ++i) seen.insert(Rng({i % 32, i / 32 % 32, i / 1024}).seed());
  CHECK(seen.size() == 32768);
}

TEST_CASE("random: a draw refuses bad parameters") {
  Rng rng;
  CHECK_REFUSED("Bernoulli draw is 1.5", rng.bernoulli(1.5));
  CHECK_REFUSED("Bernoulli draw is nan", rng.bernoulli(support::not_a_number));
  CHECK_REFUSED("exponential draw is 0", rng.exponential(0));
  CHECK_REFUSED("normal draw is -1", rng.normal(0, -1));
  CHECK_REFUSED("uniform draw is -1", rng.uniform(1, 0));
  CHECK_REFUSED("integer draw is 1", rng.integer(2, 1));
  CHECK_REFUSED("weight of a discrete draw is -1", rng.discrete({2, -1}));
  CHECK_REFUSED("weight of a discrete draw is nan", rng.discrete({support::not_a_number, 1}));
  CHECK_REFUSED("weights of a discrete draw is 0", rng.discrete({0, 0}));
  CHECK_REFUSED("weights of a discrete draw is 0", rng.discrete(std::vector<double>{}));
  CHECK_REFUSED("weights of a discrete draw is inf", rng.discrete({1, support::infinity}));
}
