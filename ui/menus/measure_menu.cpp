#include "core/input_guard.h"
#include "core/pending_file.h"
#include "ui/dialogs/prompts.h"
#include "ui/menus/menus.h"
#include "ui/model/metrics.h"
#include "ui/picture/navigation.h"

namespace whet::ui {
namespace {

void ask_to_save_metrics(QWidget& window, Workspace& workspace) {
  const FileQuestion question{
      .kind = FileQuestion::Kind::kSave,
      .title = "Save the measurements",
      .start = qt(std::filesystem::path(workspace.suggest_export().output).replace_extension("csv").string()),
      .filter = "CSV (*.csv)"};
  ask_for_file(window, question, [&workspace](const QString& name) {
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
  command.checked = [&workspace, overlay] { return workspace.session.presentation().overlay == overlay; };
  command.run = [&workspace, overlay] {
    workspace.assessment.forget_best();
    workspace.session.present(
        [&](Presentation& shown) { shown.overlay = shown.overlay == overlay ? Overlay::kNone : overlay; });
  };
  return command;
}

}  // namespace

void add_measure_menu(QMenuBar& bar, Actions& actions, Workspace& workspace) {
  Session& session = workspace.session;
  const auto has_picture = [&] { return session.preview().has_value(); };
  const auto has_region = [&] { return session.region().has_value(); };
  QMenu* menu = bar.addMenu("&Measure");
  actions.add(menu, toggle_command(workspace, "plots", "&Plots", "P"));
  add_plot_menu(menu, actions, workspace);
  actions.add(menu,
              {.name = "save-metrics", .text = "&Save as CSV…", .keys = {"Ctrl+M"}, .enabled = has_picture, .run = [&] {
                 ask_to_save_metrics(*bar.window(), workspace);
               }});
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
                     .enabled = [&] { return session.presentation().overlay == Overlay::kPeaking; },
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
                       if (session.region()) {
                         session.set_region(std::nullopt, false);
                       } else {
                         choose_middle_region(session);
                       }
                     }});
  actions.add(menu, {.name = "follow",
                     .text = "&Follow the subject",
                     .keys = {"T"},
                     .enabled = has_region,
                     .checked = [&] { return session.following(); },
                     .run = [&] { session.set_region(session.region(), !session.following()); }});
  add_arrow_menu(menu, actions, "Move the region", "Ctrl", has_region,
                 [&](int across, int down) { move_region(session, across, down); });
}

}  // namespace whet::ui
