// The grammar of formulas as text. `parse_formula` runs it.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "certes/logic/parse/ambiguities.hpp"
#include "certes/logic/parse/connectives.hpp"
#include "certes/logic/parse/parsed_formula.hpp"
#include "certes/logic/parse/token_stream.hpp"

namespace certes::detail {

/// Recursive descent, from loosest to tightest: implies, or, and, U, not and F, G, X, comparisons, arithmetic. A
/// parenthesis may open a number or a formula, so each rule returns a `Term`, which is either.
template <std::same_as<AnyFormula> Formula>
class Parser {
 public:
  static constexpr int deepest_nesting = 100;

  explicit Parser(std::string_view source) : tokens_(source) {}

  Formula parse() {
    const Term whole = group();
    Formula formula = formula_of(whole);
    tokens_.expect("end", "an operator or the end of the formula");
    if (long_arrows_ == 0) return formula;
    const bool leads_to = long_arrows_ == 1 && whole.as_leads_to;
    warnings_.emplace_back(leads_to ? leads_to_warning : long_arrow_warning);
    return leads_to ? *whole.as_leads_to : formula;
  }

  [[nodiscard]] const std::vector<SignalUse>& signals() const { return signals_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  struct Term {
    std::size_t offset = 0;
    std::optional<Formula> formula = std::nullopt;
    Expression number{};
    std::optional<Formula> as_leads_to = std::nullopt;  // what `a --> b` means if it is the whole formula
  };
  using Rule = Term (Parser::*)();

  template <class Shape>
  static Term term(std::size_t offset, Shape shape) {
    return {offset, Formula::of(std::move(shape))};
  }

  /// A signal on its own is true unless it is 0.
  [[nodiscard]] Formula formula_of(const Term& operand) const {
    if (operand.formula) return *operand.formula;
    if (operand.number.size() != 1 || operand.number[0].code != Instruction::signal) {
      tokens_.fail(operand.offset, "expected a condition, such as a comparison, but found a number");
    }
    return Formula::of(Condition{CompareExpressions{{operand.number[0], {}}, Relation::unequal}});
  }

  /// Appends the operand's arithmetic to a program.
  void append(Expression& program, const Term& operand) const {
    if (operand.formula) tokens_.fail(operand.offset, "expected a number, but found a condition");
    program.insert(program.end(), operand.number.begin(), operand.number.end());
  }

  Term nested(Rule rule) {
    if (++depth_ > deepest_nesting)
      tokens_.fail(tokens_.peek().offset, "it is nested more than " + text(deepest_nesting) + " deep");
    Term inner = (this->*rule)();
    --depth_;
    return inner;
  }

  /// The whole formula, or all that is within one pair of parentheses.
  Term group() {
    constexpr std::size_t most_warnings = 5;
    const std::optional<BareUntil> outer = std::exchange(until_, std::nullopt);
    const std::size_t start = tokens_.peek().offset;
    Term whole = implication();
    const std::size_t end = tokens_.peek().offset;
    if (until_ && (start < until_->start || until_->end < end) && warnings_.size() < most_warnings) {
      warnings_.push_back(until_warning(tokens_, start, *until_, end));
    }
    until_ = outer;
    return whole;
  }

  [[nodiscard]] bool at_arrow() const { return tokens_.at("->") || tokens_.at("-->"); }

  Term implication() {
    Term left = disjunction();
    if (!at_arrow()) return left;
    const bool long_arrow = tokens_.take().symbol == "-->";
    const Formula condition = formula_of(left);
    const Formula consequence = formula_of(nested(&Parser::implication));
    Term result{left.offset, implication_of(condition, consequence)};
    long_arrows_ += static_cast<int>(long_arrow);
    if (long_arrow && result.formula->condition() != nullptr) {
      result.as_leads_to = always_of({}, implication_of(condition, Formula::of(eventually(consequence))));
    }
    return result;
  }

  Term disjunction() { return chain("|", &Parser::conjunction); }
  Term conjunction() { return chain("&", &Parser::until_rule); }

  Term chain(std::string_view symbol, Rule rule) {
    Term first = (this->*rule)();
    if (!tokens_.at(symbol)) return first;
    const auto adapt = [&](const Formula& operand) { return symbol == "|" ? negation(operand) : operand; };
    std::vector<Formula> operands{adapt(formula_of(first))};
    while (tokens_.accept(symbol)) operands.push_back(adapt(formula_of((this->*rule)())));
    return {first.offset, adapt(conjunction_of(operands))};
  }

  Term until_rule() {
    Term left = unary();
    if (!tokens_.at("U")) return left;
    const std::size_t sign = tokens_.take().offset;
    const Formula hold = formula_of(left);
    const Window times = window();
    const std::size_t goal_offset = tokens_.peek().offset;
    const Formula goal = formula_of(nested(&Parser::until_rule));
    until_ = {left.offset, sign, goal_offset, tokens_.peek().offset};
    return term(left.offset, until(times, hold, goal));
  }

  Term unary() {
    if (!tokens_.at("!") && !tokens_.at("F") && !tokens_.at("G") && !tokens_.at("X")) return comparison();
    const Token head = tokens_.take();
    if (head.symbol == "!") return {head.offset, negation(formula_of(nested(&Parser::unary)))};
    const Window times = head.symbol == "X" ? Window() : window();
    const std::size_t operand_offset = tokens_.peek().offset;
    const Formula operand = formula_of(nested(&Parser::unary));
    refuse_unclear_reach(head, operand_offset);
    if (head.symbol == "X") return term(head.offset, certes::next(operand));
    if (head.symbol == "F") return term(head.offset, eventually(times, operand));
    return {head.offset, always_of(times, operand)};
  }

  /// Tools disagree on whether F, G and X reach past a binary operator.
  void refuse_unclear_reach(const Token& head, std::size_t operand) {
    if (!tokens_.at("&") && !tokens_.at("|") && !at_arrow() && !tokens_.at("U")) return;
    const std::size_t rest = tokens_.peek().offset;
    for (int open = 0; !tokens_.at("end") && (open > 0 || !tokens_.at(")")); tokens_.take()) {
      open += static_cast<int>(tokens_.at("(")) - static_cast<int>(tokens_.at(")"));
    }
    const std::size_t end = tokens_.peek().offset;
    tokens_.fail(rest, "it is not clear how far " + std::string(head.written) + " reaches. Write either (" +
                           tokens_.between(head.offset, rest) + ") " + tokens_.between(rest, end) + " or " +
                           tokens_.between(head.offset, operand) + " (" + tokens_.between(operand, end) + ")");
  }

  Window window() {
    const std::size_t offset = tokens_.peek().offset;
    const auto bound = [&] { return tokens_.expect("number", "a time, which is a number from 0 up").number; };
    if (tokens_.accept("<=")) return {bound()};
    if (tokens_.accept(">=")) return {bound(), infinity};
    if (tokens_.at("<") || tokens_.at(">") || tokens_.at("=")) {
      tokens_.expected("a window, as in [2,5], <=5 or >=2 (a signal called F, G or U goes in double quotes)");
    }
    if (!tokens_.accept("[")) return {};
    const double from = bound();
    if (!tokens_.accept(":")) tokens_.expect(",", "',' or ':' between the ends of the window");
    const double to = tokens_.accept("inf") ? infinity : bound();
    if (to < infinity || !tokens_.accept(")")) tokens_.expect("]", "']' to close the window");
    if (to < from) tokens_.fail(offset, "expected a window that does not end before it starts");
    return {from, to};
  }

  Term comparison() {
    static constexpr std::array<std::string_view, 6> symbols{"<", "<=", "=", "!=", ">=", ">"};  // as in Relation
    Term left = sum();
    const auto index = static_cast<std::size_t>(std::ranges::find(symbols, tokens_.peek().symbol) - symbols.begin());
    if (index == symbols.size()) return left;
    tokens_.take();
    Expression program;
    append(program, left);
    append(program, sum());
    return term(left.offset, Condition{CompareExpressions{std::move(program), static_cast<Relation>(index)}});
  }

  Term sum() { return arithmetic({"+", "-"}, {Instruction::add, Instruction::subtract}, &Parser::product); }
  Term product() { return arithmetic({"*", "/"}, {Instruction::multiply, Instruction::divide}, &Parser::primary); }

  Term arithmetic(std::array<std::string_view, 2> symbols, std::array<Instruction::Code, 2> codes, Rule rule) {
    Term first = (this->*rule)();
    if (!tokens_.at(symbols[0]) && !tokens_.at(symbols[1])) return first;
    Term result{first.offset};
    append(result.number, first);
    while (tokens_.at(symbols[0]) || tokens_.at(symbols[1])) {
      const Instruction::Code code = tokens_.take().symbol == symbols[0] ? codes[0] : codes[1];
      append(result.number, (this->*rule)());
      result.number.push_back({code});
    }
    return result;
  }

  Term primary() {
    const Token token = tokens_.peek();
    Term result{token.offset};
    if (tokens_.accept("number")) {
      result.number = {{Instruction::constant, token.number}};
    } else if (tokens_.accept("name")) {
      result.number = {{Instruction::signal, 0, slot_of(token)}};
    } else if (tokens_.accept("-") || tokens_.accept("+")) {
      append(result.number, nested(&Parser::primary));
      if (token.symbol == "-") result.number.push_back({Instruction::negate});
    } else if (tokens_.accept("abs") || tokens_.accept("min") || tokens_.accept("max")) {
      result.number = arguments(token.symbol);
    } else if (tokens_.accept("true") || tokens_.accept("false")) {
      result.formula = Formula::of(Condition{.negate = token.symbol == "false"});
    } else {
      tokens_.expect("(", "a signal, a number or '('");
      result = nested(&Parser::group);
      result.offset = token.offset;
      tokens_.expect(")", "an operator or ')'");
    }
    return result;
  }

  /// `abs` takes one number; `min` and `max` take two or more.
  Expression arguments(std::string_view function) {
    Expression program;
    tokens_.expect("(", "'(' after " + std::string(function));
    append(program, nested(&Parser::sum));
    if (function == "abs") {
      program.push_back({Instruction::absolute});
    } else {
      tokens_.expect(",", "',' and a second number");
      do {
        append(program, nested(&Parser::sum));
        program.push_back({function == "min" ? Instruction::least : Instruction::greatest});
      } while (tokens_.accept(","));
    }
    tokens_.expect(")", "')' to close " + std::string(function));
    return program;
  }

  std::size_t slot_of(const Token& token) {
    const std::string_view name =
        token.written[0] == '"' ? token.written.substr(1, token.written.size() - 2) : token.written;
    const auto [entry, added] = slots_.try_emplace(name, signals_.size());
    if (added) signals_.push_back({std::string(name), token.offset});
    return entry->second;
  }

  TokenStream tokens_;
  int depth_ = 0;
  int long_arrows_ = 0;
  std::optional<BareUntil> until_;  // the latest in the current group
  std::vector<std::string> warnings_;
  std::vector<SignalUse> signals_;
  std::map<std::string_view, std::size_t> slots_;
};

}  // namespace certes::detail
