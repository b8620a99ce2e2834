// Lets every result, and each of its parts, print in plain words with `<<`. The words are in the .ipp files beside
// this.
#pragma once

#include <ostream>
#include <string>

#include "certes/report/result_types.hpp"

#define CERTES_DEFINE_PRINTING(Type, ...)                                                                          \
  namespace certes::detail {                                                                                       \
  std::string describe(const Type& value);                                                                         \
  }                                                                                                                \
  namespace certes {                                                                                               \
  inline std::ostream& operator<<(std::ostream& out, const Type& value) { return out << detail::describe(value); } \
  }

CERTES_FOR_EACH_PRINTED_RESULT(CERTES_DEFINE_PRINTING)
CERTES_DEFINE_PRINTING(Guarantee, )
CERTES_DEFINE_PRINTING(Scheduler, )
CERTES_DEFINE_PRINTING(Verdict, )
CERTES_DEFINE_PRINTING(YesNo, )

#undef CERTES_DEFINE_PRINTING
