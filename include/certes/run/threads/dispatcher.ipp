// Makes a dispatcher, so that code that only uses one need not see the threads behind it.
#pragma once

#include <memory>

#include "certes/run/threads/dispatcher.hpp"

namespace certes::detail {

CERTES_DEFINE std::unique_ptr<Backend> make_dispatcher() { return std::make_unique<Dispatcher>(); }

}  // namespace certes::detail
