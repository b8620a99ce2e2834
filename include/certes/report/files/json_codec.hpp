// Values to JSON and back. A struct takes part by a `fields` function, which serves both directions; an enum by
// `spellings`; and a class that guards its members by `Stored`. They are found by argument-dependent lookup.
#pragma once

#include <charconv>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>

#include "certes/core/types.hpp"
#include "certes/report/files/json_text.hpp"
#include "certes/report/utf8.hpp"

namespace certes::detail::report {

template <class Type>
struct Tag {};

template <class Value, class Type>
concept Like = std::same_as<std::remove_const_t<Value>, Type>;

/// Specialised with a `Plain` type, `plain(whole)` and `whole(plain)`.
template <class Type>
struct Stored {};

/// Many readers hold every number as a double, which is exact up to here.
inline constexpr std::uint64_t largest_exact = std::uint64_t{1} << 53U;

/// Where in a document a value stands. It is spelt out only for an error.
struct JsonPath {
  const JsonPath* parent = nullptr;
  const char* field = nullptr;
  std::size_t index = 0;

  [[nodiscard]] CERTES_COLD std::string spelt() const {
    if (parent == nullptr) return field;
    return parent->spelt() + (field == nullptr ? "[" + text(index) + "]" : std::string(".") + field);
  }

  [[noreturn]] CERTES_COLD void refuse(const Json& found, const std::string& valid) const {
    const std::string shown =
        found.is_primitive() ? shortened(found.dump(), 40) : std::string("an ") + found.type_name();
    throw std::invalid_argument(spelt() + " is " + shown + "; it must be " + valid);
  }

  [[nodiscard]] CERTES_COLD const Json& member(const Json& object, const char* name) const {
    if (!object.is_object()) refuse(object, "an object");
    if (!object.contains(name)) throw std::invalid_argument(JsonPath{this, name}.spelt() + " is missing");
    return object[name];
  }
};

CERTES_COLD inline double decode_real(const Json& json, const JsonPath& place) {
  if (json.is_number()) return json.get<double>();
  const std::string word = json.is_string() ? json.get<std::string>() : "";
  if (word == "nan") return not_a_number;
  if (word != "inf" && word != "-inf") place.refuse(json, R"(a number, "inf", "-inf" or "nan")");
  return word == "inf" ? infinity : -infinity;
}

/// A number beyond 2^53 is refused, since some program on the way has probably rounded it.
CERTES_COLD inline std::uint64_t decode_whole(const Json& json, const JsonPath& place) {
  if (json.is_string()) {
    const auto& digits = json.get_ref<const std::string&>();
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error == std::errc() && end == digits.data() + digits.size()) return value;
  } else if (json.is_number()) {
    const auto value = json.get<double>();
    if (value >= 0 && value < largest_exact && value == std::floor(value)) return static_cast<std::uint64_t>(value);
  }
  place.refuse(json, "a whole number from 0 to 2^64 - 1, in quotes if it is 2^53 or more");
}

template <class Value>
Json encode(const Value& value);

template <class Value>
Value decode(const Json& json, const JsonPath& place);

struct FieldWriter {
  Json& object;

  void operator()(const char* name, const auto& value) const { object[name] = encode(value); }

  /// For a seed, key or hash: always in quotes, so that the field has one type.
  void bits(const char* name, std::uint64_t value) const { object[name] = text(value); }

  /// For a field that a file may lack, as it does if it is older than the field.
  void optional(const char* name, const auto& value, bool wanted = true) const {
    if (wanted) (*this)(name, value);
  }
};

struct FieldReader {
  const Json& object;
  const JsonPath& place;

  template <class Value>
  void operator()(const char* name, Value& value) const {
    value = decode<Value>(place.member(object, name), {&place, name});
  }

  void bits(const char* name, std::uint64_t& value) const { (*this)(name, value); }

  void optional(const char* name, auto& value, bool /*wanted*/ = true) const {
    if (object.contains(name)) (*this)(name, value);
  }
};

/// A vector of the standard library's or of Eigen's.
template <class Value>
concept Resizable = requires(Value values) {
  values.resize(1);
  values.begin();
};

/// Throws if the fields contradict each other.
template <class Value>
void require_consistent(const Value& value) {
  if constexpr (requires { check_fields(Tag<Value>{}, value); }) check_fields(Tag<Value>{}, value);
}

template <class Value>
CERTES_COLD Json encode(const Value& value) {
  if constexpr (requires { typename Stored<Value>::Plain; }) {
    return encode(Stored<Value>::plain(value));
  } else if constexpr (std::same_as<Value, bool>) {
    return value;
  } else if constexpr (std::same_as<Value, std::string>) {
    return valid_utf8(value);
  } else if constexpr (std::same_as<Value, double>) {
    if (std::isnan(value)) return "nan";
    return std::isfinite(value) ? Json(value) : Json(text(value));
  } else if constexpr (std::same_as<Value, std::uint64_t>) {
    return value < largest_exact ? Json(value) : Json(text(value));
  } else if constexpr (std::is_enum_v<Value>) {
    return spellings(Tag<Value>{}).at(static_cast<std::size_t>(value));
  } else if constexpr (Optional<Value>) {
    return value ? encode(*value) : Json();
  } else if constexpr (Resizable<Value>) {
    Json array = Json::array();
    for (const auto& element : value) array.push_back(encode(element));
    return array;
  } else {
    require_consistent(value);
    Json object = Json::object();
    fields(FieldWriter{object}, value);
    return object;
  }
}

/// Adds the place to what a constructor or a check has to say.
template <class Action>
auto at_place(const JsonPath& place, const Action& action) {
  try {
    return action();
  } catch (const std::exception& error) {
    throw std::invalid_argument("in " + place.spelt() + ": " + error.what());
  }
}

template <class Value>
Value decode_enum(const Json& json, const JsonPath& place) {
  std::string valid = "one of";
  for (int i = 0; const char* spelling : spellings(Tag<Value>{})) {
    if (json.is_string() && json.get_ref<const std::string&>() == spelling) return static_cast<Value>(i);
    valid += (i++ == 0 ? " " : ", ") + std::string(spelling);
  }
  place.refuse(json, valid);
}

template <class Value>
Value decode_sequence(const Json& json, const JsonPath& place) {
  if (!json.is_array()) place.refuse(json, "an array");
  // It grows as elements prove valid, so that a row of zeros cannot claim the memory of as many results.
  std::vector<typename Value::value_type> values;
  for (const Json& element : json) {
    values.push_back(decode<typename Value::value_type>(element, {&place, nullptr, values.size()}));
  }
  if constexpr (std::same_as<Value, Point>) {
    return Eigen::Map<const Point>(values.data(), std::ssize(values));
  } else {
    return values;
  }
}

template <class Value>
CERTES_COLD Value decode(const Json& json, const JsonPath& place) {
  if constexpr (requires { typename Stored<Value>::Plain; }) {
    auto plain = decode<typename Stored<Value>::Plain>(json, place);
    return at_place(place, [&] { return Stored<Value>::whole(std::move(plain)); });
  } else if constexpr (std::same_as<Value, bool>) {
    if (!json.is_boolean()) place.refuse(json, "true or false");
    return json.get<bool>();
  } else if constexpr (std::same_as<Value, std::string>) {
    if (!json.is_string()) place.refuse(json, "text in quotes");
    return json.get<std::string>();
  } else if constexpr (std::same_as<Value, double>) {
    return decode_real(json, place);
  } else if constexpr (std::same_as<Value, std::uint64_t>) {
    return decode_whole(json, place);
  } else if constexpr (std::is_enum_v<Value>) {
    return decode_enum<Value>(json, place);
  } else if constexpr (Optional<Value>) {
    return json.is_null() ? Value() : Value(decode<typename Value::value_type>(json, place));
  } else if constexpr (Resizable<Value>) {
    return decode_sequence<Value>(json, place);
  } else {
    if (!json.is_object()) place.refuse(json, "an object");
    Value value{};
    fields(FieldReader{json, place}, value);
    at_place(place, [&] { require_consistent(value); });
    return value;
  }
}

}  // namespace certes::detail::report
