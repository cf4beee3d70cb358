#include "scenarios/modifiers/footage/frame_sequence.h"

#include "base/io/path.h"
#include "scenarios/modifiers/footage/ffmpeg.h"

enum {
    MOST_MEBIBYTES = 2048
};

static GMutex lock;
static FrameSequence *kept;

static void clear(gpointer data) {
    FrameSequence *sequence = data;
    g_ptr_array_unref(sequence->frames);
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
    int most = (int)(((int64_t)MOST_MEBIBYTES << 18) / frame->width / frame->height);
    return MAX((int)sequence->frames->len, expected) <= most ||
           fail_input(error, IN_FILE(path),
                      "footage may take %d MiB, which is %d frames of %dx%d. Set video.frames to "
                      "no more, or scale the footage down.",
                      MOST_MEBIBYTES, most, frame->width, frame->height);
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
    return ffmpeg_find_rate(path, &sequence->rate, error);
}

FrameSequence *frame_sequence_from_video(const char *path, int first, int count, GError **error) {
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    return hand_over(recall(&path, 1, first, count) || read_video(kept, path, first, count, error));
}
