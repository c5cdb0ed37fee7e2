// The chain that the window had last. A built-in preset is remembered by its name, so that it improves with Whet.
#pragma once

#include "ui/model/chain_document.h"
#include "ui/model/preferences.h"

namespace whet::ui {

struct LastChain {
  Chain chain;
  Origin origin;

  bool operator==(const LastChain&) const = default;
};

// The preset `auto` the first time, and also if the stored chain is damaged, which is reported.
LastChain recall_chain(Preferences& preferences);
// Throws Error for a chain that a preset cannot hold.
void remember_chain(Preferences& preferences, const LastChain& last);

}  // namespace whet::ui
