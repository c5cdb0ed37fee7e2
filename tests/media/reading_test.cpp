#include "core/text.h"
#include "media/input/demuxer.h"
#include "media/input/file_source.h"
#include "support/clips.h"
#include "support/errors.h"
#include "support/pictures.h"

namespace whet::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class Reading : public ::testing::Test {
 protected:
  std::vector<Frame> read(const std::string& path, Deinterlace deinterlace = Deinterlace::kAuto) {
    return read_all(
        path, {.deinterlace = deinterlace, .warn = [&](const Message& warning) { warnings.push_back(warning.text); }});
  }

  // One plane of the first frame, as FFmpeg's command decodes it.
  std::string theirs(const std::string& name, const std::string& filters) {
    return ffmpeg(folder, fmt::format("-i {} -frames 1 -vf {} -f rawvideo -", name, filters));
  }

  TemporaryFolder folder;
  std::vector<std::string> warnings;
};

std::string bytes_of(const Plane& plane) {
  std::string bytes;
  for (int y = 0; y < plane.height(); ++y) bytes.append(plane.row<char>(y), plane.format().row_bytes());
  return bytes;
}

TEST_F(Reading, GivesEveryFrameFromTimeZero) {
  const auto frames = read(make_clip(folder, "late.ts", kScene + "-bf 2 -output_ts_offset 100"));
  ASSERT_EQ(frames.size(), 25);
  for (int i = 0; i < 25; ++i) EXPECT_NEAR(frames[i].seconds(), i / 25.0, 1e-9);
  EXPECT_THAT(warnings, ElementsAre());
}

TEST_F(Reading, GivesOnlyWhatAnEditListPresents) {
  make_clip(folder, "whole.mp4");
  const auto frames = read(make_clip(folder, "edited.mp4", "-ss 0.4 -i whole.mp4 -c copy"));
  ASSERT_EQ(frames.size(), 15);
  EXPECT_TRUE(planes_agree(frames[0].planes[0], read(folder / "whole.mp4")[10].planes[0]));
}

TEST_F(Reading, BridgesAClockThatRestarts) {
  make_clip(folder, "part.ts");
  const auto frames = read(folder.write("joined.ts", folder.read("part.ts") + folder.read("part.ts")));
  ASSERT_GE(frames.size(), 49);
  EXPECT_NEAR(frames.back().seconds(), 49 / 25.0, 0.001);
}

TEST_F(Reading, SeeksAcrossAClockThatRestarts) {
  for (const std::string kind : {"ts", "vob"}) {
    const std::string tail = " -f lavfi -i sine=d=8 -q:v 2 ";
    make_clip(folder, "a." + kind, "-f lavfi -i testsrc2=s=160x120:d=8" + tail);
    make_clip(folder, "b." + kind, "-f lavfi -i testsrc=s=160x120:d=8" + tail);
    make_clip(folder, "c." + kind, "-f lavfi -i testsrc=s=160x120:d=8" + tail + "-output_ts_offset 100");
    for (const char* second : {"b.", "c."}) {
      const std::string path = folder.write("in." + kind, folder.read("a." + kind) + folder.read(second + kind));
      const auto frames = read(path);
      const auto source = open_source(path);
      EXPECT_FALSE(source->info().duration);
      for (const int number : {180, 390, 30, 205, 199, 300, 0}) {
        SCOPED_TRACE(fmt::format("{}{}, frame {}", second, kind, number));
        source->seek(frames.at(number).seconds(), Landing::kAtOrAfter);
        const Frame frame = source->read().value();
        EXPECT_EQ(frame.timestamp, frames[number].timestamp);
        EXPECT_TRUE(planes_agree(frame.planes[0], frames[number].planes[0]));
      }
    }
    EXPECT_NEAR(open_source(folder / ("a." + kind))->info().duration.value(), 8, 0.2);
  }
}

TEST_F(Reading, DamagedTimesInTwoStreamsAtOnceLeaveNoHole) {
  const std::string path = make_clip(folder, "in.ts", kScene + kTone);
  Demuxer demuxer(resolve_input(path), {});
  PacketClock clock;
  const auto mended = [&](int stream, double seconds) {
    const ff::PacketPtr packet = ff::new_packet();
    packet->stream_index = stream;
    packet->pts = packet->dts = std::llround(seconds * 90'000);
    packet->duration = seconds > 1 ? packet->pts : 0;
    clock.mend(*packet, demuxer.format());
    return static_cast<double>(packet->dts) / 90'000;
  };
  for (const auto& [video, sound] : {std::pair(0.0, 0.0), {0.1, 0.1}, {5000.0, 30000.0}, {0.3, 0.3}, {0.4, 0.4}}) {
    EXPECT_NEAR(mended(0, video), 0.2, 0.5) << video;
    EXPECT_NEAR(mended(1, sound), 0.2, 0.5) << sound;
  }
}

TEST_F(Reading, ADamagedFirstTimeDoesNotDragTheRest) {
  make_clip(folder, "whole.mkv", kScene + "-bf 0");
  std::string file = folder.read("whole.mkv");
  // A block's track number is followed by its milliseconds, high byte first.
  file[std::stoul(ffprobe(folder, "whole.mkv", "packet=pos")) + 1] = 80;
  const auto frames = read(folder.write("in.mkv", file));
  ASSERT_EQ(frames.size(), 25);
  for (int i = 0; i < 25; ++i) EXPECT_NEAR(frames[i].seconds(), i / 25.0, 1e-9);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("damaged")));
  const auto source = open_source(folder / "in.mkv");
  source->seek(0.8, Landing::kAtOrAfter);
  source->seek(0, Landing::kAtOrAfter);
  EXPECT_EQ(source->read().value().timestamp, 0);
}

TEST_F(Reading, OneDamagedTimeDoesNotDragTheRest) {
  make_clip(folder, "whole.ts");
  make_clip(folder, "in.ts", "-i whole.ts -c copy -bsf:v 'setts=pts=PTS+eq(N\\,9)*9e7:dts=DTS'");
  make_clip(folder, "whole.ivf", kScene + "-cpu-used 8");
  std::string ivf = folder.read("whole.ivf");
  // A frame's size is followed by its time.
  const auto tenth = std::stoul(std::string(split(ffprobe(folder, "whole.ivf", "packet=pos"), '\n')[9]));
  ivf[tenth + 8] = 1;
  folder.write("in.ivf", ivf);
  for (const char* name : {"in.ts", "in.ivf"}) {
    warnings.clear();
    const auto frames = read(folder / name);
    ASSERT_EQ(frames.size(), 25);
    for (int i = 0; i < 25; ++i) EXPECT_NEAR(frames[i].seconds(), i / 25.0, 1e-9) << name;
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("damaged")));
  }
}

TEST_F(Reading, ALongPauseIsKept) {
  for (const char* options : {"", "-live 1"}) {
    const auto frames =
        read(make_clip(folder, "in.mkv", kScene + "-vf 'setpts=PTS+gt(N\\,23)*900/TB' -fps_mode vfr " + options));
    EXPECT_NEAR(frames.back().seconds(), 900.96, 1e-6) << options;
    EXPECT_THAT(warnings, ElementsAre());
  }
}

TEST_F(Reading, TurnsThePictureUpright) {
  make_clip(folder, "plain.mp4", kScene + "-frames 1 -vf setsar=4/3");
  for (const auto& [turn, filter] : {std::pair(std::array{0, 1, -1, 0}, "transpose=clock"),
                                     {{0, -1, 1, 0}, "transpose=cclock"},
                                     {{-1, 0, 0, -1}, "hflip,vflip"},
                                     {{-1, 0, 0, 1}, "hflip"}}) {
    const Frame frame = read(make_turned(folder, "in.mp4", "plain.mp4", turn))[0];
    EXPECT_TRUE(bytes_of(frame.planes[0]) == theirs("plain.mp4", std::string(filter) + ",extractplanes=y")) << filter;
    EXPECT_EQ(frame.pixel_aspect, turn[0] == 0 ? (Rational{3, 4}) : (Rational{4, 3})) << filter;
  }
}

TEST_F(Reading, FollowsEveryExifOrientation) {
  make_clip(folder, "plain.jpg", kScene + "-frames 1");
  const std::array turns{"null",        "hflip",       "hflip,vflip", "vflip",
                         "transpose=0", "transpose=1", "transpose=3", "transpose=2"};
  for (int orientation = 1; orientation <= 8; ++orientation) {
    using namespace std::string_literals;
    const std::string exif =
        "\xFF\xE1\0\x22"s
        "Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0"s +
        static_cast<char>(orientation) + std::string(6, '\0');
    const Frame frame = read(folder.write("in.jpg", folder.read("plain.jpg").insert(2, exif)))[0];
    EXPECT_EQ(bytes_of(frame.planes[0]), theirs("plain.jpg", turns[orientation - 1] + ",extractplanes=y"s))
        << orientation;
  }
}

TEST_F(Reading, KeepsTheLumaOfEveryYuvLayout) {
  for (const char* format :
       {"yuv411p", "yuv410p", "yuv440p", "yuyv422", "nv12", "yuv444p12le", "yuv420p10be", "yuva420p", "gray16le"}) {
    const Frame frame = read(make_clip(folder, "in.nut", kScene + "-frames 1 -c:v rawvideo -pix_fmt " + format))[0];
    const std::string grey = frame.depth() > 8 ? fmt::format("gray{}le", frame.depth()) : "gray";
    EXPECT_EQ(bytes_of(frame.planes[0]),
              theirs("in.nut", "extractplanes=y,scale=in_range=pc:out_range=pc,format=" + grey))
        << format;
  }
}

TEST_F(Reading, KeepsEveryChannelOfRgbAndPalettes) {
  for (const char* format : {"rgb24", "rgba", "pal8", "ya8"}) {
    const Frame frame = read(make_clip(folder, "in.png", kScene + "-frames 1 -pix_fmt " + format))[0];
    ASSERT_EQ(frame.channels, Channels::kRgb) << format;
    const std::string packed = theirs("in.png", "format=rgba");
    std::string ours;
    for (int y = 0; y < frame.height(); ++y) {
      for (int x = 0; x < frame.width(); ++x) {
        for (const Plane& plane : frame.planes) ours += static_cast<char>(plane.at(x, y));
        ours += static_cast<char>(frame.alpha.empty() ? 255 : frame.alpha.at(x, y));
      }
    }
    EXPECT_TRUE(ours == packed) << format;
  }
}

TEST_F(Reading, KeepsTheAlphaOfWebm) {
  const auto path = make_clip(folder, "in.webm", kScene + "-frames 2 -vf format=yuva420p,lutyuv=a=100 -cpu-used 8");
  EXPECT_NEAR(read(path)[0].alpha.at(9, 9), 100, 2);
}

TEST_F(Reading, DeinterlacesFlaggedFramesOneForOne) {
  const auto path =
      make_clip(folder, "in.mpg",
                "-f lavfi -i color=black:s=160x120:r=50:d=0.6 -f lavfi -i color=white:s=20x120:r=50:d=0.6 "
                "-lavfi overlay=x=n*4,interlace=lowpass=0 -flags +ilme+ildct -top 1 -c:v mpeg2video -q:v 2");
  const auto combing = [](const Frame& frame) {
    int most = 0;
    for (int x = 0; x < frame.width(); ++x)
      most = std::max(most, std::abs(frame.planes[0].at(x, 60) - frame.planes[0].at(x, 61)));
    return most;
  };
  const auto frames = read(path);
  ASSERT_EQ(frames.size(), 15);
  EXPECT_NEAR(frames[14].seconds(), 14 / 25.0, 1e-6);
  EXPECT_LT(combing(frames[7]), 20);
  EXPECT_GT(combing(read(path, Deinterlace::kOff)[7]), 200);
  // Only the container flags this codec's fields.
  EXPECT_LT(combing(read(make_clip(folder, "tape.mkv", "-i in.mpg -c:v ffvhuff -field_order tt"))[7]), 20);
}

TEST_F(Reading, FitsALaterSizeAndFormatIntoTheFirst) {
  make_clip(folder, "a.ts", kScene + "-c:v libx264");
  make_clip(folder, "b.ts",
            "-f lavfi -i color=white:s=60x60:r=25:d=1 -c:v libx264 -pix_fmt yuv444p -output_ts_offset 1");
  const Frame last = read(folder.write("in.ts", folder.read("a.ts") + folder.read("b.ts"))).back();
  EXPECT_EQ(last.planes[1].format(), (PlaneFormat{80, 60, 8}));
  EXPECT_EQ(last.planes[0].at(19, 60), 16);
  EXPECT_EQ(last.planes[0].at(20, 0), 235);
  EXPECT_EQ(last.planes[0].at(139, 119), 235);
  EXPECT_EQ(last.planes[0].at(140, 60), 16);
}

TEST_F(Reading, BringsALaterMatrixToTheFirst) {
  const std::string green =
      "-f lavfi -i color=0x30C040:s=64x48:r=25:d=0.4,format=rgb24 -c:v libx264 -pix_fmt yuv420p -qp 0 ";
  make_clip(folder, "a.ts", green + "-vf scale=out_color_matrix=bt709 -colorspace bt709");
  make_clip(folder, "b.ts", green + "-vf scale=out_color_matrix=bt601 -colorspace bt470bg -output_ts_offset 0.4");
  const auto frames = read(folder.write("in.ts", folder.read("a.ts") + folder.read("b.ts")));
  for (int i = 0; i < 3; ++i) EXPECT_TRUE(planes_agree(frames.back().planes[i], frames.front().planes[i], 2)) << i;
}

TEST_F(Reading, TakesTheDefaultVideoThenTheLargest) {
  const std::string two = kTone + kScene + "-map 0 -map 1 -map 1 -s:v:0 64x48 -disposition:v:1 0 -disposition:v:0 ";
  EXPECT_EQ(read(make_clip(folder, "a.mkv", two + "default"))[0].width(), 64);
  EXPECT_EQ(read(make_clip(folder, "b.mkv", two + "0"))[0].width(), 160);
}

TEST_F(Reading, ANameIsOnlyAName) {
  make_clip(folder, "plain.png", kScene + "-frames 1");
  for (const char* name : {"12:30 take.png", "frame%03d.png", "concat:a.png", "видео*.PNG", "demo"}) {
    EXPECT_EQ(read(folder.write(name, folder.read("plain.png"))).size(), 1) << name;
  }
}

TEST_F(Reading, SaysWhyAnInputIsNoVideo) {
  const auto expect = [&](const std::string& path, const char* cause) {
    EXPECT_THAT([&] { read(path); }, fails_with(path, cause));
  };
  expect(folder / "absent.mp4", "No such file");
  expect(folder.path(), "folder");
  expect(folder.write("empty.mp4", ""), "empty");
  expect(folder.write("page.mp4", "<html>404 Not Found</html>"), "not a video");
  expect(folder.write("notes.txt", std::string(9000, 'a')), "text");
  expect(make_clip(folder, "song.m4a", kTone), "no video");
  make_clip(folder, "cover.png", kScene + "-frames 1");
  expect(make_clip(folder, "album.m4a", kTone + "-i cover.png -c:v copy -disposition:v attached_pic"), "no video");
  expect(folder.write("huge.y4m", "YUV4MPEG2 W20000 H9000 F30:1 C420jpeg\nFRAME\n"), "16384");
  make_clip(folder, "whole.avi", kScene + "-frames 1 -c:v huffyuv");
  std::string avi = folder.read("whole.avi");
  expect(folder.write("tables.avi", avi.replace(avi.find("strf") + 48, 40, 40, '\xFF')), "header is damaged");
  expect("/dev/video987", "unplugged");
}

TEST_F(Reading, ADamagedInputGivesWhatDecodesAndOneWarning) {
  make_clip(folder, "whole.mkv", kScene + "-c:v ffv1");
  const std::string whole = folder.read("whole.mkv");
  const auto frames = read(folder.write("cut.mkv", whole.substr(0, whole.size() / 2)));
  EXPECT_EQ(frames.size(), ffmpeg(folder, "-i cut.mkv -s 1x1 -pix_fmt gray -f rawvideo -").size());
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("cut.mkv is damaged")));
}

TEST_F(Reading, ARecordingWithoutADurationCanBeMeasured) {
  const auto path = make_clip(folder, "in.webm", kScene + "-cpu-used 8 -live 1");
  EXPECT_FALSE(open_source(path)->info().duration);
  EXPECT_NEAR(scan_duration(path), 1, 0.002);
}

TEST_F(Reading, SeeksPastPicturesThatTheIndexFalselyCallsKeyFrames) {
  for (const std::string codec : {"mpeg4", "mpeg4 -bf 2", "mpeg2video -bf 2", "libx264"}) {
    make_clip(folder, "true.mov", "-f lavfi -i testsrc2=s=96x64:r=25:d=3 -g 30 -c:v " + codec);
    // Without this table, every sample is one.
    std::string bytes = folder.read("true.mov");
    const std::string path = folder.write("false.mov", bytes.replace(bytes.rfind("stss"), 4, "free"));
    const auto frames = read(path);
    const auto source = open_source(path);
    for (const int number : {70, 20, 44, 5}) {
      source->seek(frames.at(number).seconds(), Landing::kAtOrAfter);
      EXPECT_TRUE(planes_agree(source->read()->planes[0], frames[number].planes[0])) << codec << ", " << number;
    }
  }
}

class Seeking : public Reading, public ::testing::WithParamInterface<std::pair<const char*, const char*>> {};

TEST_P(Seeking, LandsOnTheSameFramesAsPlaying) {
  const auto path =
      make_clip(folder, GetParam().first, std::string("-f lavfi -i testsrc2=s=96x64:r=25:d=3 ") + GetParam().second);
  const auto frames = read(path);
  const auto source = open_source(path);
  const auto expect_next = [&](std::size_t index) {
    const auto frame = source->read();
    ASSERT_TRUE(frame) << index;
    EXPECT_EQ(frame->timestamp, frames[index].timestamp) << index;
    EXPECT_TRUE(planes_agree(frame->planes[0], frames[index].planes[0])) << index;
  };
  for (const std::size_t index : {40, 41, 46, 12, 74, 0, 24, 1, 60, 59}) {
    source->seek(frames[index].seconds(), Landing::kAtOrAfter);
    expect_next(index);
    source->seek(frames[index].seconds(), Landing::kBefore);
    expect_next(index > 0 ? index - 1 : 0);
    expect_next(index > 0 ? index : 1);
  }
  source->seek(99, Landing::kBefore);
  expect_next(74);
  source->seek(99, Landing::kAtOrAfter);
  EXPECT_FALSE(source->read());
  EXPECT_THAT(warnings, ElementsAre());
}

INSTANTIATE_TEST_SUITE_P(
    Containers, Seeking,
    ::testing::Values(std::pair("open.mp4", "-g 12 -x264-params open-gop=1"),
                      std::pair("late.ts", "-bf 2 -output_ts_offset 50"),
                      std::pair("live.webm", "-g 20 -cpu-used 8 -live 1"), std::pair("raw.h264", "-g 12"),
                      std::pair("raw.y4m", ""), std::pair("fields.mov", "-c:v mpeg2video -flags +ilme+ildct -top 1"),
                      std::pair("uneven.mkv", "-vf 'settb=1/1000,setpts=N*40+gt(N\\,40)*900' -fps_mode vfr -g 10")));

TEST(Demo, IsTenRepeatableSecondsOf720p) {
  const auto source = open_source("demo");
  const Frame first = *source->read();
  EXPECT_EQ(first.planes[0].format(), (PlaneFormat{1280, 720, 8}));
  EXPECT_FALSE(planes_agree(source->read()->planes[0], first.planes[0], 20));
  source->seek(10, Landing::kBefore);
  EXPECT_EQ(source->read()->timestamp, 299);
  EXPECT_FALSE(source->read());
  source->seek(0, Landing::kAtOrAfter);
  EXPECT_TRUE(planes_agree(source->read()->planes[0], first.planes[0]));
}

}  // namespace
}  // namespace whet::test
