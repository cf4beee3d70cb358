#include "scenarios/modifiers/footage/frame_sequence.h"

#include "base/io/path.h"
#include "base/platform/system.h"
#include "scenarios/modifiers/footage/ffmpeg.h"

#include <math.h>

enum {
    MOST_MEBIBYTES = 2048
};

static GMutex lock;
static FrameSequence *kept;

static void clear(gpointer data) {
    FrameSequence *sequence = data;
    g_ptr_array_unref(sequence->frames);
    g_free(sequence->times);
    g_free(sequence->key);
}

void frame_sequence_unref(FrameSequence *sequence) {
    g_atomic_rc_box_release_full(sequence, clear);
}

// Gives whether the kept sequence is of these files as they are now, or else makes it an empty one.
static bool recall(const char *const *paths, int path_count, int first, int count) {
    g_autoptr(GString) key = g_string_new(NULL);
    g_string_printf(key, "%d %d\n", first, count);
    for (int i = 0; i < path_count; i++)
        path_stamp(paths[i], key);
    if (kept && g_str_equal(kept->key, key->str))
        return true;
    g_clear_pointer(&kept, frame_sequence_unref);
    kept = g_atomic_rc_box_new(FrameSequence);
    *kept = (FrameSequence){g_ptr_array_new_with_free_func((GDestroyNotify)image_free),
                            .key = g_strdup(key->str)};
    return false;
}

static FrameSequence *hand_over(bool whole) {
    if (!whole)
        g_clear_pointer(&kept, frame_sequence_unref);
    return kept ? g_atomic_rc_box_acquire(kept) : NULL;
}

// Takes the frame. `expected` is the number of frames, as far as it is known.
static bool add_frame(FrameSequence *sequence, Image *frame, int expected, const char *path,
                      GError **error) {
    g_ptr_array_add(sequence->frames, frame);
    const Image *first = sequence->frames->pdata[0];
    if (frame->width != first->width || frame->height != first->height)
        return fail_input(error, IN_FILE(path),
                          "this frame is %dx%d, and the first is %dx%d. Give all one size.",
                          frame->width, frame->height, first->width, first->height);
    int mebibytes =
        sequence->is_stimulus ? MAX(MOST_MEBIBYTES, system_memory_mebibytes() / 3) : MOST_MEBIBYTES;
    int most = (int)MIN(((int64_t)mebibytes << 18) / frame->width / frame->height, G_MAXINT);
    return MAX((int)sequence->frames->len, expected) <= most ||
           fail_input(error, IN_FILE(path),
                      "footage may take %d MiB, which is %d frames of %dx%d. %s to no more, or "
                      "scale the footage down.",
                      mebibytes, most, frame->width, frame->height,
                      sequence->is_stimulus ? "Cut it" : "Set video.frames");
}

static bool read_pictures(FrameSequence *sequence, const char *const *paths, int count,
                          GError **error) {
    for (int i = 0; i < count; i++) {
        Image *frame = image_read(paths[i], error);
        if (!frame || !add_frame(sequence, frame, count, paths[i], error))
            return false;
    }
    return true;
}

FrameSequence *frame_sequence_from_pictures(const char *const *paths, int count, GError **error) {
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    return hand_over(recall(paths, count, 0, 0) || read_pictures(kept, paths, count, error));
}

static bool read_times(FrameSequence *sequence, const char *path, int first, int count,
                       GError **error) {
    const double rounding = 0.0011; // Matroska counts in milliseconds
    g_autoptr(GArray) stamps = g_array_new(FALSE, FALSE, sizeof(double));
    VideoTiming timing = {.times = stamps};
    guint frames = sequence->frames->len;
    if (!ffmpeg_find_timing(path, first, count, &timing, error))
        return false;
    if (stamps->len <= frames)
        return fail_input(error, IN_FILE(path), "frame %u has no time. Encode the video again.",
                          first + stamps->len - 1);
    double *times = sequence->times = g_new0(double, frames + 1);
    bool steady = true;
    for (guint i = 1; i <= frames; i++) {
        times[i] =
            fmax(times[i - 1], g_array_index(stamps, double, i) - g_array_index(stamps, double, 0));
        steady = steady && fabs(times[i] - i / timing.rate) < rounding;
    }
    steady = steady || times[frames] == 0;
    for (guint i = 1; steady && i <= frames; i++)
        times[i] = i / timing.rate;
    sequence->rate = steady ? timing.rate : frames / times[frames];
    sequence->stored_width = timing.width;
    sequence->stored_height = timing.height;
    return true;
}

static bool read_video(FrameSequence *sequence, const char *path, int first, int count,
                       GError **error) {
    g_autoptr(Ffmpeg) ffmpeg = ffmpeg_open_file(path, first, count, error);
    if (!ffmpeg)
        return false;
    GError *cause = NULL;
    for (bool more = true; more;) {
        g_autoptr(Image) frame = NULL;
        more = ffmpeg_read(ffmpeg, &frame, &cause) &&
               add_frame(sequence, g_steal_pointer(&frame), count, path, &cause);
    }
    if (cause) {
        g_propagate_error(error, cause);
        return false;
    }
    if (!sequence->frames->len)
        return fail_input(error, IN_FILE(path),
                          "frame %d is missing: the video ends before it. Lower video.start.",
                          first);
    return read_times(sequence, path, first, count, error);
}

FrameSequence *frame_sequence_from_video(const char *path, int first, int count, GError **error) {
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    return hand_over(recall(&path, 1, first, count) || read_video(kept, path, first, count, error));
}

FrameSequence *frame_sequence_from_clip(const char *path, GError **error) {
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    bool known = recall(&path, 1, 0, 0);
    kept->is_stimulus = true;
    return hand_over(known || read_video(kept, path, 0, 0, error));
}

int frame_sequence_index(const FrameSequence *sequence, double seconds, double rate, bool loops) {
    // The margin keeps a time such as 0.7 s at 10 frames a second from rounding down.
    const double margin = 1e-6;
    int low = 0, high = (int)sequence->frames->len;
    if (rate > 0) {
        double frame = floor(fmax(seconds, 0) * rate + margin);
        return (int)(loops ? fmod(frame, high) : fmin(frame, high - 1));
    }
    seconds = loops ? fmod(fmax(seconds, 0) + margin, sequence->times[high]) : seconds + margin;
    while (high - low > 1) {
        int middle = (low + high) / 2;
        *(sequence->times[middle] <= seconds ? &low : &high) = middle;
    }
    return low;
}
