#include "support/catch.hpp"
#include "support/tolerance.hpp"
#include "support/trials.hpp"

using certes::Box;

TEST_CASE("core: a box refuses bounds that are reversed or not finite") {
  CHECK_REFUSED("Box[1].upper is 1; it must be finite and at least the lower bound, 2", Box{{0, 1}, {2, 1}});
  CHECK_REFUSED("Box[0].upper is inf", Box{{0, support::infinity}});
  CHECK_REFUSED("Box[0].lower is -inf", Box{{-support::infinity, 0}});
  CHECK_REFUSED("Box[0].lower is nan", Box{{support::not_a_number, 0}});
  CHECK_REFUSED("Box[0].upper is nan", Box{{0, support::not_a_number}});
}

TEST_CASE("core: a box maps the unit cube onto its free dimensions") {
  const Box box{{-1, 3}, {7, 7}, {-1e308, 1e308}};
  CHECK(box.size() == 3);
  CHECK(box.free_size() == 2);
  CHECK(box.at(support::point({0.25, 1})) == support::point({0, 7, 1e308}));
  CHECK(box.centre() == support::point({1, 7, 0}));
  CHECK(box.contains(support::point({3, 7, 0})));
  CHECK_FALSE(box.contains(support::point({3.1, 7, 0})));
  CHECK_FALSE(box.contains(support::point({support::not_a_number, 7, 0})));
  CHECK_FALSE(box.contains(support::point({0, 7})));
  CHECK_REFUSED("fractions is 3", box.at(support::point({0, 0, 0})));
}

TEST_CASE("core: a box refuses ends that do not suit an integer or logarithmic dimension") {
  CHECK_REFUSED("Box[0].lower is 0; it must be above 0", Box{{.lower = 0, .upper = 1, .logarithmic = true}});
  CHECK_REFUSED("Box[0].upper is 2.5; it must be a whole number", Box{{.lower = 0, .upper = 2.5, .integer = true}});
  CHECK_REFUSED("Box[0].lower is -1e+16", Box{{.lower = -1e16, .upper = 0, .integer = true}});
}

TEST_CASE("core: a box draws every whole number and every decade equally often") {
  const Box box{{.lower = -2, .upper = 2, .integer = true},
                {.lower = 1e-3, .upper = 1e3, .logarithmic = true},
                {.lower = 1, .upper = 1000, .integer = true, .logarithmic = true}};
  std::vector<double> wholes(5);
  std::vector<double> decades(6);
  certes::Rng rng(1);
  for (int i = 0; i < 20'000; ++i) {
    const certes::Point point = box.draw(rng);
    REQUIRE(box.contains(point));
    ++wholes.at(static_cast<std::size_t>(point[0] + 2));
    ++decades.at(static_cast<std::size_t>(std::log10(point[1]) + 3));
  }
  CHECK(support::fits(wholes));
  CHECK(support::fits(decades));
  CHECK(box.at(support::point({0, 0, 0})) == support::point({-2, 1e-3, 1}));
  CHECK(box.at(support::point({1, 1, 1})) == support::point({2, 1e3, 1000}));
  CHECK_FALSE(box.contains(support::point({0.5, 1, 1})));
}

TEST_CASE("core: merged moments equal those of all the outcomes") {
  certes::Moments all;
  certes::Moments merged;
  certes::Rng rng(1);
  for (const int size : {0, 3, 0, 1, 50}) {
    certes::Moments part;
    for (int i = 0; i < size; ++i) {
      const certes::Number outcome = i == 1 ? certes::Number() : 1e9 + size + rng.normal();
      part.add(outcome);
      all.add(outcome);
    }
    merged.merge(part);
  }
  CHECK((merged.count() == 54 && merged.undecided() == 2 && merged.lowest() == all.lowest()));
  CHECK(support::near(merged.mean(), all.mean(), 1e-15));
  CHECK(support::near(merged.variance(), all.variance(), 1e-12));
}

TEST_CASE("core: moments keep their precision at a mean of 1e9 with a spread of 1") {
  certes::Moments moments;
  for (int i = 0; i < 1'000'000; ++i) moments.add(1e9 + 0.125 + (i % 2 == 0 ? 1 : -1));
  CHECK(moments.mean() == 1e9 + 0.125);
  CHECK(support::near(moments.variance(), 1e6 / (1e6 - 1), 1e-12));
}

static_assert(std::convertible_to<bool, certes::YesNo> && std::convertible_to<std::optional<bool>, certes::YesNo>);
static_assert(!std::convertible_to<double, certes::YesNo> && !std::convertible_to<int, certes::YesNo>);
