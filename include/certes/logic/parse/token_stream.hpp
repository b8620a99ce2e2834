// The parser's view of the tokens: look, take, or fail with the place and what was expected.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "certes/logic/parse/lexer.hpp"

namespace certes::detail {

/// One token of lookahead, and the wording of syntax errors.
class TokenStream {
 public:
  explicit TokenStream(std::string_view source) : source_(source), lexer_(source), token_(lexer_.next()) {}

  [[nodiscard]] const Token& peek() const { return token_; }
  [[nodiscard]] bool at(std::string_view symbol) const { return token_.symbol == symbol; }

  Token take() { return std::exchange(token_, lexer_.next()); }

  bool accept(std::string_view symbol) {
    if (!at(symbol)) return false;
    take();
    return true;
  }

  Token expect(std::string_view symbol, const std::string& description) {
    if (!at(symbol)) expected(description);
    return take();
  }

  [[noreturn]] void expected(const std::string& description) const {
    fail(token_.offset, "expected " + description + ", but " +
                            (at("end") ? "the text ends" : "found '" + excerpt(token_.written) + "'"));
  }

  [[noreturn]] void fail(std::size_t offset, const std::string& problem) const {
    refuse_formula(source_, offset, problem);
  }

  /// The source between two offsets, without spaces at its end.
  [[nodiscard]] std::string between(std::size_t from, std::size_t to) const {
    const std::string_view part = source_.substr(from, to - from);
    return excerpt(part.substr(0, part.find_last_not_of(" \t\r\n") + 1));
  }

 private:
  static std::string excerpt(std::string_view part) {
    std::size_t length = 200;
    if (part.size() <= length) return std::string(part);
    while (length > 0 && (static_cast<unsigned char>(part[length]) & 0xC0U) == 0x80U) --length;
    return std::string(part.substr(0, length)) + "...";
  }

  std::string_view source_;
  Lexer lexer_;
  Token token_;
};

}  // namespace certes::detail
