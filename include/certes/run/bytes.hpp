// Numbers and text as bytes, in the machine's own byte order.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

#include "certes/core/compiler.hpp"
#include "certes/random/generator.hpp"

namespace certes::detail {

template <class Value>
concept Scalar = std::is_arithmetic_v<Value> || std::is_enum_v<Value>;

/// Gives the end of what it wrote.
template <Scalar... Values>
CERTES_INLINE char* store(char* place, Values... values) {
  ((std::memcpy(place, &values, sizeof values), place += sizeof values), ...);
  return place;
}

template <Scalar... Values>
void append(std::string& bytes, Values... values) {
  const std::size_t used = bytes.size();
  bytes.resize(used + (sizeof values + ...));
  store(bytes.data() + used, values...);
}

inline void append_text(std::string& bytes, std::string_view text) {
  append(bytes, static_cast<std::uint32_t>(text.size()));
  bytes += text;
}

struct Malformed : std::runtime_error {
  Malformed() : std::runtime_error("The data are malformed") {}
};

/// Takes values from the front of some bytes, and throws `Malformed` if they run out.
struct ByteReader {
  std::string_view rest;

  CERTES_INLINE std::string_view take(std::size_t size) {
    if (size > rest.size()) [[unlikely]] {
      run_out();
    }
    const std::string_view taken(rest.begin(), rest.begin() + size);
    rest.remove_prefix(size);
    return taken;
  }

  template <Scalar Value>
  CERTES_INLINE Value next() {
    Value value;
    const std::string_view bytes = take(sizeof value);
    std::memcpy(&value, bytes.data(), bytes.size());
    return value;
  }

  std::string_view text() { return take(next<std::uint32_t>()); }

 private:
  [[noreturn]] CERTES_COLD static void run_out() { throw Malformed(); }
};

/// A running hash. Journals depend on it: it never changes.
inline std::uint64_t absorb(std::uint64_t hash, std::uint64_t word) { return mix((hash ^ word) + golden_gamma); }

/// Absorbs the length, and then each eight bytes; the last are padded with zeros.
inline std::uint64_t checksum(std::string_view bytes) {
  std::uint64_t hash = absorb(0, bytes.size());
  ByteReader reader{bytes};
  while (reader.rest.size() >= 8) hash = absorb(hash, reader.next<std::uint64_t>());
  if (reader.rest.empty()) return hash;
  std::uint64_t last = 0;
  for (unsigned shift = 0; !reader.rest.empty(); shift += 8)
    last |= std::uint64_t{reader.next<std::uint8_t>()} << shift;
  return absorb(hash, last);
}

}  // namespace certes::detail
