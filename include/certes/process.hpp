// Makes a trial of a simulator that is a program of its own, in any language. It needs POSIX.
#pragma once

#ifdef _WIN32
#error "certes/process.hpp needs POSIX. On Windows, use it under WSL."
#endif

#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max

#include "certes/certes.hpp"
#include "certes/simulators/process/process_trial.hpp"

#if !defined(CERTES_COMPILED) || defined(CERTES_BUILDING_PROCESS)
#include "certes/simulators/process/process_trial.ipp"
#endif

#pragma pop_macro("max")
#pragma pop_macro("min")
