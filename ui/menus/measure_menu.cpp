#include "core/input_guard.h"
#include "core/pending_file.h"
#include "ui/dialogs/prompts.h"
#include "ui/menus/menus.h"
#include "ui/model/metrics.h"
#include "ui/picture/navigation.h"

namespace whet::ui {
namespace {

void ask_to_save_metrics(QWidget& window, Workspace& workspace, bool as_plot) {
  const std::filesystem::path beside_input = workspace.suggest_export().output;
  const FileQuestion question{
      .kind = FileQuestion::Kind::kSave,
      .title = as_plot ? "Save the plots" : "Save the measurements",
      .start = qt(std::filesystem::path(beside_input).replace_extension(as_plot ? "svg" : "csv").string()),
      .filter = as_plot ? "SVG (*.svg)" : "CSV (*.csv)"};
  ask_for_file(window, question, [&workspace, as_plot](const QString& name) {
    if (as_plot) {
      workspace.plot_saver.save(name.toStdString());
      return;
    }
    workspace.events.worker.run([&events = workspace.events, log = workspace.metrics, input = workspace.session.input(),
                                 path = name.toStdString()]() -> Task {
      refuse_to_replace_input(input, path);
      write_file_atomically(path, log.to_csv(), Existing::kReplace);
      return [&events, path] { events.report_saved("Saved", path); };
    });
  });
}

void add_plot_menu(QMenu* parent, Actions& actions, Workspace& workspace) {
  QMenu* menu = parent->addMenu("What to p&lot");
  for (const Metric& metric : kMetrics) {
    const auto plotted = [&] { return is_plotted(workspace.preferences, metric); };
    actions.add(menu, {.name = metric.name,
                       .text = QString("Plot ") + QString(metric.label).toLower(),
                       .keys = {QString("Alt+%1").arg(menu->actions().size() + 1)},
                       .button = metric.label,
                       .checked = plotted,
                       .run = [&, plotted] {
                         set_plotted(workspace.preferences, metric, !plotted());
                         workspace.events.changed();
                       }});
  }
}

Command overlay_command(Workspace& workspace, Overlay overlay, Command command) {
  command.checked = [&workspace, overlay] { return workspace.viewing.presentation().overlay == overlay; };
  command.run = [&workspace, overlay] {
    workspace.assessment.forget_best();
    workspace.viewing.present(
        [&](Presentation& shown) { shown.overlay = shown.overlay == overlay ? Overlay::kNone : overlay; });
  };
  return command;
}

}  // namespace

void add_measure_menu(QMenuBar& bar, Actions& actions, Workspace& workspace) {
  Session& session = workspace.session;
  const auto has_picture = [&] { return session.preview().has_value(); };
  const auto has_region = [&] { return workspace.region.rect().has_value(); };
  QMenu* menu = bar.addMenu("&Measure");
  actions.add(menu, toggle_command(workspace, "plots", "&Plots", "P"));
  actions.add(menu, toggle_command(workspace, "plots_folded", "Fold the plots to &one line", "Shift+P", false));
  add_plot_menu(menu, actions, workspace);
  actions.add(menu,
              {.name = "save-metrics", .text = "&Save as CSV…", .keys = {"Ctrl+M"}, .enabled = has_picture, .run = [&] {
                 ask_to_save_metrics(*bar.window(), workspace, false);
               }});
  actions.add(menu, {.name = "save-plots",
                     .text = "Save the plots as S&VG…",
                     .keys = {"Ctrl+P"},
                     .button = "Save the plots",
                     .enabled = has_picture,
                     .run = [&] { ask_to_save_metrics(*bar.window(), workspace, true); }});
  menu->addSeparator();
  actions.add(menu,
              overlay_command(
                  workspace, Overlay::kOvershoot,
                  {.name = "overshoot", .text = "Show &where it is overdone", .keys = {"W"}, .button = "Show where"}));
  actions.add(menu,
              overlay_command(
                  workspace, Overlay::kPeaking,
                  {.name = "peaking", .text = "Help me focus (pea&king)", .keys = {"K"}, .button = "Help me focus"}));
  actions.add(menu, {.name = "forget-best",
                     .text = "Forget the &best focus",
                     .keys = {"Shift+K"},
                     .button = "Reset",
                     .enabled = [&] { return workspace.viewing.presentation().overlay == Overlay::kPeaking; },
                     .run =
                         [&] {
                           workspace.assessment.forget_best();
                           workspace.events.changed();
                         }});
  menu->addSeparator();
  actions.add(menu, {.name = "region",
                     .text = "Measure a &region only",
                     .keys = {"M"},
                     .enabled = has_picture,
                     .checked = has_region,
                     .run = [&] {
                       if (workspace.region.rect()) {
                         workspace.region.clear();
                       } else {
                         choose_middle_region(workspace);
                       }
                     }});
  actions.add(menu, {.name = "follow",
                     .text = "&Follow the subject",
                     .keys = {"T"},
                     .enabled = has_region,
                     .checked = [&] { return workspace.region.following(); },
                     .run = [&] { workspace.region.set(workspace.region.rect(), !workspace.region.following()); }});
  add_arrow_menu(menu, actions, "Move the region", "Ctrl", has_region,
                 [&](int across, int down) { move_region(workspace, across, down); });
}

}  // namespace whet::ui
