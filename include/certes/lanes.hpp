// Certes with SIMD lanes. It has a header of its own because the vector library is slow to compile.
#pragma once

#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max

#include <concepts>
#include <cstddef>

#include "certes/certes.hpp"

#if CERTES_GNU_EXTENSIONS && defined(__GLIBCXX__) && __has_include(<experimental/simd>) && !defined(CERTES_NO_SIMD)
#include <experimental/simd>

#include "certes/random/lane_rng.hpp"
#include "certes/random/pack.hpp"

namespace certes {

/// A number with one simulation in each lane of a vector register. Write the model as a template on its number type.
using Lanes = detail::Pack<std::experimental::native_simd<double>>;

/// A model is in lanes only if it cannot take an Rng, so one whose transition takes `auto&` runs scalar.
template <class M>
  requires(!detail::StepsWith<M, Rng> && detail::StepsWith<M, RngFor<Lanes>>)
struct detail::RealOfModel<M> {
  using type = Lanes;
};

CERTES_INLINE Lanes select(Mask<Lanes> condition, Lanes yes, Lanes no) { return Lanes::blend(condition, yes, no); }

template <std::same_as<Lanes> Real>
CERTES_INLINE double scalar(Real value) {
  return value[0];
}

}  // namespace certes
#else
namespace certes {
using Lanes = double;
}  // namespace certes
#endif

namespace certes {
/// How many simulations `Lanes` holds: 1 if there is no vector library.
inline constexpr std::size_t lane_count = detail::lanes_of<RngFor<Lanes>>;
}  // namespace certes

#pragma pop_macro("max")
#pragma pop_macro("min")
