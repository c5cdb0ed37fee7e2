#include "pipeline/explain.h"

#include <fmt/core.h>

namespace whet {

void explain_chain(const Chain& chain, const ChainRunner& runner, const Notify& say) {
  if (!say) return;
  say("back end: " + runner.describe_backend());
  const std::vector<StageReport> reports = runner.reports();
  for (std::size_t i = 0; i < chain.size(); ++i) {
    if (chain[i].bypassed) continue;
    say(fmt::format("{} runs on {}{}{}", format_chain({chain[i]}), name_of(reports[i].backend),
                    reports[i].summary.empty() ? "" : ": ", reports[i].summary));
  }
}

void pass_on_warnings(const ChainRunner& runner, const Notify& warn) {
  for (const StageReport& report : runner.reports()) {
    if (!report.warning.empty()) warn(report.warning);
  }
}

}  // namespace whet
