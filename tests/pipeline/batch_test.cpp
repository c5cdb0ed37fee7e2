// Many files at once: which are taken, what their results are called, and that nothing is lost.
#include <fcntl.h>
#include <sys/xattr.h>

#include <future>

#include "core/parallel.h"
#include "core/part_files.h"
#include "pipeline/batch/estimate.h"
#include "pipeline/batch/export_queue.h"
#include "support/clips.h"
#include "support/errors.h"

namespace whet::test {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;
using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::UnorderedElementsAre;
using enum FileOutcome::Status;

bool& disk_has_attributes() {
  static bool has_them = true;
  return has_them;
}

class Batch : public ::testing::Test {
 protected:
  Batch() {
    settings.job.backend = Backend::kCpu;
    settings.job.encoding.speed = Speed::kFast;
  }
  void TearDown() override { set_thread_count(0); }

  // A grey picture of that width, whatever the name says: FFmpeg goes by the content.
  void put(const std::string& name, int width = 8) {
    fs::create_directories(fs::path(folder / name).parent_path());
    folder.write(name, fmt::format("YUV4MPEG2 W{} H8 F10:1 Cmono\nFRAME\n{}", width, std::string(width * 8, 'x')));
  }

  std::vector<BatchFile> plan(std::vector<std::string> inputs, const std::string& into = "out",
                              const std::string& extension = "", bool recursive = false) {
    for (std::string& input : inputs) input = folder / input;
    return plan_batch(find_files(inputs, {.recursive = recursive, .avoid = folder / into}).files,
                      {.folder = folder / into, .clip_extension = extension, .still_extension = extension});
  }

  std::vector<std::string> outputs(const std::vector<BatchFile>& files) const {
    std::vector<std::string> names;
    names.reserve(files.size());
    for (const BatchFile& file : files) {
      names.push_back(file.problem.empty() ? fs::path(file.output).lexically_relative(folder.path()).string() : "!");
    }
    return names;
  }

  std::vector<FileOutcome::Status> run(const std::vector<BatchFile>& files, ExportQueue::Listener listener = {}) const {
    std::vector<FileOutcome::Status> statuses(files.size());
    listener.ended = [&](auto id, const BatchFile&, const FileOutcome& outcome) { statuses.at(id) = outcome.status; };
    ExportQueue queue(listener);
    queue.add(std::make_shared<BatchSettings>(settings), files);
    EXPECT_TRUE(queue.wait_for(5min));
    EXPECT_EQ(queue.progress().ended, files.size());
    return statuses;
  }

  int width_of(const std::string& name) const { return read_all(folder / name).at(0).width(); }

  TemporaryFolder folder;
  BatchSettings settings;
};

TEST_F(Batch, AFolderGivesItsVideosAndStillsUnderTheirOwnNames) {
  for (const char* name : {"b.MOV", "a.avi", "c.bmp", "d.jpeg", "notes.txt", "._a.avi", "deep/e.mkv", "out/f.mp4"}) {
    put(std::string("in/") + name);
  }
  EXPECT_THAT(outputs(plan({"in", "in/../in/a.avi"})),
              ElementsAre("out/a.mp4", "out/b.MOV", "out/c.png", "out/d.jpeg"));
  EXPECT_THAT(outputs(plan({"in/notes.txt", "absent.mp4", "in/c.bmp"}, "out", "mkv")),
              ElementsAre("out/notes.mkv", "!", "out/c.mkv"));
  fs::create_directory_symlink(folder / "in", folder / "in/deep/circle");
  EXPECT_THAT(outputs(plan({"in"}, "in/out", "", true)),
              ElementsAre("in/out/a.mp4", "in/out/b.MOV", "in/out/c.png", "in/out/d.jpeg", "in/out/deep/e.mkv"));
}

TEST_F(Batch, ResultsOfOneNameAreToldApartInAnyOrder) {
  for (const char* name : {"mon/dcim/x.mp4", "tue/dcim/x.mp4", "tue/dcim/x.avi", "tue/dcim/y.avi"}) put(name);
  const auto told_apart =
      UnorderedElementsAre("out/mon/dcim/x.mp4", "out/tue/dcim/x-mp4.mp4", "out/tue/dcim/x-avi.mp4", "out/y.mp4");
  EXPECT_THAT(outputs(plan({"mon/dcim", "tue/dcim"})), told_apart);
  EXPECT_THAT(outputs(plan({"tue/dcim", "mon/dcim"})), told_apart);
  for (const char* name : {"in/x.avi", "in/x.mp4", "in/x-avi.mp4"}) put(name);
  EXPECT_THAT(outputs(plan({"in"})), ElementsAre("out/x-avi-mp4.mp4", "out/x-avi.mp4", "out/x-mp4.mp4"));
}

TEST_F(Batch, NoInputIsEverAResult) {
  settings.job.existing = Existing::kReplace;
  for (const char* name : {"in/a.y4m", "in/a.avi", "in/b.y4m"}) put(name);
  EXPECT_THAT(outputs(plan({"in"}, "in", "y4m")), Each("!"));
  fs::create_directory(folder / "out");
  fs::create_symlink(folder / "in/b.y4m", folder / "out/a.y4m");
  EXPECT_THAT(run(plan({"in/a.y4m", "in/b.y4m"})), ElementsAre(kFailed, kDone));
}

TEST_F(Batch, AResultIsNotReplacedThroughASecondName) {
  settings.job.existing = Existing::kReplace;
  put("in/a.y4m", 8);
  put("in/b.y4m", 16);
  fs::create_directory(folder / "out");
  fs::create_symlink("a.y4m", folder / "out/b.y4m");
  for (int round = 0; round < 2; ++round) {
    EXPECT_THAT(run(plan({"in"})), ElementsAre(kDone, kFailed));
    EXPECT_EQ(width_of("out/a.y4m"), 8);
  }
}

TEST_F(Batch, ItGoesOnPastABadFileAndThenWhereItStopped) {
  put("in/a.y4m");
  folder.write("in/b.y4m", "not a video");
  put("in/c.y4m");
  EXPECT_THAT(run(plan({"in"})), ElementsAre(kDone, kFailed, kDone));
  put("in/b.y4m");
  EXPECT_THAT(run(plan({"in"})), ElementsAre(kSkipped, kDone, kSkipped));
  put("in/a.y4m", 16);
  EXPECT_THAT(run(plan({"in"})), ElementsAre(kFailed, kSkipped, kSkipped));
  EXPECT_EQ(width_of("out/a.y4m"), 8);
  settings.job.existing = Existing::kReplace;
  EXPECT_THAT(run(plan({"in"})), Each(kDone));
  EXPECT_EQ(width_of("out/a.y4m"), 16);
}

TEST_F(Batch, AnotherFilesResultIsNotTakenForThisOnes) {
  for (const char* name : {"mon/x.y4m", "copy/x.y4m"}) put(name, 8);
  put("tue/x.y4m", 16);
  for (const bool has_attributes : {true, false}) {
    disk_has_attributes() = has_attributes;
    const std::string into = has_attributes ? "ext4" : "exfat";
    const std::vector<BatchFile> planned_meanwhile = plan({"tue"}, into);
    EXPECT_THAT(run(plan({"mon"}, into)), ElementsAre(kDone));
    EXPECT_THAT(run(planned_meanwhile), ElementsAre(kFailed));
    EXPECT_THAT(run(plan({"tue"}, into)), ElementsAre(kFailed));
    EXPECT_THAT(run(plan({"copy"}, into)), ElementsAre(kSkipped));
    EXPECT_EQ(width_of(into + "/x.y4m"), 8);
  }
  disk_has_attributes() = true;
}

TEST_F(Batch, StillsRunSideBySideAndAreSparedWhatOnlyClipsTake) {
  set_thread_count(2);
  fs::create_directory(folder / "in");
  ffmpeg(folder, kScene + "-frames:v 4 in/%d.png");
  make_clip(folder, "in/clip.mkv");
  settings.job.range.start = 0.6;
  settings.job.encoding.codec = Codec::kFfv1;
  std::promise<void> second_began;
  std::vector<int> threads(5);
  const auto progressed = [&](ExportQueue::Id id, const Progress& progress) {
    if (progress.frames > 0) return;
    threads.at(id) = thread_count();
    if (id == 1) second_began.set_value();
    if (id == 0) {
      EXPECT_EQ(second_began.get_future().wait_for(1min), std::future_status::ready);
    }
  };
  EXPECT_THAT(run(plan({"in"}), {.progressed = progressed}), Each(kDone));
  EXPECT_EQ(threads[0], 1);
  EXPECT_EQ(threads[4], 2);
  EXPECT_EQ(read_all(folder / "out/clip.mkv").size(), 10);
}

TEST_F(Batch, AnAnimationThatIsNamedLikeAStillGetsAWarning) {
  ffmpeg(folder, kScene + "-f apng moving.png");
  ffmpeg(folder, kScene + "-frames:v 1 still.png");
  std::array<std::size_t, 2> warnings{};
  ExportQueue queue(
      {.ended = [&](auto id, auto&, const FileOutcome& outcome) { warnings.at(id) = outcome.warnings.size(); }});
  queue.add(std::make_shared<BatchSettings>(settings), plan({"moving.png", "still.png"}));
  ASSERT_TRUE(queue.wait_for(5min));
  EXPECT_THAT(warnings, ElementsAre(1, 0));
}

TEST_F(Batch, AFileThatAnotherRunHasComesLastAndIsDoneIfThatRunDies) {
  put("in/a.y4m");
  put("in/b.y4m");
  const std::vector<BatchFile> files = plan({"in"});
  fs::create_directory(folder / "out");
  std::optional<Descriptor> other_run = claim(files[0]);
  ASSERT_TRUE(other_run);
  std::vector<ExportQueue::Id> order;
  const auto progressed = [&](ExportQueue::Id id, const Progress& progress) {
    if (progress.frames == 0) order.push_back(id);
    other_run.reset();
  };
  EXPECT_THAT(run(files, {.progressed = progressed}), Each(kDone));
  EXPECT_THAT(order, ElementsAre(1, 0));
}

TEST_F(Batch, TheFirstResultToBeCompleteStays) {
  settings.job.existing = Existing::kReplace;
  put("in/a.y4m");
  const auto another_run_ends = [&](ExportQueue::Id, const Progress& progress) {
    if (progress.frames > 0) folder.write("out/a.y4m", "theirs");
  };
  EXPECT_THAT(run(plan({"in"}), {.progressed = another_run_ends}), ElementsAre(kSkipped));
  EXPECT_EQ(folder.read("out/a.y4m"), "theirs");
}

TEST_F(Batch, CancellingOneLeavesNoFileAndSparesTheRest) {
  fs::create_directory(folder / "in");
  make_clip(folder, "in/a.y4m");
  put("in/b.y4m");
  put("in/c.y4m");
  std::vector<FileOutcome::Status> statuses(3);
  std::optional<ExportQueue> queue;
  queue.emplace(ExportQueue::Listener{
      .progressed = [&](auto, const Progress&) { queue->cancel([](auto id) { return id < 2; }); },
      .ended = [&](auto id, const BatchFile&, const FileOutcome& outcome) { statuses.at(id) = outcome.status; }});
  queue->add(std::make_shared<BatchSettings>(settings), plan({"in"}));
  ASSERT_TRUE(queue->wait_for(5min));
  EXPECT_THAT(statuses, ElementsAre(kCancelled, kCancelled, kDone));
  EXPECT_EQ(queue->progress().files, 1);
  EXPECT_DOUBLE_EQ(queue->progress().fraction, 1);
  EXPECT_EQ(std::distance(fs::directory_iterator(folder / "out"), {}), 1);
}

TEST_F(Batch, WhatACrashLeftIsSweptButNotWhatIsBeingWritten) {
  put("in/a.y4m");
  const auto part = [&](const std::string& name) { return folder.write("out/" + name, "half"); };
  const auto fresh_name = [&] { return part_file_beside(folder / "out/any").filename().string(); };
  fs::create_directory(folder / "out");
  const std::string crashed = part(fresh_name());
  const std::string in_use = part(fresh_name());
  const std::string from_elsewhere = part(".whet-1234-5678.part");
  const std::string long_silent = part(".whet-1234-9abc.part");
  const std::string the_users = part("film.part");
  for (const std::string& old : {long_silent, the_users}) fs::last_write_time(old, fs::last_write_time(old) - 2h);
  const Descriptor writing(open(in_use.c_str(), O_RDWR));
  mark_part_file_in_use(writing.get());
  run(plan({"in"}));
  EXPECT_FALSE(fs::exists(crashed) || fs::exists(long_silent));
  EXPECT_TRUE(fs::exists(in_use) && fs::exists(from_elsewhere) && fs::exists(the_users));
}

TEST(OutputSize, APictureJustFitsTheNamedSizeWhicheverWayItStands) {
  const auto sized = [](OutputSize size, int width, int height, const char* chain = "um") {
    const FrameFormat input{.width = width, .height = height};
    const FrameFormat result = format_after(at_size(parse_chain(chain), size, input), input);
    return fmt::format("{}x{}", result.width, result.height);
  };
  EXPECT_EQ(sized(OutputSize::k720p, 1920, 1080), "1280x720");
  EXPECT_EQ(sized(OutputSize::k720p, 1080, 1920), "720x1280");
  EXPECT_EQ(sized(OutputSize::k1080p, 640, 480), "1440x1080");
  EXPECT_EQ(sized(OutputSize::k4K, 1920, 800), "3840x1600");
  EXPECT_EQ(sized(OutputSize::k720p, 1920, 1080, "crop=width=540"), "640x1280");
  EXPECT_EQ(sized(OutputSize::kTwice, 640, 480, "crop=width=320"), "640x960");
  EXPECT_EQ(format_chain(at_size({}, OutputSize::k720p, {.width = 1280, .height = 720})), "none");
}

TEST_F(Batch, TheEstimateIsNearTheRealSizeAndWritesNoResult) {
  fs::create_directory(folder / "in");
  make_clip(folder, "in/a.mp4", "-f lavfi -i testsrc2=s=160x120:r=25:d=8 -preset ultrafast");
  make_clip(folder, "in/b.mp4", "-f lavfi -i testsrc2=s=160x120:r=25:d=4 -preset ultrafast");
  ExportEstimate estimate;
  estimate_exports(settings, plan({"in"}), {}, [&](const ExportEstimate& better) { estimate = better; });
  EXPECT_FALSE(fs::exists(folder / "out"));
  run(plan({"in"}));
  const auto real = static_cast<double>(fs::file_size(folder / "out/a.mp4") + fs::file_size(folder / "out/b.mp4"));
  EXPECT_NEAR(estimate.bytes / real, 1, 0.25);
  EXPECT_GT(estimate.seconds, 0);

  folder.write("bad.mp4", "not a video");
  EXPECT_THAT([&] { estimate_exports(settings, plan({"bad.mp4"}), {}, [](auto) {}); }, fails_with("bad.mp4"));
}

TEST_F(Batch, AClipThatDoesNotStateItsLengthIsEstimatedToo) {
  for (const auto& [name, options] : {std::pair("bare.264", "-preset ultrafast"), {"live.mkv", "-live 1"}}) {
    make_clip(folder, name, fmt::format("-f lavfi -i testsrc2=s=160x120:r=25:d=6 {}", options));
    const std::vector<BatchFile> files = plan({name}, "out", ".mp4");
    ExportEstimate estimate;
    estimate_exports(settings, files, {}, [&](const ExportEstimate& better) { estimate = better; });
    run(files);
    EXPECT_NEAR(estimate.bytes / static_cast<double>(fs::file_size(files.at(0).output)), 1, 0.25) << name;
  }
}

}  // namespace
}  // namespace whet::test

// NOLINTNEXTLINE(bugprone-reserved-identifier): the linker's --wrap chooses the name
extern "C" int __wrap_setxattr(const char* path, const char* name, const void* value, std::size_t size, int flags) {
  errno = ENOTSUP;
  return whet::test::disk_has_attributes() ? lsetxattr(path, name, value, size, flags) : -1;
}
