// What there is to say about a chain that has run.
#pragma once

#include "filters/chain_runner.h"
#include "media/source.h"

namespace whet {

// One line for the back end, and one for each stage.
void explain_chain(const Chain& chain, const ChainRunner& runner, const Notify& say);
void pass_on_warnings(const ChainRunner& runner, const Notify& warn);

}  // namespace whet
