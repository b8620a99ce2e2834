// Cuts a formula's text into tokens, and maps every spelling of an operator to the one that the parser knows.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "certes/core/text/text.hpp"

namespace certes::detail {

/// "line 2, column 7" of a byte offset. Columns count characters of UTF-8; a text of one line has no line number.
inline std::string place_in(std::string_view source, std::size_t offset) {
  std::size_t line = 1;
  std::size_t column = 1;
  for (std::size_t i = source.starts_with("\xEF\xBB\xBF") ? 3 : 0; i < offset; ++i) {
    if (source[i] == '\n' || (source[i] == '\r' && source.substr(i + 1, 1) != "\n")) {
      ++line;
      column = 1;
    } else if ((static_cast<unsigned char>(source[i]) & 0xC0U) != 0x80U) {
      ++column;
    }
  }
  return (line == 1 ? "" : "line " + text(line) + ", ") + "column " + text(column);
}

[[noreturn]] inline void refuse_formula(std::string_view source, std::size_t offset, const std::string& problem) {
  throw std::invalid_argument("In the formula at " + place_in(source, offset) + ": " + problem);
}

/// `symbol` is the one spelling that the parser knows, or "number", "name" or "end".
struct Token {
  std::string_view symbol;
  std::string_view written;
  std::size_t offset = 0;
  double number = 0;
};

class Lexer {
 public:
  explicit Lexer(std::string_view source) : source_(source) {}

  Token next() {
    while (const std::size_t length = sign_here().symbol == " " ? sign_here().written.size() : 0) at_ += length;
    const std::size_t start = at_;
    Token token{.symbol = "end", .written = {}, .offset = start};
    if (at_ == source_.size()) return token;
    if (is_digit(peek()) || (peek() == '.' && is_digit(peek(1)))) {
      token.symbol = "number";
      token.number = read_number();
    } else if (peek() == '"') {
      at_ = source_.find('"', start + 1) + 1;
      if (at_ == 0) refuse_formula(source_, start, "expected a second \" to close this name");
      token.symbol = "name";
    } else if (const Spelling sign = sign_here(); !sign.written.empty()) {
      at_ += sign.written.size();
      token.symbol = sign.symbol;
    } else if (in_name()) {
      while (in_name() || is_digit(peek()) || (peek() == '.' && !is_digit(peek(1)))) ++at_;
      token.symbol = word_symbol(source_.substr(start, at_ - start));
    } else {
      ++at_;
      token.symbol = "?";
    }
    token.written = source_.substr(start, at_ - start);
    return token;
  }

 private:
  struct Spelling {
    std::string_view written;
    std::string_view symbol;
  };

  // clang-format off
  /// A sign comes before any that is its prefix.
  static constexpr auto signs = std::to_array<Spelling>({
      {" ", " "}, {"\t", " "}, {"\n", " "}, {"\r", " "}, {"\v", " "}, {"\f", " "}, {"\u00A0", " "}, {"\u2009", " "},
      {"\u202F", " "}, {"\u200B", " "}, {"\u3000", " "}, {"\uFEFF", " "},
      {"->", "->"}, {"-->", "-->"}, {"==>", "->"}, {"=>", "->"}, {"→", "->"}, {"⇒", "->"},
      {"&&", "&"}, {"&", "&"}, {"/\\", "&"}, {"∧", "&"}, {"||", "|"}, {"|", "|"}, {"\\/", "|"}, {"∨", "|"},
      {"<>", "F"}, {"◇", "F"}, {"◊", "F"}, {"♢", "F"}, {"[]", "G"}, {"□", "G"}, {"◻", "G"}, {"○", "X"}, {"◯", "X"},
      {"<=", "<="}, {"≤", "<="}, {"⩽", "<="}, {">=", ">="}, {"≥", ">="}, {"⩾", ">="}, {"<", "<"}, {">", ">"},
      {"==", "="}, {"=", "="}, {"!=", "!="}, {"~=", "!="}, {"≠", "!="}, {"!", "!"}, {"~", "!"}, {"¬", "!"},
      {"+", "+"}, {"-", "-"}, {"−", "-"}, {"*", "*"}, {"×", "*"}, {"·", "*"}, {"/", "/"}, {"∞", "inf"},
      {"(", "("}, {")", ")"}, {"[", "["}, {"]", "]"}, {",", ","}, {":", ":"}, {"⊤", "true"}, {"⊥", "false"}});

  /// In any case of letters.
  static constexpr auto words = std::to_array<Spelling>({
      {"eventually", "F"}, {"finally", "F"}, {"always", "G"}, {"globally", "G"}, {"next", "X"}, {"until", "U"},
      {"not", "!"}, {"and", "&"}, {"or", "|"}, {"implies", "->"}, {"true", "true"}, {"false", "false"},
      {"abs", "abs"}, {"min", "min"}, {"max", "max"}, {"inf", "inf"}});
  // clang-format on

  static bool is_digit(char c) { return c >= '0' && c <= '9'; }

  static std::string_view word_symbol(std::string_view word) {
    if (word == "F" || word == "G" || word == "X" || word == "U") return word;
    for (const Spelling& known : words) {
      if (std::ranges::equal(word, known.written, {}, lower_case)) return known.symbol;
    }
    return "name";
  }

  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return at_ + ahead < source_.size() ? source_[at_ + ahead] : '\0';
  }

  [[nodiscard]] Spelling sign_here() const {
    for (const Spelling& sign : signs) {
      if (peek() == sign.written[0] && source_.substr(at_).starts_with(sign.written)) return sign;
    }
    return {};
  }

  /// Any character beyond ASCII that is not a sign counts as a letter.
  [[nodiscard]] bool in_name() const {
    const char c = lower_case(peek());
    return (c >= 'a' && c <= 'z') || c == '_' || (static_cast<unsigned char>(c) >= 0x80 && sign_here().written.empty());
  }

  double read_number() {
    const std::size_t start = at_;
    const auto skip_digits = [&] {
      while (is_digit(peek())) ++at_;
    };
    skip_digits();
    if (peek() == '.') ++at_;
    skip_digits();
    const std::size_t sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
    if (lower_case(peek()) == 'e' && is_digit(peek(1 + sign))) at_ += 1 + sign;
    skip_digits();

    const std::optional<double> number = number_from(source_.substr(start, at_ - start));
    if (!number) refuse_formula(source_, start, "expected a number that fits a double");
    return *number;
  }

  std::string_view source_;
  std::size_t at_ = 0;
};

}  // namespace certes::detail
