// Looks into plain structs. Boost.PFR does this from Boost 1.75 on, but not for fields that are built-in arrays.
#pragma once

#include <concepts>
#include <type_traits>

#include "certes/core/compiler.hpp"

namespace certes::detail {

template <class Struct>
struct BaseOf {
  template <class Base>
    requires(std::is_base_of_v<Base, Struct> && !std::same_as<Base, Struct>)
  operator Base() const;
};

/// An aggregate with no base, and up to twelve fields that can each be made from `{}`.
template <class Struct>
concept PlainStruct = std::is_class_v<Struct> && std::is_aggregate_v<Struct> && !std::is_empty_v<Struct> &&
                      requires { Struct{{}}; } && !requires { Struct{BaseOf<Struct>{}}; } &&
                      !requires { Struct{{}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}}; };

/// Calls `visit` with all the fields. Each `{}` stands for exactly one, so the most that fit is their number.
template <PlainStruct Struct, class Visitor>
CERTES_INLINE auto with_fields(const Struct& value, const Visitor& visit) {
  if constexpr (requires { Struct{{}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}}; }) {
    const auto& [a, b, c, d, e, f, g, h, i, j, k, l] = value;
    return visit(a, b, c, d, e, f, g, h, i, j, k, l);
  } else if constexpr (requires { Struct{{}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}}; }) {
    const auto& [a, b, c, d, e, f, g, h, i, j, k] = value;
    return visit(a, b, c, d, e, f, g, h, i, j, k);
  } else if constexpr (requires { Struct{{}, {}, {}, {}, {}, {}, {}, {}, {}, {}}; }) {
    const auto& [a, b, c, d, e, f, g, h, i, j] = value;
    return visit(a, b, c, d, e, f, g, h, i, j);
  } else if constexpr (requires { Struct{{}, {}, {}, {}, {}, {}, {}, {}, {}}; }) {
    const auto& [a, b, c, d, e, f, g, h, i] = value;
    return visit(a, b, c, d, e, f, g, h, i);
  } else if constexpr (requires { Struct{{}, {}, {}, {}, {}, {}, {}, {}}; }) {
    const auto& [a, b, c, d, e, f, g, h] = value;
    return visit(a, b, c, d, e, f, g, h);
  } else if constexpr (requires { Struct{{}, {}, {}, {}, {}, {}, {}}; }) {
    const auto& [a, b, c, d, e, f, g] = value;
    return visit(a, b, c, d, e, f, g);
  } else if constexpr (requires { Struct{{}, {}, {}, {}, {}, {}}; }) {
    const auto& [a, b, c, d, e, f] = value;
    return visit(a, b, c, d, e, f);
  } else if constexpr (requires { Struct{{}, {}, {}, {}, {}}; }) {
    const auto& [a, b, c, d, e] = value;
    return visit(a, b, c, d, e);
  } else if constexpr (requires { Struct{{}, {}, {}, {}}; }) {
    const auto& [a, b, c, d] = value;
    return visit(a, b, c, d);
  } else if constexpr (requires { Struct{{}, {}, {}}; }) {
    const auto& [a, b, c] = value;
    return visit(a, b, c);
  } else if constexpr (requires { Struct{{}, {}}; }) {
    const auto& [a, b] = value;
    return visit(a, b);
  } else if constexpr (requires { Struct{{}}; }) {
    const auto& [a] = value;
    return visit(a);
  }
}

}  // namespace certes::detail
