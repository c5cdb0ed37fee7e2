#include "ui/menus/menus.h"

namespace whet::ui {
namespace {

void add_deinterlace_menu(QMenu* parent, Actions& actions, Session& session) {
  constexpr std::array kTitles{"When the &picture is interlaced", "&Always", "&Never", "A frame for &each field",
                               "Telecined fi&lm"};
  QMenu* menu = parent->addMenu("&Deinterlace");
  for (std::size_t index = 0; index < kTitles.size(); ++index) {
    const auto mode = static_cast<Deinterlace>(index);
    actions.add(menu, {.text = kTitles.at(index),
                       .enabled = [&] { return !session.status().recording && session.input() != "-"; },
                       .checked = [&session, mode] { return session.source_options().deinterlace == mode; },
                       .run = [&session, mode] { session.set_deinterlace(mode); }});
  }
}

}  // namespace

void add_playback_menu(QMenuBar& bar, Actions& actions, Workspace& workspace) {
  Session& session = workspace.session;
  Player& player = session.player();
  const auto seekable = [&] { return session.has_timeline(); };
  // A pause would leave a hole in a recording.
  const auto pausable = [&] {
    return session.has_timeline() || (session.preview() && session.info().kind != SourceKind::kStill &&
                                      !session.status().recording && !session.status().ended);
  };
  QMenu* menu = bar.addMenu("&Playback");
  QAction* play = actions.add(menu, {.name = "play",
                                     .text = "&Play or pause",
                                     .keys = {"Space"},
                                     .icon = Icon::kPlay,
                                     .enabled = pausable,
                                     .run = [&] { player.toggle_playing(); }});
  play->setAutoRepeat(false);
  workspace.events.changed.connect(play, [&session, play, was_playing = false]() mutable {
    const bool playing = session.status().playing;
    if (std::exchange(was_playing, playing) != playing) play->setIcon(icon(playing ? Icon::kPause : Icon::kPlay));
  });
  actions.add(menu, {.name = "step-back",
                     .text = "Previous &frame",
                     .keys = {","},
                     .icon = Icon::kStepBack,
                     .enabled = seekable,
                     .run = [&] { player.step(-1); }});
  actions.add(menu, {.name = "step-forward",
                     .text = "&Next frame",
                     .keys = {"."},
                     .icon = Icon::kStepForward,
                     .enabled = pausable,
                     .run = [&] { player.step(1); }});
  actions.add(menu, {.name = "back", .text = "&Back five seconds", .keys = {"Left"}, .enabled = seekable, .run = [&] {
                       player.seek(session.wanted_position() - 5);
                     }});
  actions.add(menu,
              {.name = "forward", .text = "For&ward five seconds", .keys = {"Right"}, .enabled = seekable, .run = [&] {
                 player.seek(session.wanted_position() + 5);
               }});
  actions.add(menu, {.name = "start", .text = "Go to the &start", .keys = {"Home"}, .enabled = seekable, .run = [&] {
                       player.seek(workspace.timeline.marks().in);
                     }});
  menu->addSeparator();
  actions.add(
      menu,
      {.name = "mark-in", .text = "Mark &in", .keys = {"I"}, .icon = Icon::kMarkIn, .enabled = seekable, .run = [&] {
         workspace.timeline.mark_in();
       }});
  actions.add(
      menu,
      {.name = "mark-out", .text = "Mark &out", .keys = {"O"}, .icon = Icon::kMarkOut, .enabled = seekable, .run = [&] {
         workspace.timeline.mark_out();
       }});
  actions.add(menu, {.name = "clear-marks",
                     .text = "&Clear the marks",
                     .keys = {"U"},
                     .enabled = [&] { return workspace.timeline.marks() != Marks(); },
                     .run = [&] { session.when_arrived([&] { workspace.timeline.set_marks({}); }); }});
  actions.add(menu, {.name = "loop",
                     .text = "&Loop",
                     .keys = {"L"},
                     .icon = Icon::kLoop,
                     .enabled = seekable,
                     .checked = [&] { return workspace.timeline.looping() && session.has_timeline(); },
                     .run =
                         [&] {
                           workspace.timeline.set_looping(!workspace.timeline.looping());
                           workspace.preferences.set("loop", workspace.timeline.looping());
                         }});
  menu->addSeparator();
  add_deinterlace_menu(menu, actions, session);
}

}  // namespace whet::ui
