// What every page shares. It has no script, and its policy forbids the browser to fetch anything.
#pragma once

#include <string>

#include "certes/core/version.hpp"
#include "certes/report/page/markup.hpp"

namespace certes::detail::report {

// Blue and orange stay apart for every kind of colour blindness.
inline constexpr const char* style_sheet = R"(
:root{color-scheme:light dark;--paper:#fff;--ink:#1a2029;--soft:#566170;--rule:#c5ccd6;--faint:#e9edf2;--card:#f4f7fb;
--blue:#1466b8;--orange:#c8500a;--amber:#fff4e0}
@media screen and (prefers-color-scheme:dark){:root{--paper:#14181e;--ink:#e8ecf1;--soft:#a3aebc;--rule:#4a5462;
--faint:#262d37;--card:#1c232d;--blue:#6cb2f5;--orange:#ffa05c;--amber:#33270f}}
*{box-sizing:border-box}
body{margin:0;background:var(--paper);color:var(--ink);overflow-wrap:anywhere;
font:16px/1.5 -apple-system,"Segoe UI",Roboto,"Liberation Sans",system-ui,sans-serif}
main,footer{max-width:1080px;margin:auto;padding:28px clamp(14px,4vw,32px)}
footer{padding-top:0;color:var(--soft);font-size:.8rem}
h1{font-size:1.7rem;line-height:1.2;margin:0 0 18px}
h2{font-size:1.25rem;margin:0 0 12px}
h3{font-size:.95rem;margin:0 0 4px}
section+section{margin-top:34px;padding-top:26px;border-top:1px solid var(--rule)}
p{margin:6px 0;white-space:pre-line}
.lead,.warning,.caution{padding:8px 14px;border-left:4px solid var(--orange);border-radius:0 6px 6px 0;margin:10px 0}
.warning,.caution{background:var(--amber)}
.warning{font-weight:600}
.lead{font-size:clamp(1.05rem,3vw,1.2rem);line-height:1.45;padding:14px 18px;background:var(--card);border-color:var(--blue)}
small{font-size:1rem}
.hint{color:var(--soft);font-size:.9rem;margin-top:14px}
.charts{display:grid;gap:24px 28px;margin-top:24px;grid-template-columns:repeat(auto-fill,minmax(min(100%,380px),1fr))}
.charts.small{grid-template-columns:repeat(auto-fill,minmax(min(100%,300px),1fr))}
figure{margin:0;max-width:520px;break-inside:avoid}
figure>svg{display:block;width:100%;height:auto}
figcaption{color:var(--soft);font-size:.85rem;line-height:1.4;margin-top:4px}
text{fill:var(--soft);font-size:13px}
.name,.note{fill:var(--ink)}
.note{font-size:12px;stroke:var(--paper);stroke-width:3px;paint-order:stroke;stroke-linejoin:round}
.middle{text-anchor:middle}.end{text-anchor:end}
.grid{stroke:var(--faint);fill:none}.frame{stroke:var(--rule);fill:none}
.line,.dot{fill:none;stroke:var(--blue);stroke-width:2;stroke-linecap:round;stroke-linejoin:round}
.thin{stroke-width:1.2}.thick{stroke-width:3}.dot{stroke-width:9}
.rule{fill:none;stroke:var(--soft);stroke-width:1.2;stroke-dasharray:5 4}
.final{stroke:var(--orange)}
.band{fill:var(--blue);opacity:.2}.zone{fill:var(--soft);opacity:.16}.bar{fill:var(--blue);stroke:var(--paper);stroke-width:.4}
.open{fill:var(--orange)}
.visits{stroke:var(--soft);stroke-width:.4}.cells{shape-rendering:crispEdges}
.halo,.pin{fill:none;stroke-linecap:round;stroke-linejoin:round}
.halo{stroke:var(--paper);stroke-width:6}.pin{stroke:var(--orange);stroke-width:2.4}
.rim,.core{fill:none;stroke-linecap:round}.rim{stroke:#111;stroke-width:5}.core{stroke:#fff;stroke-width:3.2}
.cross.rim{stroke:#fff;stroke-width:2.4}.cross.core{stroke:#111;stroke-width:1.1}
dl{display:flex;flex-wrap:wrap;gap:8px 26px;margin:22px 0 0;padding:10px 14px;border:1px solid var(--faint);
border-radius:6px;font-size:.85rem;break-inside:avoid}
.charts>dl{margin:0;align-self:start}.charts>dl:nth-child(odd){grid-column:1/-1}
dl:before{content:"To repeat it";width:100%;font-weight:600}
dt{color:var(--soft)}dd{margin:0;font-variant-numeric:tabular-nums}
@media print{body{font-size:10.5pt;print-color-adjust:exact;-webkit-print-color-adjust:exact}
main,footer{padding:0}footer{margin-top:12px}h1,h2,.lead{break-after:avoid}.lead{font-size:12pt;break-inside:avoid}
section+section{break-inside:avoid}small{font-size:10pt}.charts,.charts.small{grid-template-columns:1fr 1fr}
.charts figure{max-width:80mm}}
)";

CERTES_COLD inline std::string page(const std::string& title, const std::string& body) {
  return R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
)" + element("title", escaped(title)) +
         element("style", style_sheet) + "</head>\n<body>" + element("main", element("h1", escaped(title)) + body) +
         element("footer", "Written by Certes " CERTES_VERSION_STRING ".") + "</body></html>\n";
}

CERTES_COLD inline std::string charts(const std::string& figures, bool small = false) {
  return figures.empty() ? "" : element("div", figures, {{"class", small ? "charts small" : "charts"}});
}

CERTES_COLD inline std::string hint(const std::string& words) {
  return element("p", escaped(words), {{"class", "hint"}});
}

}  // namespace certes::detail::report
