#include "ui/model/filtering.h"

namespace whet::ui {

Filtering::Filtering(Events& events, Session& session, ChainDocument& document, PresetShelf& presets, Grid& grid)
    : events_(events), session_(session), document_(document), presets_(presets), grid_(grid) {
  for (Signal<>* change : {&document.edited, &presets.listed, &grid.changed}) {
    change->connect(&lifetime_, [this] { send(backend()); });
  }
  session.chain_failed.connect(&lifetime_, [this](const std::string& cause) { report_failure(cause); });
}

void Filtering::set_backend(Backend backend) {
  send(backend);
  events_.changed();
}

void Filtering::send(Backend backend) {
  Processing processing{
      .chain = document_.previewed(document_.applied()),
      .pinned = document_.applied_pinned(),
      .backend = backend,
      .names = {.result = presets_.name_of(document_.chain(), document_.strength(), document_.origin())}};
  if (const std::optional<Chain>& pinned = document_.pinned()) {
    processing.names = {"A: " + presets_.name_of(*pinned, document_.pinned_strength(), document_.pinned_origin()),
                        "B: " + processing.names.result};
  }
  for (const Grid::Pane& pane : grid_.panes()) {
    processing.grid.push_back({pane.name, document_.cropped(with_strength(pane.chain, pane.strength))});
  }
  // What has failed is tried again, since a file that it needs may have been mended.
  if (processing == sent_ && session_.status().chain_failure.empty()) return;
  sent_ = std::move(processing);
  session_.player().set_processing(sent_);
}

void Filtering::report_failure(const std::string& cause) {
  Notice notice{
      .kind = Notice::Kind::kError, .text = cause.empty() ? "" : "Not sharpening: " + qt(cause), .topic = "chain"};
  if (backend() == Backend::kGl || backend() == Backend::kCuda) {
    notice.remedy_name = "Use the processor";
    notice.remedy = [this] { set_backend(Backend::kCpu); };
  }
  events_.notice(notice);
}

}  // namespace whet::ui
