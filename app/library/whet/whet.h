/* Whet's filters as a C library: it deblurs, denoises, relights and enlarges video in the host's own memory.
 *
 * One thread at a time uses a context, and any number of contexts run side by side. Nothing here throws, prints or
 * aborts, and no pointer is kept after a call returns. Later releases only add to this header. */
#ifndef WHET_WHET_H
#define WHET_WHET_H

/* NOLINTBEGIN(modernize-*, performance-enum-size, readability-identifier-naming): this is C */
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define WHET_API __attribute__((visibility("default")))

/* After any but WHET_OK, whet_message() names the cause, and the context can go on. */
typedef enum whet_status {
  WHET_OK = 0,
  WHET_ERROR_ARGUMENT = 1, /* a null pointer, a value out of range, or a picture that is described wrongly */
  WHET_ERROR_CHAIN = 2,    /* a chain or a preset that cannot be read, or cannot run on this picture */
  WHET_ERROR_MEMORY = 3,
  WHET_ERROR_INTERNAL = 4
} whet_status;

/* Subsampled chroma rounds its size up, so any width and height will do. */
typedef enum whet_format {
  WHET_FORMAT_GREY = 1, /* one plane */
  WHET_FORMAT_I420 = 2, /* Y, U and V, with chroma halved both ways */
  WHET_FORMAT_I422 = 3, /* Y, U and V, with chroma halved across */
  WHET_FORMAT_NV12 = 4, /* Y, and U and V in turn, halved both ways */
  WHET_FORMAT_P010 = 5, /* as NV12, in the upper 10 bits of aligned uint16_t */
  WHET_FORMAT_YUY2 = 6, /* one plane of Y, U, Y, V, in whole groups of four bytes */
  WHET_FORMAT_RGBA = 7  /* one plane of R, G, B, A, not premultiplied */
} whet_format;

typedef enum whet_range {
  WHET_RANGE_USUAL = 0, /* limited for YUV, and full for grey and RGBA */
  WHET_RANGE_LIMITED = 1,
  WHET_RANGE_FULL = 2
} whet_range;

/* Start from all zeros. Only the format, the size, the planes and their strides are needed. */
typedef struct whet_picture {
  int32_t format; /* a whet_format */
  int32_t width;
  int32_t height;
  void* planes[3];
  ptrdiff_t strides[3]; /* bytes from one row to the next; negative if the rows go upwards */

  int32_t range; /* a whet_range */
  /* Code points of ITU-T H.273, such as 1 for BT.709 and 6 for BT.601. Here 0 is unspecified too. */
  int32_t matrix;
  int32_t transfer;
  int32_t primaries;
  int32_t chroma_location; /* H.273's type plus one, so 1 is left and 2 is centre; 0 is unspecified */
  int32_t pixel_aspect[2]; /* a pixel's width and height; zeros for square */
  /* When it is shown. A time that has not advanced counts as a thirtieth of a second after the last. */
  int64_t nanoseconds;
  int64_t reserved[8];
} whet_picture;

/* For hosts that skip frames or ask for them out of order. The result then has more noise. */
#define WHET_NO_EARLIER_FRAMES 1u

typedef struct whet_context whet_context;

/* Such as "0.1.0". */
WHET_API const char* whet_version(void);

/* The built-in presets, from 0, and then NULL. */
WHET_API const char* whet_preset_name(int index);

/* It starts with the preset "auto" at strength 1. `threads` is the most that work on one of its frames, the caller's
 * included, or 0 for every core. `flags` is 0 or WHET_NO_EARLIER_FRAMES. On failure, *context is NULL. */
WHET_API whet_status whet_open(whet_context** context, int threads, unsigned flags);

/* Frees all its memory. NULL is allowed. */
WHET_API void whet_close(whet_context* context);

/* These act from the next frame on. Filters that stay keep what they know of earlier frames, so there is no gap.
 * On failure nothing changes. */

/* A built-in preset, one that the user has saved, or a file. */
WHET_API whet_status whet_set_preset(whet_context* context, const char* name);
/* Such as "restore=deblur=0.5,light". */
WHET_API whet_status whet_set_chain(whet_context* context, const char* chain);
/* From 0 to 2. */
WHET_API whet_status whet_set_strength(whet_context* context, double strength);
/* For live video: the seconds that a frame may take. The best network then runs only while it fits. With 0, as at the
 * start, it always runs, and results repeat. */
WHET_API whet_status whet_set_time_limit(whet_context* context, double seconds);

/* What the chain makes of such a picture: the same format, perhaps at another size. The planes of `in` are not read,
 * and those of `out` are left as they are, with their strides. */
WHET_API whet_status whet_describe_result(whet_context* context, const whet_picture* in, whet_picture* out);

/* Filters the next frame, with no delay. `out` has the format and the size that whet_describe_result() gives, and may
 * be `in`. Only the samples of its rows are written, and none on failure. A new size or format may come at any frame.
 */
WHET_API whet_status whet_process(whet_context* context, const whet_picture* in, const whet_picture* out);

/* Forgets earlier frames, as after a seek. */
WHET_API void whet_flush(whet_context* context);

/* One line of UTF-8 on the last call's failure, or "". It lasts until the next call with that context. */
WHET_API const char* whet_message(const whet_context* context);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*, performance-enum-size, readability-identifier-naming) */

#endif
