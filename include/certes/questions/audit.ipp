// The part of an audit that starts a thread.
#pragma once

#include <exception>
#include <functional>
#include <thread>

#include "certes/os/stopwatch.hpp"
#include "certes/questions/audit.hpp"

namespace certes::detail {

CERTES_DEFINE void repeat_on_another_thread(double seconds, const std::function<bool()>& step) {
  std::exception_ptr error;
  std::thread([&, stopwatch = Stopwatch()] {
    try {
      while (step() && stopwatch.seconds() < seconds) {
      }
    } catch (...) {
      error = std::current_exception();
    }
  }).join();
  if (error) std::rethrow_exception(error);
}

}  // namespace certes::detail
