// Small concepts and helpers for asking about types.
#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <string_view>

#include "certes/core/compiler.hpp"

namespace certes::detail {

/// For a static_assert that fails only when its branch is compiled.
template <class>
inline constexpr bool never = false;

template <class Value>
concept Optional = std::same_as<Value, std::optional<typename Value::value_type>>;

template <class Type, class... Others>
concept OneOf = (std::same_as<Type, Others> || ...);

/// The class in the signature of `type_name<Type>()`, without its namespaces or template arguments, which compilers
/// spell differently. GCC and Clang write "Type = a::B", and Microsoft's compiler "type_name<struct a::B>".
inline std::string_view class_in_signature(std::string_view signature) {
  const std::string_view lead = signature.find("Type = ") != std::string_view::npos ? "Type = " : "type_name<";
  signature.remove_prefix(signature.find(lead) + lead.size());
  signature = signature.substr(0, signature.find_first_of("<>;]"));
  return signature.substr(signature.find_last_of(lead == "Type = " ? ":" : ": ") + 1);
}

template <class Type>
std::string type_name() {
  return std::string(class_in_signature(CERTES_FUNCTION_SIGNATURE));
}

}  // namespace certes::detail
