// Is it better now, and did I overdo it? The side panel, the loupe, the overlays and the plots.
#include <QAbstractItemView>
#include <QComboBox>
#include <cmath>

#include "filters/registry.h"
#include "ui/base/images.h"
#include "ui/panels/preset_gallery.h"
#include "ui/picture/loupe.h"
#include "ui/picture/navigation.h"
#include "window_test.h"

namespace whet::ui {

class ReadingsTest : public WindowTest {
 protected:
  // Soft, slightly noisy squares, paused on the first of 25 frames. `blur` may choose frames by FFmpeg's `enable`.
  void open_squares(int width = 256, int height = 192, const std::string& blur = "gblur=1.5") {
    const std::string squares = "geq='80+90*mod(floor(X/48)+floor(Y/48),2)':128:128,loop=24:1,setpts=N/25/TB";
    session().open(test::make_clip(folder, fmt::format("squares-{}.y4m", width),
                                   fmt::format("-f lavfi -i \"color=s={}x{}:r=25:d=0.04,{},{},noise=c0s=4:c0f=t\"",
                                               width, height, squares, blur)));
    session().player().set_playing(false);
    session().player().seek(0);
    ASSERT_TRUE(until([&] { return session().preview() && session().preview()->input.width() == width; }));
    ASSERT_TRUE(shows_frame(0));
  }

  [[nodiscard]] bool reads(const QString& name, const QString& words) const {
    return until([&] { return find_control(name) != nullptr && control(name)->accessibleDescription() == words; });
  }

  QImage picture() const { return control("Picture")->grab().toImage(); }

  // The pixels on screen in which that channel, counted from blue, far exceeds the others. The clip is grey.
  int count_tinted(int channel) const {
    const ScreenImage& image = session().preview()->image;
    const auto level = [](std::uint32_t pixel, int index) { return static_cast<int>(pixel >> 8 * (index % 3) & 255); };
    int count = 0;
    for (const PlacedPane& pane : session().preview()->placement.panes) {
      const QRect box = target_of(pane);
      for (int y = box.top(); y <= box.bottom(); ++y) {
        count += static_cast<int>(std::count_if(image.row(y) + box.left(), image.row(y) + box.right(), [&](auto pixel) {
          return level(pixel, channel) > 100 + std::max(level(pixel, channel + 1), level(pixel, channel + 2));
        }));
      }
    }
    return count;
  }

  int count_breaks() const {
    if (workspace->metrics.entries().empty()) return 0;
    const Curves curves = workspace->metrics.curves(&PictureMetrics::gradient);
    return static_cast<int>(std::ranges::count_if(curves.after, [](double value) { return std::isnan(value); }));
  }

  QRect place_of(const QString& name) const {
    return {control(name)->mapTo(window.get(), QPoint()), control(name)->size()};
  }

  static constexpr int kGreen = 1;
  static constexpr int kRed = 2;
};

TEST_F(ReadingsTest, TheDefaultIsPraisedAndItsCardsAreFoldedAway) {
  unfolds_filters = false;
  start({});
  open_squares();
  EXPECT_TRUE(reads("Verdict", "Sharper and cleaner"));
  EXPECT_TRUE(reads("Halos verdict", "fine"));
  EXPECT_TRUE(until([&] {
    const auto width_of = [](const Frame& frame) { return ReadingsMeter().measure(frame.planes[0]).edge_width; };
    const Preview& preview = *session().preview();
    return control("Edges before and after")->accessibleDescription() ==
           qt(fmt::format("{:.1f} → {:.1f} px", width_of(preview.original), width_of(preview.result)));
  }));
  EXPECT_EQ(find_control("Show where"), nullptr);

  EXPECT_EQ(find_control("Gain"), nullptr);
  click("Show the filters");
  EXPECT_NE(find_control("Gain"), nullptr);
  start({});
  EXPECT_NE(find_control("Gain"), nullptr);
}

TEST_F(ReadingsTest, StrengthChangesThePictureWithEveryPresetAndWithNoFilter) {
  start();
  open_squares();
  const Frame frame = session().preview()->input;
  for (const Preset& preset : builtin_presets()) {
    const auto at = [&](double strength) {
      return ChainRunner(with_strength(preset.chain, strength)).run(frame).planes[0];
    };
    EXPECT_TRUE(test::planes_agree(at(0), frame.planes[0])) << preset.name;
    for (const double strength : {0.5, 2.0}) EXPECT_FALSE(test::planes_agree(at(strength), at(1), 3)) << preset.name;
  }

  click("Unsharp mask", 1);
  EXPECT_EQ(control("Strength value")->property("text"), "0%");
  type_into("Strength value", "50%");
  EXPECT_TRUE(shows_result_of("um=gain=0.5"));
  click("Remove");
  type_into("Strength value", "80");
  EXPECT_EQ(workspace->document.chain(), builtin_presets().front().chain);
}

TEST_F(ReadingsTest, HalosBringAWarningThatShowsWhere) {
  start({.chain = parse_chain("um=radius=4:gain=4:threshold=4")});
  open_squares();
  ASSERT_TRUE(reads("Verdict", "Too strong: halos"));
  EXPECT_EQ(count_tinted(kRed), 0);
  click("Show where");
  EXPECT_TRUE(until([&] { return count_tinted(kRed) > 1000; }));

  type_into("Strength value", "4");
  EXPECT_TRUE(reads("Halos verdict", "fine"));
  EXPECT_TRUE(until([&] { return count_tinted(kRed) == 0; }));
  click("Show where it is overdone");
  EXPECT_TRUE(until([&] { return find_control("Show where it is overdone") == nullptr; }));
}

TEST_F(ReadingsTest, AmplifiedNoiseBringsAWarningEvenIfThePinnedChainHasItToo) {
  start({.chain = parse_chain("um=radius=1:gain=3")});
  open_squares();
  ASSERT_TRUE(reads("Noise verdict", "too noisy"));
  click("Pin as A");
  EXPECT_TRUE(reads("Noise verdict", "same"));
  EXPECT_TRUE(reads("Verdict", "Too strong: noise"));
}

TEST_F(ReadingsTest, EveryFilterStartsTooGentlyForAWarning) {
  start({.chain = Chain()});
  open_squares();
  for (const FilterSpec& filter : all_filters()) {
    if (!shaped_like({}, {Stage(filter)}).empty()) continue;
    workspace->document.replace({});
    add_filter(qt(filter.label));
    const auto& entries = workspace->metrics.entries();
    ASSERT_TRUE(until([&] { return !entries.empty() && entries.back().measurement.chain == chain(); }));
    EXPECT_EQ(workspace->assessment.warning(), "") << chain();
    if (filter.name == "light") continue;  // the squares are well lit
    EXPECT_NE(entries.back().measurement.after, entries.back().measurement.before) << chain();
  }
}

TEST_F(ReadingsTest, PeakingMarksFocusAndRemembersTheBest) {
  start();
  open_squares(256, 192, "gblur=0.7,gblur=3:enable='gt(n,9)'");
  click("Help me focus");
  EXPECT_TRUE(until([&] { return count_tinted(kGreen) > 1000; }));
  const Assessment& assessment = workspace->assessment;
  ASSERT_TRUE(until([&] { return !assessment.empty(); }));
  const double sharp = assessment.edge_width();

  session().player().seek(0.8);
  ASSERT_TRUE(until([&] { return assessment.edge_width() > 2 * sharp; }));
  EXPECT_EQ(count_tinted(kGreen), 0);
  const auto meter_reads = [&](double best) {
    return reads("Edge width now and at best",
                 qt(fmt::format("Edges {:.1f} px, best {:.1f} px", assessment.edge_width(), best)));
  };
  EXPECT_TRUE(meter_reads(sharp));
  click("Reset");
  EXPECT_TRUE(meter_reads(assessment.edge_width()));
  EXPECT_TRUE(reads("Focus advice", "Still blurred. Turn the focus either way."));
}

TEST_F(ReadingsTest, TheLoupeFollowsThePointerInBothHalvesPixelForPixel) {
  start();
  open_squares();
  const auto* loupe = dynamic_cast<Loupe*>(control("Loupe"));
  EXPECT_TRUE(loupe->lenses().empty());

  open_squares(1440, 816);
  ASSERT_TRUE(until([&] { return loupe->lenses().size() == 2; }));
  const Preview& preview = *session().preview();
  for (const std::size_t half : {0, 1}) {
    const QPointF subject(400 + 500 * static_cast<int>(half), 450);
    const QPoint pointer = (to_screen(preview.placement.panes[half], subject) / 2).toPoint();
    QTest::mouseMove(window->windowHandle(), place_of("Picture").topLeft() + pointer);
    ASSERT_TRUE(until([&] { return std::abs(loupe->spot().x * 1440 - subject.x()) < 3; }));
    const QImage painted = picture();
    for (const auto& [box, shows_result, source] : loupe->lenses()) {
      const QPointF middle = to_screen(preview.placement.panes[shows_result ? 1 : 0], subject);
      EXPECT_LE((box.center() - middle.toPoint()).manhattanLength(), 6);
      ScreenImage whole(1440, 816);
      DisplayConverter().draw(shows_result ? preview.result : preview.original, {.target = {0, 0, 1440, 816}}, whole);
      // Clear of the frame and the label, it is a part of the whole picture near the subject.
      const QImage inside = painted.copy(box.adjusted(60, 60, -60, -60));
      bool found = false;
      for (int shift = 0; shift < 81; ++shift) {
        QRect part = inside.rect();
        part.moveCenter(subject.toPoint() + QPoint(shift % 9 - 4, shift / 9 - 4));
        found = found || as_image(whole).copy(part) == inside;
      }
      EXPECT_TRUE(found);
    }
  }

  // A click parks it. Once the pointer has left, it steps aside from what it shows.
  const Spot parked = loupe->spot();
  const QPointF subject(parked.x * 1440, parked.y * 816);
  QTest::mouseClick(control("Picture"), Qt::LeftButton, {},
                    (to_screen(preview.placement.panes[1], subject) / 2).toPoint());
  QTest::mouseMove(window->windowHandle(), place_of("Strength").center());
  EXPECT_TRUE(until(
      [&] { return !loupe->lenses().at(1).box.contains(to_screen(preview.placement.panes[1], subject).toPoint()); }));
  EXPECT_NEAR(loupe->spot().x, parked.x, 0.002);
  press(Qt::Key_G);
  EXPECT_TRUE(loupe->lenses().empty());
}

TEST_F(ReadingsTest, PlotsBreakAtASeekARegionAndAPinButNotAtAStepOrAnEdit) {
  start();
  open_squares();
  const auto& entries = workspace->metrics.entries();
  const auto breaks_once = [&](const std::function<bool(const PreviewMeasurement&)>& arrived) {
    EXPECT_TRUE(until([&] { return !entries.empty() && arrived(entries.back().measurement); }));
    return count_breaks();
  };
  session().player().seek(0.4);
  const int first = breaks_once([](const auto& last) { return std::abs(last.seconds - 0.4) < 0.01; });
  press(Qt::Key_Period);
  type_into("Gain value", "2");
  EXPECT_EQ(breaks_once([](const auto& last) { return last.seconds > 0.41 && last.chain != "um"; }), first);
  session().player().seek(0.8);
  EXPECT_EQ(breaks_once([](const auto& last) { return last.seconds > 0.7; }), first + 1);
  workspace->region.set(Rect{10, 10, 90, 90}, false);
  EXPECT_EQ(breaks_once([](const auto& last) { return last.region.has_value(); }), first + 2);
  click("Pin as A");
  EXPECT_EQ(breaks_once([](const auto& last) { return last.against_pinned; }), first + 3);
}

TEST_F(ReadingsTest, AReadingCanBePlottedAndPlotsKeepOffATallPicture) {
  start();
  open_squares();
  ASSERT_TRUE(until([&] { return find_control("Entropy plot") != nullptr; }));
  EXPECT_TRUE(place_of("Picture").contains(place_of("Gradient plot")));
  const int unfolded = control("Gradient plot")->height();
  click("Fold or unfold the plots");
  EXPECT_LT(control("Gradient plot")->height(), 2 * window->fontMetrics().height());
  press(Qt::Key_P, Qt::ShiftModifier);
  EXPECT_EQ(control("Gradient plot")->height(), unfolded);
  EXPECT_EQ(find_control("Noise plot"), nullptr);
  click("Noise");
  EXPECT_TRUE(until([&] {
    return control("Noise plot")->accessibleDescription() == control("Noise before and after")->accessibleDescription();
  }));

  open_squares(144, 256);
  for (const Qt::Key view : {Qt::Key_1, Qt::Key_2}) {
    press(view);
    EXPECT_TRUE(
        until([&] { return find_control("Plots") != nullptr && !place_of("Picture").intersects(place_of("Plots")); }));
  }
}

TEST_F(ReadingsTest, TheListOfPresetsShowsEachOnThePresentFrameAndOtherChainsLookDifferent) {
  start();
  open_squares();
  auto* presets = qobject_cast<QComboBox*>(control("Preset"));
  presets->showPopup();
  const auto& close_ups = dynamic_cast<PresetGallery&>(*presets->itemDelegate()).close_ups();
  ASSERT_TRUE(until([&] { return close_ups.size() == builtin_presets().size(); }));
  for (const auto& [index, close_up] : close_ups) {
    for (std::size_t other = 0; other < index; ++other) {
      const auto& entries = workspace->presets.entries();
      EXPECT_EQ(as_image(close_up) == as_image(close_ups.at(other)),
                entries[index].preset.chain == entries[other].preset.chain);
    }
  }
  presets->hidePopup();
}

}  // namespace whet::ui
