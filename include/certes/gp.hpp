// The questions for slow simulators, which rest on Gaussian processes: `GpSearch`, `falsify` and maps. Eigen's solvers
// make this slow to compile.
#pragma once

#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max

#include "certes/certes.hpp"
#include "certes/questions/falsify.hpp"
#include "certes/questions/map.hpp"

#if !defined(CERTES_COMPILED) || defined(CERTES_BUILDING_GP)
#include "certes/gp/prediction.ipp"
#include "certes/gp/sampling/candidates.ipp"
#include "certes/gp/sampling/error_reduction.ipp"
#include "certes/gp/sampling/policies.ipp"
#include "certes/questions/jobs/map_job.ipp"
#include "certes/questions/map_result.ipp"
#include "certes/report/text/falsification_text.ipp"
#include "certes/report/text/map_text.ipp"
#include "certes/search/gp/gp_search.ipp"
#endif

#pragma pop_macro("max")
#pragma pop_macro("min")
