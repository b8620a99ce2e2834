// Signals as strings of base64, for a simulator that would spend longer on printing decimals than on simulating.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "certes/core/text/text.hpp"

namespace certes::detail {

/// Little-endian doubles. Nothing if the text is not base64 for a whole number of them.
inline std::optional<std::vector<double>> unpacked(std::string_view digits) {
  static constexpr auto values = [] {
    std::array<std::uint32_t, 256> table{};
    table.fill(~0U);
    for (std::uint32_t i = 0;
         const char c : std::string_view("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"))
      table[static_cast<unsigned char>(c)] = i++;
    table['='] = 0;
    return table;
  }();
  const std::size_t size = 3 * (digits.find_last_not_of('=') + 1) / 4;
  if (digits.size() % 4 != 0 || size % sizeof(double) != 0 || std::endian::native != std::endian::little)
    return std::nullopt;
  std::vector<double> numbers(digits.size() * 3 / 4 / sizeof(double) + 1);
  auto* bytes = reinterpret_cast<unsigned char*>(numbers.data());
  const auto value = [&](std::size_t i) { return values[static_cast<unsigned char>(digits[i])]; };
  for (std::size_t i = 0; i < digits.size(); i += 4, bytes += 3) {
    const std::uint32_t group = value(i) << 18U | value(i + 1) << 12U | value(i + 2) << 6U | value(i + 3);
    if (group >> 24U != 0) return std::nullopt;
    bytes[0] = static_cast<unsigned char>(group >> 16U);
    bytes[1] = static_cast<unsigned char>(group >> 8U);
    bytes[2] = static_cast<unsigned char>(group);
  }
  numbers.resize(size / sizeof(double));
  return numbers;
}

/// A JSON parser takes a string a byte at a time, which would be most of the work. So each long one is cut out, and
/// "@" and its number stand in its place.
class ShortenedJson {
 public:
  /// Where there is an escape, a quotation mark may not end a string, and the text stays as it is.
  explicit ShortenedJson(std::string_view whole) {
    const bool plain = whole.find('\\') == std::string_view::npos;
    for (std::size_t open = whole.find('"'); plain && open != std::string_view::npos; open = whole.find('"')) {
      const std::size_t close = whole.find('"', open + 1);
      if (close == std::string_view::npos) break;
      const std::string_view content = whole.substr(open + 1, close - open - 1);
      text_.append(whole.substr(0, open + 1));
      if (content.size() > 200 || content.starts_with('@')) {
        text_.append("@").append(detail::text(cut_.size()));
        cut_.push_back(content);
      } else {
        text_.append(content);
      }
      text_ += '"';
      whole.remove_prefix(close + 1);
    }
    text_.append(whole);
  }

  [[nodiscard]] const std::string& text() const { return text_; }

  /// What a string of the shortened text was.
  [[nodiscard]] std::string_view original(const std::string& parsed) const {
    return !cut_.empty() && parsed.starts_with('@') ? cut_.at(std::stoul(parsed.substr(1))) : parsed;
  }

 private:
  std::string text_;
  std::vector<std::string_view> cut_;
};

}  // namespace certes::detail
