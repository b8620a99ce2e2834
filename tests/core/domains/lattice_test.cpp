#include <certes/core/domains/lattice.hpp>
#include <cmath>
#include <cstddef>
#include <vector>

#include "support/catch.hpp"
#include "support/tolerance.hpp"
#include "support/trials.hpp"

TEST_CASE("core: a lattice is even along each kind of dimension and its last coordinate changes fastest") {
  const certes::Box box{
      {-1, 2}, {7, 7}, {.lower = 0, .upper = 10, .integer = true}, {.lower = 1, .upper = 100, .logarithmic = true}};
  const certes::Lattice lattice{box, {4, 1, 4, 3}};
  CHECK(lattice.size() == 48);
  CHECK(lattice[0] == support::point({-1, 7, 0, 1}));
  CHECK(lattice[47] == support::point({2, 7, 10, 100}));
  CHECK((lattice[12 + 3 * 2 + 1] - support::point({0, 7, 7, 10})).norm() < 1e-13);
  CHECK((certes::detail::fractions_of(lattice[19], box) - support::point({1.0 / 3, 0.7, 0.5})).norm() < 1e-13);
  const certes::Lattice vast{{{-1e308, 1e308}}, {3}};
  CHECK(certes::detail::fractions_of(vast[1], vast.box())[0] == 0.5);
}

TEST_CASE("core: a lattice draws every point alike") {
  const certes::Lattice lattice{{{0, 2}, {0, 3}}, {3, 4}};
  certes::Rng rng(1);
  std::vector<double> counts(12);
  for (int i = 0; i < 12'000; ++i) {
    const certes::Point point = lattice.draw(rng);
    ++counts.at(static_cast<std::size_t>(std::lround(4 * point[0] + point[1])));
  }
  CHECK(support::fits(counts));
}

TEST_CASE("core: a bad lattice is refused") {
  const certes::Box box{{0, 1}, {2, 2}};
  CHECK_REFUSED("number of counts of a lattice is 1; it must be 2", certes::Lattice(box, {5}));
  CHECK_REFUSED("count 0 is 1; it must be from 2", certes::Lattice(box, {1, 1}));
  CHECK_REFUSED("count 1 is 5; it must be 1, since", certes::Lattice(box, {5, 5}));
  CHECK_REFUSED("from 2 to 4", certes::Lattice({{.lower = 0, .upper = 3, .integer = true}}, {5}));
  CHECK_REFUSED("free dimensions of a lattice is 0", certes::Lattice({{2, 2}}, {1}));
  CHECK_REFUSED("index of a lattice point is 5", certes::Lattice(box, {5, 1})[5]);
}

TEST_CASE("core: the values of a logarithmic integer dimension are all different") {
  for (const std::int64_t upper : {10, 17, 1000}) {
    for (std::int64_t count = 2; count <= 10; ++count) {
      const certes::Lattice lattice{{{1, static_cast<double>(upper), "", true, true}}, {count}};
      CHECK((lattice[0][0] == 1 && lattice[count - 1][0] == static_cast<double>(upper)));
      for (std::int64_t i = 1; i < count; ++i) CHECK(lattice[i][0] > lattice[i - 1][0]);
    }
  }
}
