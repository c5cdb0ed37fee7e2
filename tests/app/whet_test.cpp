// The whet program as scripts see it: what its commands and options give.
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <set>

#include "app/whet_fixture.h"
#include "core/text.h"
#include "support/audio_server.h"
#include "support/clips.h"

namespace whet::test {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::StartsWith;

TEST_F(Whet, ABatchForSendingMakesWhatOpensAnywhere) {
  run("mkdir in");
  make_clip(folder, "in/clip.webm", "-f lavfi -i color=s=2400x32:d=0.1");
  make_clip(folder, "in/photo.tif", "-f lavfi -i color=s=2400x32 -frames 1");
  EXPECT_EQ(run("whet batch in --into out --share --quality 70 -f none -q").errors, "");
  EXPECT_EQ(ffprobe(folder, "out/clip.mp4", "stream=codec_name,width"), "h264,1920");
  EXPECT_EQ(ffprobe(folder, "out/photo.jpg", "stream=codec_name,width"), "mjpeg,2400");
  EXPECT_EQ(run("whet batch in --into other --share --extension webp,.mkv --codec vp9 --fit 4k -f none -q").errors, "");
  EXPECT_EQ(ffprobe(folder, "other/clip.mkv", "stream=codec_name,width"), "vp9,2400");
  EXPECT_EQ(run("ls other").out, "clip.mkv\nphoto.webp\n");

  EXPECT_THAT(run("whet batch in --into stills --extension jpg -f none -q").errors,
              AllOf(HasSubstr("clip.webm: it is a clip"), HasSubstr("mp4,jpg")));
  EXPECT_THAT(run("whet batch in --into clips --extension mp4 -f none -q").errors,
              HasSubstr("photo.tif: it is a still"));
  expect_failure("whet batch in --into out --extension mp4,mkv", 2, "mp4,jpg");
  expect_failure("whet batch in --into out --max-size large", 2, "25MB");
  expect_failure("whet sharpen demo virtual --max-size 1MB", 2, "--max-size");
}

TEST_F(Whet, MicrophonesAreListedAndAreOnlyForLiveRecordings) {
  const AudioServer server;
  EXPECT_EQ(json("devices --microphones").at(0),
            (nlohmann::json{{"name", "desk"}, {"description", "Desk"}, {"default", true}}));
  expect_failure("whet sharpen demo out.mp4 --microphone default", 2, "microphone");
  expect_failure("whet sharpen demo pipewire --microphone default", 2, "meeting program");
  expect_failure("PULSE_SERVER=unix:$PWD/none whet devices --microphones", 1, "audio server");
  expect_failure("PIPEWIRE_REMOTE=none whet sharpen demo pipewire", 1, "PipeWire is not running");
}

TEST_F(Whet, MeasurePrintsItsColumns) {
  make_ramp();
  // Sixteen levels; fifteen pairs across and sixteen down; a slope of three.
  EXPECT_THAT(run("whet measure ramp.y4m").out,
              ::testing::MatchesRegex("frame,time,entropy1,entropy2adj,gradient,edge_width,noise,halo\n"
                                      "0,0.000000,4.000000,1.976586,3.000000,[0-9.]+,0.000000,0.000000\n"
                                      "1,0.100000,4.000000,1.976586,3.000000,[0-9.]+,0.000000,0.000000\n"));
  const auto row = json("measure ramp.y4m --roi 2,3,8,8 --reference ramp.y4m --start 0.1").at(0);
  EXPECT_EQ(row["time"], 0.1);
  EXPECT_EQ(row["entropy1"], 3);
  EXPECT_EQ(row["y"], 3);
  EXPECT_EQ(row["psnr"], 100);
}

TEST_F(Whet, NumberedStillsGoOutAndComeIn) {
  make_ramp();
  EXPECT_THAT(run("whet sharpen ramp.y4m one%d.tif -f none").errors, HasSubstr("--sequence"));
  ASSERT_EQ(run("whet sharpen ramp.y4m f%02d.tif --sequence -f none").errors, "");
  const auto row = json("measure f%02d.tif --sequence --rate 4 --reference f%02d.tif --start 0.1").at(0);
  EXPECT_EQ(row["time"], 0.25);
  EXPECT_EQ(row["psnr"], 100);
  expect_failure("whet measure f%02d.tif", 1, "f%02d.tif", "--sequence");
}

TEST_F(Whet, AStillMayTrickleIntoStandardInput) {
  make_ramp();
  run("whet sharpen ramp.y4m in.tif -f none");
  const Finished piped = run("(head -c 2 in.tif; sleep 0.3; tail -c +3 in.tif) | whet measure -");
  EXPECT_EQ(piped.errors, "");
  EXPECT_EQ(piped.out, run("whet measure ramp.y4m --frames 1").out);
}

TEST_F(Whet, MeasureFollowsARegion) {
  make_clip(folder, "pan.y4m", "-f lavfi -i 'color=gray:s=200x100,noise=alls=80,crop=120:80:4*n:2*n' -frames 3");
  const auto rows = json("measure pan.y4m --roi 50,30,16,16 --track");
  EXPECT_EQ(rows.at(2)["x"], 42);
  EXPECT_EQ(rows.at(2)["y"], 26);
}

TEST_F(Whet, StrengthMultipliesTheGainInEveryCommand) {
  make_clip(folder, "in.y4m", kScene + "-frames 1");
  for (const std::string command : {"sharpen in.y4m -", "measure in.y4m"}) {
    const std::string stronger = run("whet " + command + " -f um=gain=2 --strength 1.5").out;
    EXPECT_EQ(stronger, run("whet " + command + " -f um=gain=3").out);
    EXPECT_NE(stronger, run("whet " + command + " -f um=gain=2").out);
  }
  EXPECT_EQ(json("compare in.y4m -f um --strength 0").at(0)["gradient_change"], 0);
  expect_failure("whet measure in.y4m --strength 3", 2, "strength", "0 to 2");
}

TEST_F(Whet, RegionsReferencesAndChangesFollowAChangeOfSize) {
  make_clip(folder, "pan.y4m", "-f lavfi -i 'color=gray:s=200x100,noise=alls=80,crop=120:80:4*n:2*n' -frames 3");
  const auto row =
      json("measure pan.y4m -f crop=x=20,scale=factor=2 --roi 150,100,32,32 --track --reference pan.y4m").at(2);
  EXPECT_EQ(row["x"], 134);
  EXPECT_EQ(row["y"], 92);
  EXPECT_EQ(row["psnr"], 100);
  expect_failure("whet measure pan.y4m -f crop=width=40 --roi 30,0,16,16", 2, "40x80");

  run("whet sharpen pan.y4m large.y4m -f scale=factor=2");
  const auto rows = json("compare pan.y4m -f scale=factor=2 -f scale=factor=2,um --reference large.y4m");
  EXPECT_EQ(rows.at(0)["gradient_change"], 0);
  EXPECT_EQ(rows.at(0)["psnr"], 100);
  EXPECT_GT(rows.at(1)["gradient_change"], 0);
  EXPECT_LT(rows.at(1)["edge_width_change"], 0);
}

TEST_F(Whet, BlankFramesDoNotLowerAMeanEdgeWidth) {
  test::make_clip(folder, "half.y4m",
                  "-f lavfi -i \"color=s=64x64:r=10:d=0.2,geq='80+N*90*gt(X,30)':128:128,gblur=2\"");
  const auto frames = json("measure half.y4m");
  EXPECT_EQ(frames.at(0)["edge_width"], 0);
  EXPECT_GT(frames.at(1)["edge_width"], 3);
  EXPECT_EQ(json("compare half.y4m -f none").at(0)["edge_width"], frames.at(1)["edge_width"]);
}

TEST_F(Whet, FiltersWithMemoryGiveTheSameFramesFromAnyStart) {
  make_clip(folder, "in.mkv", kScene + "-g 10");
  const std::string chain = " -f gck=frames=4:threshold=8,reshuffle=frames=3";
  const std::string whole = run("whet sharpen in.mkv -" + chain).out;
  for (const std::string start : {"whet sharpen in.mkv - --start 0.8", "cat in.mkv | whet sharpen - - --start 0.8",
                                  "whet sharpen in.mkv - --start 0.08"}) {
    const std::string part = run(start + chain).out;
    EXPECT_TRUE(whole.ends_with(part.substr(part.find("FRAME")))) << start;
  }
  EXPECT_EQ(json("measure in.mkv --start 0.8" + chain).at(0)["gradient"],
            json("measure in.mkv" + chain).at(20)["gradient"]);
}

TEST_F(Whet, AKernelMayComeFromAPipe) {
  make_ramp();
  folder.write("kernel.txt", "1 0 0\n");
  const Finished piped = run("cat kernel.txt | whet sharpen ramp.y4m - -f reshuffle=file=/dev/stdin");
  EXPECT_EQ(piped.status, 0) << piped.errors;
  EXPECT_EQ(piped.out, run("whet sharpen ramp.y4m - -f reshuffle=file=kernel.txt").out);
}

TEST_F(Whet, EveryViewFollowsAChangeOfSize) {
  make_clip(folder, "in.y4m", kScene + "-frames 1");
  for (const auto& [view, size] :
       {std::pair("side-by-side", "W400 H240"), {"wipe", "W200 H240"}, {"difference", "W200 H240"}}) {
    const Finished finished =
        run(fmt::format("whet sharpen in.y4m - -f crop=x=3:width=100,um,scale=factor=2 --view {}", view));
    EXPECT_THAT(finished.out.substr(0, 40), HasSubstr(size));
    EXPECT_THAT(finished.errors, HasSubstr("moved to 2,0"));
  }
}

TEST_F(Whet, CompareShowsWhichChainHelps) {
  make_clip(folder, "clean.y4m", kScene + "-frames 2");
  make_clip(folder, "soft.y4m", "-i clean.y4m -vf gblur=sigma=1");
  const auto rows = json("compare soft.y4m -f none -f um=radius=1 --preset auto --reference clean.y4m");
  ASSERT_EQ(rows.size(), 3);
  EXPECT_EQ(rows[0]["gradient_change"], 0);
  EXPECT_EQ(rows[1]["chain"], "um=radius=1");
  EXPECT_GT(rows[1]["gradient_change"], 0);
  EXPECT_GT(rows[1]["psnr"], rows[0]["psnr"]);
  EXPECT_EQ(rows[2]["chain"], "auto");
}

TEST_F(Whet, CompareVariesParametersAndRefusesABadSweepAtOnce) {
  make_ramp();
  const auto names = [&](const std::string& options) {
    std::vector<std::string> chains;
    for (const auto& row : json("compare ramp.y4m " + options)) chains.push_back(row["chain"]);
    return chains;
  };
  EXPECT_THAT(names("-f um=threshold=1 --vary gain=1,2 --vary radius=2,4"),
              ElementsAre("um=threshold=1:gain=1:radius=2", "um=threshold=1:gain=1:radius=4",
                          "um=threshold=1:gain=2:radius=2", "um=threshold=1:gain=2:radius=4"));
  EXPECT_THAT(names("-f um,mfb -f sdg --vary mfb.gain=0,3"), ElementsAre("um,mfb=gain=0", "um,mfb=gain=3", "sdg"));
  EXPECT_THAT(names("--vary deblur=0,2"), ElementsAre("auto deblur=0", "auto deblur=2"));
  const auto swept = json("compare demo --frames 1 -f um --vary strength=0,2 -f um=gain=2");
  EXPECT_EQ(swept.at(0)["verdict"], "little change");
  EXPECT_EQ(swept.at(1)["gradient"], json("compare demo --frames 1 -f um=gain=2").at(0)["gradient"]);

  // The input is not even opened.
  expect_failure("whet compare absent -f um --vary gain=$(seq -s, 9) --vary radius=$(seq -s, 8)", 2, "72 rows", "64");
  expect_failure("whet compare absent -f um,mfb --vary gain=1,2", 2, "mfb.gain or um.gain");
  expect_failure("whet compare absent -f um --vary sigma=1,2", 2, "'sigma'", "radius");
  expect_failure("whet compare absent -f um --vary radius=1,99", 2, "99", "1 to 64");
  expect_failure("whet compare absent -f um --vary gain=1 --vary um.gain=2", 2, "twice");
  for (const char* wrong : {"gain", "gain=", "gain=1,,2", "=1", "a.b.c=1", "gain=0,5,1,5"}) {
    expect_failure(fmt::format("whet compare absent -f um --vary {}", wrong), 2, "--vary");
  }
}

TEST_F(Whet, ASheetHoldsEveryChainsExactPixelsAndChangesNoFigure) {
  make_clip(folder, "in.png", "-f lavfi -i testsrc=s=320x240 -frames 1");
  const std::string compare = "compare in.png -f um=gain=3 -f sdg --roi 31,20,200,100";
  EXPECT_EQ(json(compare + " --sheet sheet.png").at(0)["gradient"], json(compare).at(0)["gradient"]);
  run("whet sharpen in.png um.png -f um=gain=3");
  const auto pixels = [&](const std::string& input) { return ffmpeg(folder, input + " -pix_fmt rgb24 -f rawvideo -"); };
  const std::string sheet = pixels("-i sheet.png");
  for (const char* whole : {"in.png", "um.png"}) {
    const std::string pane = pixels(fmt::format("-i {} -vf crop=200:100:31:20", whole));
    for (std::size_t row = 0; row < 100; row += 9)
      EXPECT_NE(sheet.find(pane.substr(row * 600, 600)), std::string::npos);
  }

  make_clip(folder, "in.mp4");
  EXPECT_EQ(run("whet compare in.mp4 -f um -f scale=factor=2 --frames 5 --sheet sheet.mp4").errors, "");
  EXPECT_EQ(ffprobe(folder, "sheet.mp4", "stream=pix_fmt,r_frame_rate,nb_frames"), "yuv420p,25/1,5");

  expect_failure("whet compare in.mp4 -f um --sheet sheet.mp4", 1, "--overwrite");
  expect_failure("whet compare in.mp4 -f um --sheet in.mp4 -y", 1, "in.mp4");
  expect_failure("whet compare in.mp4 -f um --sheet -", 2, "file");
  expect_failure("whet compare in.mp4 -f um --plot plot.png", 2, ".svg");
  expect_failure("whet compare in.mp4 -f um --roi 150,0,64,64 --sheet new.png --plot new.svg", 2, "--roi");
  EXPECT_THAT(folder.names(), ElementsAre("in.mp4", "in.png", "sheet.mp4", "sheet.png", "um.png"));
}

TEST_F(Whet, APlotNamesEveryChainAndKeepsUsersTextAsText) {
  make_clip(folder, "<in> & \xff\x01.y4m", kScene + "-frames 3");
  folder.write("mine.json", R"({"version": 1, "name": "</text><b>é&", "filters": [{"filter": "um"}]})");
  ASSERT_EQ(run("whet compare *.y4m --preset mine.json -f sdg --reference *.y4m --plot plot.svg").errors, "");
  const std::string svg = folder.read("plot.svg");
  EXPECT_THAT(svg, AllOf(HasSubstr(">&lt;in&gt; &amp; \ufffd\\x01.y4m<"), HasSubstr(">&lt;/text&gt;&lt;b&gt;é&amp;<"),
                         HasSubstr(">original<"), HasSubstr(">sdg<"), HasSubstr("PSNR")));
  EXPECT_THAT(svg, ::testing::Not(::testing::AnyOf(HasSubstr("<b>"), HasSubstr("nan"), HasSubstr("inf"))));

  make_ramp();
  EXPECT_EQ(run("whet measure ramp.y4m -f um --frames 1 --plot plot.svg -y").out,
            run("whet measure ramp.y4m -f um --frames 1").out);
  EXPECT_THAT(folder.read("plot.svg"), AllOf(HasSubstr(">um<"), ::testing::Not(HasSubstr("nan"))));
}

TEST_F(Whet, OnATerminalTablesFitAndAComparisonStartsWithTheOriginal) {
  make_ramp();
  const auto lines_at = [&](std::size_t width, const std::string& command) {
    const std::string out =
        run(fmt::format("script -qec 'stty cols {} -onlcr; whet {}' /dev/null < /dev/null", width, command)).out;
    std::vector<std::string> lines;
    for (const std::string_view line : split(out, '\n')) EXPECT_LE(lines.emplace_back(line).size(), width) << line;
    return lines;
  };
  const std::string compare = "compare ramp.y4m -q -f um=radius=10:gain=2:overshoot=0,um=radius=2:gain=4:overshoot=0";
  for (const std::size_t width : {30, 80}) {
    const std::vector<std::string> lines = lines_at(width, compare);
    EXPECT_THAT(lines.at(0), ::testing::ContainsRegex("^chain +verdict"));
    EXPECT_THAT(lines.at(1), StartsWith("original"));
  }
  EXPECT_THAT(lines_at(200, compare).at(0), HasSubstr("entropy1"));
  EXPECT_THAT(lines_at(60, "presets").at(1), StartsWith("auto"));
  EXPECT_THAT(run("whet " + compare).out, ::testing::ContainsRegex("^chain +entropy1 .* halo_change +verdict\num="));
}

TEST_F(Whet, AComparisonIsLabelledWithItsChain) {
  make_clip(folder, "flat.y4m", "-f lavfi -i color=gray:s=320x240 -frames 1");
  const auto exported = [&](const std::string& options) {
    return run("whet sharpen flat.y4m - --view side-by-side " + options).out;
  };
  EXPECT_NE(exported("-f um"), exported("-f sdg"));
  EXPECT_NE(exported("-f um"), exported("-f um --strength 2"));
}

TEST_F(Whet, PipesAreBitExact) {
  make_clip(folder, "in.mkv");
  const Finished finished = run("cat in.mkv | whet sharpen - - -f none > out.y4m");
  EXPECT_EQ(finished.errors, "");
  EXPECT_TRUE(ffmpeg(folder, "-i out.y4m -f rawvideo -") == ffmpeg(folder, "-i in.mkv -f rawvideo -"));
}

TEST_F(Whet, StandardInputMayBeAFileOrCutShortOrSkippedInto) {
  make_clip(folder, "index-last.mp4", kScene + "-s 640x480 -vf noise=alls=50:allf=t -crf 5 -preset ultrafast");
  EXPECT_EQ(json("measure - --start 0.8 < index-last.mp4").size(), 5);
  expect_failure("cat index-last.mp4 2>&- | whet measure -", 1, "name the file");
  make_ramp();
  expect_failure("head -c 400 ramp.y4m | whet measure -", 0, "cut short");
}

TEST_F(Whet, AClosedPipeEndsItQuietly) {
  EXPECT_EQ(run("(whet sharpen demo - -f none; echo $? >&2) | head -c 9").errors, "0\n");
}

TEST_F(Whet, FiltersFollowAPresetAndUpscaleReplacesItsRestore) {
  make_ramp();
  const std::string spelled = run("whet sharpen ramp.y4m - -f upscale=gain=0.5:factor=3,um=gain=0.5").out;
  EXPECT_THAT(spelled, HasSubstr("W48 H48"));
  EXPECT_EQ(run("whet sharpen ramp.y4m - -f um --preset auto --upscale 3x --strength 0.5").out, spelled);
  const auto tuned = run("whet sharpen ramp.y4m - --preset auto -f upscale=gain=0.5,um=gain=0.5 --upscale 3x");
  EXPECT_EQ(tuned.out + tuned.errors, spelled);
  EXPECT_THAT(run("whet sharpen ramp.y4m - --preset auto -f restore=effort=fast").errors, HasSubstr("restored twice"));
  EXPECT_THAT(run("whet sharpen ramp.y4m - -f upscale,upscale --upscale 2x").errors, HasSubstr("upscale twice"));
  EXPECT_EQ(run("whet sharpen ramp.y4m - -f restore,upscale").errors, "");
  expect_failure("whet sharpen ramp.y4m - --upscale 0.5x", 2, "--upscale", "above 1");
  expect_failure("whet sharpen ramp.y4m - --upscale 9x", 2, "--upscale", "8");
  expect_failure("whet sharpen ramp.y4m - -f um -f mfb", 2, "only once");
}

TEST_F(Whet, ABatchPrintsARowAFileAndGoesOnPastABadOne) {
  make_ramp();
  run("mkdir -p '[2019]/more'; for name in a c; do cp ramp.y4m '[2019]'/$name.y4m; done; echo text > '[2019]/b.mp4'");
  const Finished first = run("whet batch '[2019]' --into out -f um --format csv");
  EXPECT_EQ(first.status, 1);
  EXPECT_THAT(split(first.out, '\n'),
              ElementsAre("input,output,status,detail", "[2019]/a.y4m,out/a.y4m,done,2 frames",
                          StartsWith("[2019]/b.mp4,out/b.mp4,failed,"), "[2019]/c.y4m,out/c.y4m,done,2 frames", ""));
  EXPECT_THAT(first.errors, AllOf(HasSubstr("b.mp4"), HasSubstr("1 of 3 files failed"), HasSubstr("--recursive")));
  EXPECT_EQ(folder.read("out/a.y4m"), run("whet sharpen ramp.y4m - -f um").out);
  EXPECT_EQ(json("batch '[2019]/c.y4m' --into out").at(0)["status"], "skipped");
  EXPECT_EQ(json("batch '[2019]/c.y4m' --into out -f um -y").at(0)["status"], "done");

  expect_failure("whet batch ramp.y4m", 2, "--into");
  expect_failure("whet batch ramp.y4m --into out --extension doc", 2, ".doc", "mp4");
  expect_failure("whet batch ramp.y4m --into out --extension webm --codec h264", 2, "h264");
  expect_failure("whet batch '[2019]/more' --into out", 1, "no videos or stills");
  expect_failure("whet batch ramp.y4m --into ramp.y4m", 1, "cannot make the folder");
}

TEST_F(Whet, ListsWhatItHas) {
  EXPECT_THAT(run("whet filters").out, AllOf(HasSubstr("um: "), HasSubstr("radius=2"), HasSubstr("1 to 64")));
  EXPECT_THAT(run("whet filters --format csv").out, StartsWith("filter,backends,parameter,default,minimum,maximum,"));
  EXPECT_EQ(json("presets").at(0)["preset"], "auto");
  EXPECT_TRUE(json("devices").is_array());
  EXPECT_THAT(run("WHET_SIMD=scalar whet info").out, HasSubstr("scalar"));
  EXPECT_THAT(run("whet sharpen --help").out, HasSubstr("whet sharpen in.mp4 out.mp4"));
}

TEST_F(Whet, BenchTimesEveryFilterOnEachBackEndThatHasIt) {
  std::set<std::string> filters, timed;
  for (const auto& row : json("filters")) filters.insert(row["filter"].get<std::string>());
  for (const auto& row : json("bench -q --backend cpu --size 48x32")) {
    const std::string chain = row["chain"];
    timed.insert(chain.substr(0, chain.find('=')));
    EXPECT_GT(row["milliseconds"].get<double>(), 0) << chain;
  }
  EXPECT_EQ(timed, filters);

  const auto rows = json("bench --backend gl -f gck -f um -f crop=x=40,um --size 32x32 --size 64x48");
  ASSERT_EQ(rows.size(), 4);
  EXPECT_TRUE(rows[1]["fps"].is_null());
  EXPECT_THAT(rows[1]["detail"].get<std::string>(), HasSubstr("crop"));
  EXPECT_EQ(rows[2]["width"], 64);
  EXPECT_NEAR(rows[2]["fps"].get<double>() * rows[2]["milliseconds"].get<double>(), 1000, 1);
  EXPECT_THAT(rows[2]["detail"].get<std::string>(), HasSubstr("OpenGL"));
  expect_failure("whet bench --size 4K", 2, "4K", "1280x720");
}

TEST_F(Whet, AnExportThroughShadersKeepsEveryFrameInOrder) {
  const std::string sharpen = "whet sharpen demo - --frames 4 -f crop=width=64:height=48,um=gain=0 --backend ";
  const std::string expected = run(sharpen + "cpu").out;
  EXPECT_GT(expected.size(), 4 * 64 * 48);
  EXPECT_TRUE(run(sharpen + "gl").out == expected);
}

#ifdef WHET_HAS_WINDOW
TEST_F(Whet, TheWindowPlaysOnWaylandWithNoXServer) {
  make_clip(folder, "in.mp4");
  // Qt's Wayland plug-in leaks from a module that is unloaded by then, which no suppression can name.
  const Finished finished =
      run("unset DISPLAY QT_QPA_PLATFORM; export XDG_RUNTIME_DIR=$PWD WAYLAND_DISPLAY=desktop;"
          "export ASAN_OPTIONS=detect_leaks=0;"
          "weston --no-config --backend=headless-backend.so --shell=kiosk-shell.so --socket=desktop >weston.log 2>&1 &"
          "while [ ! -S desktop ] && kill -0 $!; do sleep 0.1; done;"
          "whet-gui in.mp4 -f um --backend cpu --autoexit --stats stats.json; status=$?; kill $!; wait; exit $status");
  ASSERT_EQ(finished.status, 0) << finished.errors << folder.read("weston.log");
  EXPECT_GT(nlohmann::json::parse(folder.read("stats.json"))["frames_shown"], 0);
}
#endif

}  // namespace
}  // namespace whet::test
