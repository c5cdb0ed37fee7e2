// Exporting many files, and going on after a restart.
#include <QApplication>
#include <QTreeView>

#include "support/errors.h"
#include "ui/model/queue_format.h"
#include "ui/model/queue_store.h"
#include "window_test.h"

namespace whet::ui {

class QueueTest : public WindowTest {
 protected:
  using State = ExportTask::State;

  std::vector<State> states() const {
    std::vector<State> all;
    for (const ExportTask& task : workspace->exporter.tasks()) all.push_back(task.state);
    return all;
  }
  [[nodiscard]] bool reaches(const std::vector<State>& wanted) const {
    return until([&] { return states() == wanted; });
  }

  void export_for_ages() const {
    workspace->exporter.add({.settings = {.job = {.chain = parse_chain("pyramid,pyramid,mfb,mfb"),
                                                  .backend = Backend::kCpu,
                                                  .encoding = {.codec = Codec::kFfv1}}},
                             .files = {plan_file("demo", folder / "long.mkv")}});
  }
  void export_clip() const {
    workspace->exporter.add({.settings = {.job = {.range = {.start = 0.6}, .backend = Backend::kCpu}},
                             .files = {plan_file(test::make_clip(folder, "clip.mp4"), folder / "short.y4m")}});
  }
  void select_row(int row) const {
    auto* list = qobject_cast<QTreeView*>(control("Exports"));
    list->setCurrentIndex(list->model()->index(row, 0));
  }
  // The status line has a button of the same name.
  void click_in_queue(const QString& name) const {
    int nth = 0;
    while (control(name, nth)->window() == window.get()) ++nth;
    click(name, nth);
  }
};

TEST_F(QueueTest, ADroppedFolderIsExportedPastAFailureWhichCanBeRetried) {
  start();
  std::filesystem::create_directory(folder / "in");
  test::make_clip(folder, "in/a.mp4");
  folder.write("in/b.mp4", "not a video");
  test::make_clip(folder, "in/c.mp4");
  drop({folder / "in"});
  click("Details");
  pick("Videos as", "MKV (FFV1");
  EXPECT_TRUE(
      until([&] { return control("Estimate")->property("text").toString().startsWith("3 files, with um\nAbout"); }));
  click("Export");
  ASSERT_TRUE(notifies("2 done, 1 failed")) << notices();
  EXPECT_TRUE(reaches({State::kDone, State::kFailed, State::kDone}));
  EXPECT_TRUE(
      test::planes_agree(test::read_all(folder / "in/sharpened/c.mkv").at(3).planes[0],
                         ChainRunner(parse_chain("um")).run(test::read_all(folder / "in/c.mp4").at(3).planes[0])));

  select_row(1);
  EXPECT_TRUE(control("Detail")->property("text").toString().remove(QChar(0x200b)).contains("b.mp4"));
  std::filesystem::copy(folder / "in/a.mp4", folder / "in/b.mp4", std::filesystem::copy_options::overwrite_existing);
  click("Retry");
  EXPECT_TRUE(reaches({State::kDone, State::kDone, State::kDone}));
  click("Clear finished");

  drop({folder / "in/a.mp4", folder / "in/b.mp4"});
  click("Export");
  EXPECT_TRUE(reaches({State::kSkipped, State::kSkipped}));
}

TEST_F(QueueTest, AMixedFolderIsSentInTwoClicks) {
  start();
  std::filesystem::create_directory(folder / "in");
  test::make_clip(
      folder, "in/clip.mkv",
      test::kScene + "-c:v ffv1 -pix_fmt yuv420p10le -color_trc arib-std-b67 -metadata location=+12.34+065.43/");
  test::make_clip(folder, "in/photo.tif", test::kScene + "-frames 1");
  drop({folder / "in"});
  EXPECT_EQ(find_control("Videos as"), nullptr);
  click("Send");
  click("Export");
  ASSERT_TRUE(reaches({State::kDone, State::kDone}));
  EXPECT_EQ(
      test::ffprobe(folder, "in/to-send/clip.mp4", "stream=codec_name,pix_fmt,color_transfer:format_tags=location"),
      "h264,yuv420p,bt709");
  EXPECT_EQ(test::ffprobe(folder, "in/to-send/photo.jpg", "stream=codec_name"), "mjpeg");
}

TEST_F(QueueTest, CancellingOneLeavesNoFileAndStartsTheNext) {
  start();
  export_for_ages();
  export_clip();
  ASSERT_TRUE(reaches({State::kRunning, State::kWaiting}));
  press(Qt::Key_J, Qt::ControlModifier);
  select_row(0);
  click_in_queue("Cancel");
  ASSERT_TRUE(notifies("1 done, 1 cancelled")) << notices();

  click("Retry");
  ASSERT_TRUE(reaches({State::kRunning, State::kDone}));
  click("Clear finished");
  press(Qt::Key_E, Qt::ControlModifier | Qt::ShiftModifier);
  EXPECT_TRUE(notifies("was cancelled"));
  quit();
  EXPECT_THAT(folder.names(), ::testing::ElementsAre("clip.mp4", "settings", "short.y4m"));
  EXPECT_TRUE(std::filesystem::is_empty(folder / "settings/queue"));
}

TEST_F(QueueTest, QuittingAsksAndWhatWasUnfinishedComesBack) {
  start();
  export_for_ages();
  export_clip();
  EXPECT_FALSE(window->close());
  click("Cancel");
  EXPECT_TRUE(workspace->exporter.running());
  window->close();
  click("Quit");
  EXPECT_TRUE(until([&] { return window->isHidden(); }));
  quit();
  EXPECT_THAT(folder.names(), ::testing::ElementsAre("clip.mp4", "settings"));

  start();
  ASSERT_TRUE(notifies("2 exports were unfinished"));
  workspace->exporter.cancel(std::array{0UL});
  click("Resume");
  ASSERT_TRUE(notifies("Exported")) << notices();
  EXPECT_EQ(test::read_all(folder / "short.y4m").size(), 10);
}

TEST(QueueStore, AnOpenWindowKeepsItsOwnAndAnUnreadableFileIsLeftAlone) {
  const test::TemporaryFolder folder;
  const QString path = qt(folder.path().string());
  const std::array tasks{ExportTask{.settings = std::make_shared<BatchSettings>(), .file = plan_file("a", "b.mp4")}};
  folder.write("newer.json", R"({"version": 3})");
  {
    QueueStore open_window(path);
    open_window.save(tasks);
    EXPECT_TRUE(QueueStore(path).take_over().tasks.empty());
  }
  QueueStore(path).save(tasks);
  QueueStore next_window(path);
  const QueueStore::Leftovers found = next_window.take_over();
  EXPECT_EQ(found.tasks.size(), 2);
  EXPECT_THAT(found.problems.join("").toStdString(), ::testing::HasSubstr("newer Whet"));
  next_window.save({});
  EXPECT_THAT(folder.names(), ::testing::ElementsAre("newer.json"));
}

TEST(QueueFormat, KeepsTheNamesOfAComparison) {
  const PaneNames names{"A: Auto", "B: Café"};
  const auto settings = std::make_shared<BatchSettings>(BatchSettings{.job = {.view = View::kWipe, .names = names}});
  const std::vector<ExportTask> tasks{{.settings = settings, .file = {.input = "/a.mp4", .output = "/b.mp4"}}};
  EXPECT_EQ(parse_queue(format_queue(tasks)).at(0).settings->job.names, names);
}

TEST(QueueFormat, VersionOneOpensWholeAndIsWrittenAsItWasRead) {
  const QByteArray stored = R"({"version": 1, "batches": [{
    "settings": {"chain": {"version": 1, "filters": [{"filter": "um", "parameters": {"gain": 2}}]},
                 "pinned": {"version": 1, "filters": []}, "backend": "cpu", "view": "wipe", "wipe": 0.25,
                 "size": "720p", "codec": "hevc", "crf": 30, "speed": "best", "deinterlace": "film",
                 "verify_tls": true, "overwrite": true, "start": 1.5, "end": 2.5, "sequence_rate": 12},
    "files": [{"input": "/in/caf%E9 100%25.png", "output": "/out/a.mp4", "bytes": 5,
               "output_modified": 1700000000123456789}]}]})";
  const ExportTask task = parse_queue(format_queue(parse_queue(stored))).at(0);
  const ExportJob& job = task.settings->job;
  EXPECT_EQ(format_chain(job.chain), "um=gain=2");
  EXPECT_EQ(std::tie(job.pinned, job.backend, job.view, job.wipe, task.settings->size, job.existing),
            std::tuple(Chain(), Backend::kCpu, View::kWipe, 0.25, OutputSize::k720p, Existing::kReplace));
  EXPECT_EQ(std::tie(job.encoding.codec, job.encoding.crf, job.encoding.speed, job.range.start, job.range.end),
            std::tuple(Codec::kHevc, 30, Speed::kBest, 1.5, 2.5));
  EXPECT_EQ(std::tie(job.source.deinterlace, job.source.verify_tls, job.source.sequence, job.source.sequence_rate),
            std::tuple(Deinterlace::kFilm, true, true, 12));
  EXPECT_EQ(std::tie(task.file.input, task.file.still, task.file.bytes, task.file.found_output),
            std::tuple("/in/caf\xe9 100%.png", true, 5, 1700000000123456789));

  EXPECT_EQ(job.delivery, Delivery());
  EXPECT_EQ(std::tie(job.encoding.for_sending, job.encoding.encoder), std::tuple(false, EncoderKind::kSoftware));

  EXPECT_THAT([&] { parse_queue(stored.left(200)); }, test::fails_with("damaged"));
  EXPECT_THAT([&] { parse_queue(QByteArray(stored).replace("720p", "8k")); }, test::fails_with("'size'"));
  for (const auto& [right, wrong, cause] : {std::tuple("1.5", R"("0.5")", "'start' must be a number"),
                                            {"0.25", "7", "'wipe'"},
                                            {"30", "30.5", "'crf'"},
                                            {"true, \"start", "1, \"start", "'overwrite'"},
                                            {"\"end\"", "\"emd\"", "no field 'emd'"},
                                            {"\"cpu\"", "cpu", "line 3"}}) {
    EXPECT_THAT([&] { parse_queue(QByteArray(stored).replace(right, wrong)); }, test::fails_with(cause));
  }
  EXPECT_EQ(parse_queue("\xEF\xBB\xBF" + stored).size(), 1);
}

TEST(QueueFormat, VersionTwoKeepsWhereAFileIsGoing) {
  const QByteArray stored = R"({"version": 2, "batches": [{
    "settings": {"chain": {"version": 1, "filters": []}, "backend": "cpu", "view": "result", "size": "same",
                 "speed": "fast", "deinterlace": "auto", "quality": 70, "encoder": "hardware", "for_sending": true,
                 "delivery": {"sdr": true, "location": false, "keep_date": true, "fit": "1280x720",
                              "clip_fit": "1920x1080", "max_size": 5000000000}},
    "files": [{"input": "/in/a.mov", "output": "/out/a.mp4"}]}]})";
  const ExportJob job = parse_queue(format_queue(parse_queue(stored))).at(0).settings->job;
  EXPECT_EQ(std::tie(job.encoding.quality, job.encoding.encoder, job.encoding.for_sending),
            std::tuple(70, EncoderKind::kHardware, true));
  EXPECT_EQ(job.delivery, (Delivery{true, parse_box("720p"), parse_box("1080p"), 5'000'000'000, false, true}));
  EXPECT_THAT([&] { parse_queue(QByteArray(stored).replace("5000000000", "null")); }, test::fails_with("'max_size'"));
}

}  // namespace whet::ui
