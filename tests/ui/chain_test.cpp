// Editing the chain, and presets.
#include <QApplication>
#include <QClipboard>
#include <QComboBox>
#include <QInputDialog>

#include "filters/registry.h"
#include "ui/panels/slider_scale.h"
#include "window_test.h"

namespace whet::ui {

TEST(SliderScale, EveryStopIsAllowedAndFitsItsField) {
  for (const FilterSpec& filter : all_filters()) {
    for (const Parameter& parameter : filter.parameters) {
      if (!parameter.is_number()) continue;
      SCOPED_TRACE(std::string(filter.name) + " " + std::string(parameter.name));
      const std::vector<double> stops = slider_stops(parameter);
      EXPECT_EQ(stops.front(), parameter.minimum);
      EXPECT_EQ(stops.back(), parameter.maximum);
      for (const double value : stops) {
        EXPECT_NO_THROW(parse_value(parameter, format_value(value)));
        EXPECT_LE(format_value(value).size(), 6);
        EXPECT_EQ(stops.at(nearest_stop(stops, value)), value);
      }
    }
  }
}

TEST_F(WindowTest, AddReorderBypassRemoveAndUndo) {
  start();
  open_clip();
  add_filter(qt(find_filter("mfb").label));
  EXPECT_EQ(chain(), "um,mfb=gain=0.3");
  type_into("Gain value", "2,5");
  EXPECT_TRUE(shows_result_of("um=gain=2.5,mfb=gain=0.3"));
  EXPECT_TRUE(until([&] { return find_control("Response and spectrum") != nullptr; }));
  click("Move down");
  EXPECT_TRUE(shows_result_of("mfb=gain=0.3,um=gain=2.5"));
  click("Reset gain", 1);
  EXPECT_EQ(chain(), "mfb=gain=0.3,um");
  click("Unsharp mask", 1);
  EXPECT_TRUE(shows_result_of("mfb=gain=0.3"));
  click("Remove");
  EXPECT_TRUE(shows_result_of("none"));

  for (const char* before : {"mfb=gain=0.3", "mfb=gain=0.3,um", "mfb=gain=0.3,um=gain=2.5", "um=gain=2.5,mfb=gain=0.3",
                             "um,mfb=gain=0.3", "um"}) {
    press(Qt::Key_Z, Qt::ControlModifier);
    EXPECT_EQ(chain(), before);
  }
  press(Qt::Key_Z, Qt::ControlModifier | Qt::ShiftModifier);
  EXPECT_TRUE(shows_result_of("um,mfb=gain=0.3"));
}

TEST_F(WindowTest, StrengthScalesThePictureAndTheExportAndIsRemembered) {
  start({.chain = parse_chain("um=gain=2"), .strength = 0.5});
  open_clip();
  EXPECT_TRUE(shows_result_of("um=gain=1"));
  type_into("Strength value", "150");
  EXPECT_TRUE(shows_result_of("um=gain=3"));
  EXPECT_EQ(chain(), "um=gain=2");
  EXPECT_EQ(format_chain(workspace->suggest_export().chain), "um=gain=3");

  start({});
  EXPECT_EQ(workspace->document.strength(), 1.5);
  start();
  EXPECT_EQ(workspace->document.strength(), 1);
}

TEST_F(WindowTest, TheTopOfThePanelEditsTheChainAndThePaneSaysHow) {
  unfolds_filters = false;
  start({});
  open_clip();
  type_into("Sharpen value", "150");
  type_into("Denoise value", "40");
  click("Fix light and colour");
  pick("Upscale", "To 720p");
  EXPECT_EQ(chain(), "upscale=deblur=1.5:denoise=0.4:width=1280:height=720:fit=up,light");
  EXPECT_EQ(control("Preset")->property("currentText"), "Auto");
  EXPECT_EQ(workspace->suggest_export().names.result, "Auto, sharpen 150%, denoise 40%, light fixed, upscaled");
  EXPECT_TRUE(until([&] { return control("Size of the result")->property("text") == "960×720"; }));

  pick("Upscale", "Off");
  press(Qt::Key_B);
  EXPECT_EQ(chain(), "restore=deblur=1.5:denoise=0.4");
  press(Qt::Key_F7);
  EXPECT_EQ(control("Show Sharpen and Denoise")->property("text"), "Sharpen 150%, Denoise 40%");

  workspace->document.replace(parse_chain("light=exposure=1,scale=factor=0.5"));
  for (const char* after : {"scale=factor=0.5", "light=exposure=1,scale=factor=0.5"}) {
    press(Qt::Key_B);
    EXPECT_EQ(chain(), after);
  }
}

TEST_F(WindowTest, AnAdjustedPresetComesBackUnderItsOwnName) {
  start({});
  press(Qt::Key_B);
  start({});
  EXPECT_EQ(workspace->filtering.names().result, "Auto, light fixed");
}

TEST_F(WindowTest, ADimPictureGetsAHintUntilItsLightIsFixed) {
  start({});
  session().open(
      test::make_clip(folder, "dim.png", "-f lavfi -i mandelbrot=s=320x240,hue=s=0.3,lutyuv=y=16+val/8 -frames 1"));
  EXPECT_TRUE(until([&] { return control("Light hint")->property("text") == "(it is dim)"; }));
  click("Fix light and colour");
  EXPECT_EQ(control("Light hint")->property("text"), "");
  EXPECT_TRUE(until([&] { return workspace->assessment.summary().starts_with("brighter"); }));
}

TEST_F(WindowTest, APresetKeepsACropAScaleAndAnUpscaleThatWereAddedByHand) {
  unfolds_filters = false;
  PresetLibrary(folder / "settings/presets").save({.name = "Half", .chain = parse_chain("um,scale=factor=0.5")});
  start({.chain = parse_chain("crop=width=100,sdg,scale=height=60")});
  pick("Preset", "Webcam");
  EXPECT_EQ(chain(), "crop=width=100,restore,light,scale=height=60");
  EXPECT_EQ(control("Preset")->property("currentText"), "Webcam");
  pick("Preset", "Half");
  EXPECT_THAT(notices(), ::testing::HasSubstr("your own crop or scale was removed"));
  pick("Preset", "Auto");
  EXPECT_EQ(chain(), "restore");

  pick("Upscale", "2×");
  pick("Preset", "Haze");
  EXPECT_EQ(chain(), "upscale=factor=2,pyramid=gain=0.5:spread=30");
  pick("Upscale", "Off");
  EXPECT_EQ(chain(), "pyramid=gain=0.5:spread=30");
}

TEST_F(WindowTest, AChangeOfSizeClearsTheRegion) {
  start();
  open_clip();
  workspace->region.set(Rect{100, 80, 32, 32}, true);
  workspace->document.replace(parse_chain("scale=factor=0.5"));
  ASSERT_TRUE(until([&] { return session().preview()->result.width() == 80; }));
  EXPECT_EQ(workspace->region.rect(), std::nullopt);
}

TEST_F(WindowTest, TheBackEndSwitchesWhilePlaying) {
  start();
  open_clip();
  press(Qt::Key_L);
  press(Qt::Key_Space);
  for (const auto& [key, backend] : {std::pair(Qt::Key_3, Backend::kGl), std::pair(Qt::Key_2, Backend::kCpu)}) {
    press(key, Qt::ControlModifier | Qt::AltModifier);
    EXPECT_TRUE(until([&, wanted = backend] {
      const std::vector<StageReport>& stages = session().preview()->stages;
      return session().status().playing && !stages.empty() && stages[0].backend == wanted;
    })) << notices();
  }
}

TEST_F(WindowTest, AValueThatIsNotAllowedIsExplainedAndChangesNothing) {
  start();
  type_into("Radius value", "99");
  EXPECT_THAT(notices(), ::testing::HasSubstr("from 1 to 64"));
  EXPECT_EQ(chain(), "um");
  EXPECT_EQ(control("Radius value")->property("text").toString().toStdString(), "2");
}

TEST_F(WindowTest, PresetsAreSavedChosenAndDeletedButADamagedOneIsNeverOverwritten) {
  std::filesystem::create_directories(folder / "settings/presets");
  folder.write("settings/presets/broken.json", "{");
  start({.chain = parse_chain("sdg=gain=3")});
  const auto save_as = [&](const QString& name) {
    click("Save");
    qobject_cast<QInputDialog*>(QApplication::activeModalWidget())->setTextValue(name);
    click("OK");
  };
  save_as("R&D <b>");
  ASSERT_TRUE(until([&] { return control("Preset")->property("currentText") == "R&D <b>"; }));
  EXPECT_EQ(format_chain(PresetLibrary(folder / "settings/presets").find("R&D <b>").chain), "sdg=gain=3");
  pick("Preset", "Auto");
  EXPECT_EQ(workspace->document.chain(), builtin_presets().front().chain);
  pick("Preset", "R&D");
  EXPECT_EQ(chain(), "sdg=gain=3");

  save_as("broken");
  click("Replace");
  EXPECT_TRUE(notifies("left as it is"));
  EXPECT_EQ(folder.read("settings/presets/broken.json"), "{");

  press(Qt::Key_Delete, Qt::ControlModifier | Qt::ShiftModifier);
  click("Delete");
  EXPECT_TRUE(until([&] { return !workspace->presets.has_own("R&D <b>"); }));
  EXPECT_FALSE(std::filesystem::exists(folder / "settings/presets/R&D <b>.json"));
}

TEST_F(WindowTest, AnEditedPresetKeepsItsNameAndItsDescription) {
  const PresetLibrary library(folder / "settings/presets");
  library.save({.name = "Desk", .description = "For mornings", .chain = parse_chain("um")});
  const auto shown = [&] {
    const auto* box = qobject_cast<QComboBox*>(control("Preset"));
    return box->currentIndex() < 0 ? box->placeholderText() : box->currentText();
  };
  start();
  workspace->document.set_value(0, "gain", "2");
  EXPECT_EQ(shown(), "Desk (edited)");
  pick("Preset", "Auto");
  add_filter("Unsharp mask");
  EXPECT_EQ(shown(), "Custom");
  for (int step = 0; step < 2; ++step) workspace->document.undo();
  start({});
  EXPECT_EQ(shown(), "Desk (edited)");
  click("Save");
  click("OK");
  ASSERT_TRUE(until([&] { return shown() == "Desk"; }));
  EXPECT_EQ(library.load("Desk"), (Preset{"Desk", "For mornings", parse_chain("um=gain=2")}));
}

TEST_F(WindowTest, TheCopiedCommandSurvivesAShell) {
  start({.chain = parse_chain("um=gain=2")});
  const std::string path = folder / "it's $HOME.mp4";
  std::filesystem::rename(test::make_clip(folder, "clip.mp4"), path);
  session().open(path);
  workspace->timeline.set_marks({.in = 0.2, .out = 0.52});
  press(Qt::Key_C, Qt::ControlModifier | Qt::ShiftModifier);
  const std::string command = QApplication::clipboard()->text().toStdString();
  EXPECT_EQ(test::run_in(folder, "printf '%s|' " + command).out,
            "whet|sharpen|" + path + "|" + folder / "it's $HOME-sharpened.mp4" +
                "|-f|um=gain=2|--backend|cpu|--start|0.200000|--end|0.520000|");
}

}  // namespace whet::ui
