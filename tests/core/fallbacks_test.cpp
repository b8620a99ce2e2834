// What the library does for itself because compilers and standard libraries differ.
#include <bit>
#include <certes/core/text/number_by_strtod.hpp>

#include "support/catch.hpp"
#include "support/trials.hpp"

TEST_CASE("core: long multiplication gives the upper half of a product") {
  using certes::detail::multiply_high;
  using certes::detail::multiply_high_by_halves;
  constexpr std::uint64_t most = ~std::uint64_t{0};
  CHECK(multiply_high_by_halves(most, most) == most - 1);
  certes::Rng rng(1);
  int wrong = 0;
  for (int i = 0; i < 100'000; ++i) {
    const std::uint64_t a = rng() >> (rng() % 64);
    const std::uint64_t b = rng() | (i % 2 == 0 ? 0xFFFFFFFF : 0);
    wrong += static_cast<int>(multiply_high_by_halves(a, b) != multiply_high(a, b));
  }
  CHECK(wrong == 0);
}

TEST_CASE("core: a strategy's name is read from any compiler's signature") {
  using certes::detail::class_in_signature;
  CHECK(class_in_signature("string certes::detail::type_name() [with Type = a::B<c::D>; string = e::F]") == "B");
  CHECK(class_in_signature("string certes::detail::type_name() [Type = (anonymous namespace)::B]") == "B");
  CHECK(class_in_signature("class string<char> __cdecl certes::detail::type_name<struct a::B>(void)") == "B");
  CHECK(class_in_signature("class string<char> __cdecl certes::detail::type_name<class B<int>>(void)") == "B");
}

TEST_CASE("core: a number is read in decimal and to the bit") {
  const auto number_from = GENERATE(&certes::detail::number_from, &certes::detail::number_by_strtod);
  CHECK((number_from("1e-310") == 1e-310 && number_from("+.5E+1") == 5 && number_from("5.") == 5 &&
         number_from("1e-999") == 0));
  for (const char* bad : {"", ".", "0x10", "1e", "1e+", "1e999", "inf", "nan", " 1", "1 ", "1,5", "--1", "1f", "e5"}) {
    CAPTURE(bad);
    CHECK(!number_from(bad));
  }
  certes::Rng rng(1);
  int wrong = 0;
  for (int i = 0; i < 20'000; ++i) {
    const auto value = std::bit_cast<double>(rng());
    wrong += static_cast<int>(std::isfinite(value) && number_from(certes::detail::text(value)) != value);
  }
  CHECK(wrong == 0);
}
