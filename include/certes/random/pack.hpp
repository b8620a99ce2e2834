// Numbers and conditions in SIMD lanes. They wrap the library's vectors so as to offer only operations that round as
// the scalar ones do: its own exp and sin, for instance, do not.
#pragma once

#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <type_traits>
#include <utility>

#include "certes/core/compiler.hpp"

// GCC 12 takes the placeholder operands of its own AVX-512 intrinsics for uninitialised values.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif

namespace certes::detail {

/// Lane i holds `function(i)`. The library's own constructor for this goes through lambdas that GCC may not inline.
template <class Simd, class Function, std::size_t... Lane>
CERTES_INLINE Simd fill_lanes(const Function& function, std::index_sequence<Lane...> /*lanes*/) {
  using Element = typename Simd::value_type;
  using Register CERTES_VECTOR_OF_SIZE(sizeof(Simd)) = Element;
  return std::bit_cast<Simd>(Register{static_cast<Element>(function(Lane))...});
}

template <class Simd>
class PackMask {
 public:
  using Vector = typename Simd::mask_type;

  PackMask() = default;
  template <std::same_as<bool> Bool>
  CERTES_INLINE PackMask(Bool value) : vector_(value) {}
  CERTES_INLINE explicit PackMask(const Vector& vector) : vector_(vector) {}

  [[nodiscard]] CERTES_INLINE const Vector& vector() const { return vector_; }
  CERTES_INLINE bool operator[](std::size_t lane) const { return vector_[lane]; }

  CERTES_INLINE friend PackMask operator!(PackMask a) { return PackMask(!a.vector_); }
  CERTES_INLINE friend PackMask operator&&(PackMask a, PackMask b) { return PackMask(a.vector_ && b.vector_); }
  CERTES_INLINE friend PackMask operator||(PackMask a, PackMask b) { return PackMask(a.vector_ || b.vector_); }
  CERTES_INLINE friend PackMask operator&(PackMask a, PackMask b) { return a && b; }
  CERTES_INLINE friend PackMask operator|(PackMask a, PackMask b) { return a || b; }
  CERTES_INLINE PackMask& operator&=(PackMask other) { return *this = *this && other; }
  CERTES_INLINE PackMask& operator|=(PackMask other) { return *this = *this || other; }

 private:
  Vector vector_;
};

template <class Simd>
class Pack {
 public:
  using Mask = PackMask<Simd>;
  static constexpr std::size_t size = Simd::size();

  Pack() = default;
  template <class Scalar>
    requires std::is_arithmetic_v<Scalar>
  CERTES_INLINE Pack(Scalar value) : vector_(static_cast<double>(value)) {}
  CERTES_INLINE explicit Pack(const Simd& vector) : vector_(vector) {}

  /// Lane i holds `function(i)`.
  template <class Function>
  CERTES_INLINE static Pack generate(const Function& function) {
    return Pack(fill_lanes<Simd>(function, std::make_index_sequence<size>()));
  }

  [[nodiscard]] CERTES_INLINE const Simd& vector() const { return vector_; }
  CERTES_INLINE double operator[](std::size_t lane) const { return vector_[lane]; }

  CERTES_INLINE friend Pack operator-(Pack a) { return Pack(-a.vector_); }
  CERTES_INLINE friend Pack operator+(Pack a, Pack b) { return Pack(a.vector_ + b.vector_); }
  CERTES_INLINE friend Pack operator-(Pack a, Pack b) { return Pack(a.vector_ - b.vector_); }
  CERTES_INLINE friend Pack operator*(Pack a, Pack b) { return Pack(a.vector_ * b.vector_); }
  CERTES_INLINE friend Pack operator/(Pack a, Pack b) { return Pack(a.vector_ / b.vector_); }
  CERTES_INLINE Pack& operator+=(Pack other) { return *this = *this + other; }
  CERTES_INLINE Pack& operator-=(Pack other) { return *this = *this - other; }
  CERTES_INLINE Pack& operator*=(Pack other) { return *this = *this * other; }
  CERTES_INLINE Pack& operator/=(Pack other) { return *this = *this / other; }

  CERTES_INLINE friend Mask operator<(Pack a, Pack b) { return Mask(a.vector_ < b.vector_); }
  CERTES_INLINE friend Mask operator<=(Pack a, Pack b) { return Mask(a.vector_ <= b.vector_); }
  CERTES_INLINE friend Mask operator>(Pack a, Pack b) { return b < a; }
  CERTES_INLINE friend Mask operator>=(Pack a, Pack b) { return b <= a; }
  CERTES_INLINE friend Mask operator==(Pack a, Pack b) { return Mask(a.vector_ == b.vector_); }
  CERTES_INLINE friend Mask operator!=(Pack a, Pack b) { return !(a == b); }

  CERTES_INLINE static Pack blend(Mask condition, Pack yes, Pack no) {
#if defined(__clang__) && defined(__AVX512F__) && _GLIBCXX_RELEASE < 13
    // With Clang, the masked assignment of these libstdc++ releases takes all lanes from one side.
    return generate([&](std::size_t lane) { return condition[lane] ? yes[lane] : no[lane]; });
#else
    where(condition.vector(), no.vector_) = yes.vector_;
    return no;
#endif
  }

  CERTES_INLINE friend Pack abs(Pack a) { return Pack(abs(a.vector_)); }
  CERTES_INLINE friend Pack sqrt(Pack a) { return Pack(sqrt(a.vector_)); }
  CERTES_INLINE friend Pack(min)(Pack a, Pack b) { return blend(b < a, b, a); }
  CERTES_INLINE friend Pack(max)(Pack a, Pack b) { return blend(a < b, b, a); }

  // clang-format off
  friend Pack floor(Pack a) { return generate([&](std::size_t i) { return std::floor(a[i]); }); }
  friend Pack exp(Pack a) { return generate([&](std::size_t i) { return std::exp(a[i]); }); }
  friend Pack log(Pack a) { return generate([&](std::size_t i) { return std::log(a[i]); }); }
  friend Pack sin(Pack a) { return generate([&](std::size_t i) { return std::sin(a[i]); }); }
  friend Pack cos(Pack a) { return generate([&](std::size_t i) { return std::cos(a[i]); }); }
  friend Pack tan(Pack a) { return generate([&](std::size_t i) { return std::tan(a[i]); }); }
  friend Pack tanh(Pack a) { return generate([&](std::size_t i) { return std::tanh(a[i]); }); }
  friend Pack atan(Pack a) { return generate([&](std::size_t i) { return std::atan(a[i]); }); }
  friend Pack atan2(Pack a, Pack b) { return generate([&](std::size_t i) { return std::atan2(a[i], b[i]); }); }
  friend Pack pow(Pack a, Pack b) { return generate([&](std::size_t i) { return std::pow(a[i], b[i]); }); }
  // clang-format on

 private:
  Simd vector_;
};

template <class Simd>
CERTES_INLINE bool all_lanes(PackMask<Simd> condition) {
  return all_of(condition.vector());
}

}  // namespace certes::detail

#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic pop
#endif
