#include "harness/replay/film.h"

#include "base/io/progress_bar.h"
#include "base/platform/file.h"
#include "base/platform/process.h"
#include "base/text.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    VIDEO_RATE = 30
};

static bool write_frames(Playback *playback, const char *folder, GError **error) {
    const ResultRecord *result = &playback->recording->result;
    g_autofree char *first = g_build_filename(folder, "frame-00000.png", NULL);
    if (g_file_test(first, G_FILE_TEST_EXISTS))
        return fail_input(
            error, IN_FILE(folder),
            "it holds frames already, which would mix with these. Choose another folder.");
    if (g_mkdir_with_parents(folder, 0777) != 0)
        return fail_system(error, "cannot make the folder %s: %s.", folder, g_strerror(errno));
    ProgressBar bar = {"Writing frames"};
    bool working = true;
    for (int i = 0; working && i <= result->frame_count; i++) {
        bool end = i == result->frame_count;
        g_autofree char *path = end ? g_strdup_printf("%s/end.png", folder)
                                    : g_strdup_printf("%s/frame-%05d.png", folder, i);
        g_autoptr(Image) picture =
            playback_picture(playback, end ? playback->length : result->frames[i].shown_s);
        working = image_write_png(picture, path, error);
        progress_bar_show(&bar, (double)i / result->frame_count);
    }
    progress_bar_end(&bar);
    return working;
}

static bool feed(Playback *playback, FILE *pipe) {
    ProgressBar bar = {"Writing the video"};
    int last = (int)ceil(playback->length * VIDEO_RATE);
    bool working = true;
    for (int i = 0; working && i <= last; i++) {
        g_autoptr(Image) picture = playback_picture(playback, (double)i / VIDEO_RATE);
        working = fwrite(picture->pixels, (size_t)picture->width * 4, (size_t)picture->height,
                         pipe) == (size_t)picture->height;
        progress_bar_show(&bar, (i + 1.0) / (last + 1));
    }
    progress_bar_end(&bar);
    return fclose(pipe) == 0 && working;
}

static bool write_video(Playback *playback, const char *path, GError **error) {
    Size size = playback->presentation->size;
    g_autofree char *dimensions = g_strdup_printf("%dx%d", size.width, size.height);
    // "file:" keeps ffmpeg from reading the name as an option or an address.
    g_autofree char *target = g_strconcat("file:", path, ".part", strrchr(path, '.'), NULL);
    const char *partial = target + strlen("file:");
    NumberText rate = number_text(VIDEO_RATE);
    const char *arguments[] = {
        "ffmpeg",      "-loglevel", "error",         "-y",
        "-f",          "rawvideo",  "-pixel_format", "rgba",
        "-video_size", dimensions,  "-framerate",    rate.text,
        "-i",          "pipe:0",    "-vf",           "pad=ceil(iw/2)*2:ceil(ih/2)*2",
        "-pix_fmt",    "yuv420p",   target,          NULL};
    FILE *input = NULL;
    g_autoptr(Process) ffmpeg = process_start_writing(arguments, &input);
    if (!ffmpeg)
        return fail_system(
            error,
            "a video needs the ffmpeg program. Install it, or give --out a folder for PNG frames.");
    bool fed = feed(playback, input);
    if (process_wait(ffmpeg) && fed && file_replace(partial, path))
        return true;
    remove(partial);
    return fail_system(
        error, "ffmpeg could not write %s. Check that its folder exists and has room.", path);
}

bool film_write(Playback *playback, const char *path, double at, GError **error) {
    g_autofree char *ending = g_ascii_strdown(strrchr(path, '.') ? strrchr(path, '.') : "", -1);
    if (text_index(ending, CHOICES(".mp4", ".mkv", ".webm", ".mov", ".avi")) >= 0)
        return write_video(playback, path, error);
    if (!g_str_equal(ending, ".png"))
        return write_frames(playback, path, error);
    // The length may have been rounded up where it was read, as it is in this message.
    if (!(at >= 0 && at <= playback->length + 0.001))
        return fail_input(error, NOWHERE, "--at is outside the trial. Use 0 to %.3f.",
                          playback->length);
    g_autoptr(Image) picture = playback_picture(playback, MIN(at, playback->length));
    return image_write_png(picture, path, error);
}
