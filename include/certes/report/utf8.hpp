// Saved files are UTF-8, whatever bytes a user's names hold.
#pragma once

#include <boost/nowide/utf/utf.hpp>
#include <string>
#include <string_view>

#include "certes/core/compiler.hpp"

namespace certes::detail::report {

/// Spells out each byte that is not part of a character, as in "caf\xE9". Unlike a replacement character, that keeps
/// different names different.
CERTES_COLD inline std::string valid_utf8(std::string_view bytes) {
  namespace utf = boost::nowide::utf;
  std::string valid;
  valid.reserve(bytes.size());
  for (const char *at = bytes.data(), *end = at + bytes.size(); at != end;) {
    const char* next = at;
    const utf::code_point character = utf::utf_traits<char>::decode(next, end);
    if (character != utf::illegal && character != utf::incomplete) {
      valid.append(at, next);
      at = next;
    } else {
      constexpr std::string_view digits = "0123456789ABCDEF";
      const auto byte = static_cast<unsigned char>(*at++);
      valid.append({'\\', 'x', digits[byte / 16], digits[byte % 16]});
    }
  }
  return valid;
}

}  // namespace certes::detail::report
