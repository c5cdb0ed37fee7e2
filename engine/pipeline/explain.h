// What there is to say about a chain that has run.
#pragma once

#include "core/notify.h"
#include "filters/chain_runner.h"

namespace whet {

// One line for the back end, and one for each stage.
void explain_chain(const Chain& chain, const ChainRunner& runner, const Notify& say);
void pass_on_warnings(const ChainRunner& runner, const Notify& warn);

}  // namespace whet
