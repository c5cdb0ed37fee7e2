#include "media/stills/stills.h"

namespace whet::test {
namespace {

std::string with_segment(const std::string& jpeg, char marker, const std::string& data) {
  return jpeg.substr(0, 2) + '\xFF' + marker + big_endian_bytes(data.size() + 2, 2) + data + jpeg.substr(2);
}

std::string with_xmp(const std::string& jpeg, const std::string& attributes) {
  return with_segment(jpeg, '\xE1',
                      "http://ns.adobe.com/xap/1.0/\0<x:xmpmeta xmlns:x='adobe:ns:meta/'><rdf:RDF xmlns:rdf="
                      "'http://www.w3.org/1999/02/22-rdf-syntax-ns#'><rdf:Description "s +
                          attributes + "/></rdf:RDF></x:xmpmeta>");
}

// `first`, with the Multi-Picture Format's index of itself and of a picture of that type that follows it.
std::string with_index(const std::string& first, std::uint32_t type, std::size_t second_size) {
  const auto index = [&](std::size_t first_size) {
    constexpr std::size_t kIndexAt = 10;
    std::string data = "MPF\0MM\0*\0\0\0\x08\0\1\xB0\2\0\7"s;
    for (const std::size_t field : std::to_array<std::size_t>(
             {32, 26, 0, 0x030000, first_size, 0, 0, type, second_size, first_size - kIndexAt, 0})) {
      data += big_endian_bytes(field);
    }
    return with_segment(first, '\xE2', data);
  };
  return index(index(0).size());
}

const std::string kGainMapTags = "xmlns:hdrgm='http://ns.adobe.com/hdr-gain-map/1.0/' hdrgm:Version='1.0'";

class PhoneJpeg : public Stills {
 protected:
  PhoneJpeg() {
    make_photo("small.jpg", "-s 64x32");
    make_photo("main.jpg", "-q:v 2");
    photo = folder.read("main.jpg");
    small = folder.read("small.jpg");
  }

  // Checks that the main picture, and no other, comes out.
  std::string warnings_for(const std::string& file) {
    job.input = folder.write("in.jpg", file);
    EXPECT_EQ(read_input().size(), 1);
    export_to("out.jpg");
    EXPECT_GT(likeness("out.jpg", "main.jpg"), 40);
    return warnings;
  }

  std::string photo;
  std::string small;
};

TEST_F(PhoneJpeg, AGainMapIsDroppedByNameAndNoLongerAnnounced) {
  const std::string map = with_xmp(small, kGainMapTags);
  EXPECT_EQ(warnings_for(with_index(with_xmp(photo, kGainMapTags), 0, map.size()) + map),
            "the photograph's HDR gain map is left out; only its main picture is written\n");
  EXPECT_THAT(folder.read("out.jpg"), Not(HasSubstr("hdrgm")));
}

TEST_F(PhoneJpeg, AnUnknownSecondPictureIsNamedToo) {
  EXPECT_THAT(warnings_for(with_index(photo, 0, small.size()) + small), HasSubstr("second picture"));
}

TEST_F(PhoneJpeg, ASecondPictureIsNoFrameOfAStream) {
  const std::string frame = with_index(photo, 0, small.size()) + small;
  job.input = folder.write("in.mjpeg", frame + frame + frame);
  EXPECT_EQ(read_input().size(), 3);
  EXPECT_THAT(warnings, HasSubstr("gain map"));
}

TEST_F(PhoneJpeg, ADepthMapAndAMotionClipAreNamed) {
  EXPECT_THAT(
      warnings_for(with_xmp(photo, "xmlns:GDepth='http://ns.google.com/photos/1.0/depthmap/' GDepth:Data='AA'")),
      HasSubstr("depth map"));
  make("clip.mp4");
  EXPECT_THAT(
      warnings_for(with_xmp(photo, "xmlns:GCamera='http://ns.google.com/photos/1.0/camera/' GCamera:MotionPhoto='1'") +
                   folder.read("clip.mp4")),
      HasSubstr("motion clip"));
}

TEST_F(PhoneJpeg, APreviewOrAnIndexOfNothingIsNoLoss) {
  EXPECT_EQ(warnings_for(with_index(photo, 0x010001, small.size()) + small), "");
  EXPECT_EQ(warnings_for(with_index(photo, 0, small.size())), "");
}

}  // namespace
}  // namespace whet::test
