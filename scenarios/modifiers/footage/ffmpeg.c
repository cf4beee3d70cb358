#include "scenarios/modifiers/footage/ffmpeg.h"

#include "base/platform/process.h"
#include "base/platform/system.h"
#include "base/settings/settings.h"

#include <string.h>

enum {
    FILE_PATIENCE = 300, // seconds without a frame, which skipping to a late start can take
    CAMERA_PATIENCE = 10,
    LONGEST_HEADER = 256,
};

// Formats that hold their own frames. A playlist would bring in files that are not hashed.
static const char FORMATS[] = "mov,matroska,avi,mpeg,mpegts,ogg,flv,asf,gif,nut,mxf,yuv4mpegpipe";

// It only stretches, so that no detail is lost.
static const char SQUARE_PIXELS[] = "scale='round(iw*max(sar,1))':'round(ih/min(sar,1))'";

// Each frame as a PAM picture: a short header, then the bytes of an Image.
#define AS_PICTURES "-f", "image2pipe", "-c:v", "pam", "-pix_fmt", "rgba"

struct Ffmpeg {
    char *source; // for messages
    const char *remedy;
    int patience;
    Process *process;
};

void ffmpeg_close(Ffmpeg *ffmpeg) {
    g_clear_pointer(&ffmpeg->process, process_free);
    g_free(ffmpeg->source);
    g_free(ffmpeg);
}

static Ffmpeg *start(Ffmpeg description, const char *const *input, const char *const *output,
                     GError **error) {
    g_autoptr(Ffmpeg) ffmpeg = g_memdup2(&description, sizeof description);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, "ffmpeg", "-nostdin", "-loglevel", "error",
                            "-protocol_whitelist", "file", NULL);
    g_strv_builder_addv(builder, (const char **)input);
    g_strv_builder_add_many(builder, "-map", "0:v:0", NULL);
    g_strv_builder_addv(builder, (const char **)output);
    g_strv_builder_add(builder, "pipe:1");
    g_auto(GStrv) arguments = g_strv_builder_end(builder);
    ffmpeg->process = process_start_reading((const char *const *)arguments);
    if (ffmpeg->process)
        return g_steal_pointer(&ffmpeg);
    fail_input(error, NOWHERE,
               "reading %s needs the ffmpeg program, which is not on the PATH. Install it, or set "
               "video.file to a folder of PNG or JPEG frames.",
               ffmpeg->source);
    return NULL;
}

static Ffmpeg *start_on_file(const char *path, const char *const *output, GError **error) {
    // "file:" keeps ffmpeg from reading the name as an option or an address.
    g_autofree char *address = g_strconcat("file:", path, NULL);
    return start((Ffmpeg){g_strdup(path), "Check that it is a whole video, such as an MP4 file.",
                          FILE_PATIENCE},
                 CHOICES("-xerror", "-format_whitelist", FORMATS, "-i", address), output, error);
}

Ffmpeg *ffmpeg_open_file(const char *path, int first, int count, GError **error) {
    // One frame a second on both sides, so that none is dropped or doubled to keep a rate.
    g_autofree char *filters =
        g_strdup_printf("trim=start_frame=%d:end_frame=%d,settb=1,setpts=N,%s", first,
                        count ? first + count : G_MAXINT, SQUARE_PIXELS);
    return start_on_file(path, CHOICES("-vf", filters, "-r", "1", AS_PICTURES), error);
}

Ffmpeg *ffmpeg_open_camera(int number, int width, int height, GError **error) {
    g_autofree char *device = system_camera_name(number);
    const char *input[9] = {0};
    memcpy(input, SYSTEM_CAMERA_OPTIONS, sizeof SYSTEM_CAMERA_OPTIONS);
    g_autofree char *size = g_strdup_printf("%dx%d", width, height);
    const char **next = input + g_strv_length((char **)input);
    if (width) {
        *next++ = "-video_size";
        *next++ = size;
    }
    *next++ = "-i";
    *next = device;
    return start((Ffmpeg){g_strdup_printf("camera %d", number),
                          "Check that it is plugged in, and that no other program has it.",
                          CAMERA_PATIENCE},
                 input, CHOICES(AS_PICTURES), error);
}

static bool read_bytes(Ffmpeg *ffmpeg, void *bytes, size_t size) {
    return process_read(ffmpeg->process, bytes, size, 1000 * ffmpeg->patience);
}

static bool read_header(Ffmpeg *ffmpeg, char header[LONGEST_HEADER], const char *ending) {
    for (int i = 0; i + 1 < LONGEST_HEADER && read_bytes(ffmpeg, header + i, 1); i++)
        if (g_str_has_suffix(header, ending))
            return true;
    return false;
}

static long number_after(const char *text, const char *label) {
    const char *found = text ? strstr(text, label) : NULL;
    return found ? strtol(found + strlen(label), NULL, 10) : 0;
}

// Gives whether it ended of its own accord and without a complaint, or else sets the error. Some
// damage, such as a file that was cut short, leaves the exit status at 0.
static bool finish(Ffmpeg *ffmpeg, bool expected, GError **error) {
    bool succeeded = expected && !ffmpeg->process->timed_out && process_wait(ffmpeg->process);
    char log[512];
    if (!process_read_log(ffmpeg->process, log, sizeof log) && succeeded)
        return true;
    log[strcspn(log, "\r\n")] = '\0';
    // A message may start with the address of what wrote it.
    const char *message = *log == '[' && strstr(log, "] ") ? strstr(log, "] ") + 2 : log;
    g_autofree char *cause = g_utf8_make_valid(*message ? message : "no picture came", -1);
    return fail_input(error, NOWHERE, "ffmpeg cannot read %s (%s). %s", ffmpeg->source, cause,
                      ffmpeg->remedy);
}

bool ffmpeg_read(Ffmpeg *ffmpeg, Image **picture, GError **error) {
    char header[LONGEST_HEADER] = "";
    bool found = read_header(ffmpeg, header, "ENDHDR\n");
    long width = number_after(header, "WIDTH "), height = number_after(header, "HEIGHT ");
    if (found && !*picture && MIN(width, height) > 0 && MAX(width, height) <= IMAGE_LARGEST_SIDE)
        *picture = image_new((int)width, (int)height);
    if (found && *picture && (*picture)->width == width && (*picture)->height == height &&
        read_bytes(ffmpeg, (*picture)->pixels, 4 * (size_t)width * (size_t)height))
        return true;
    finish(ffmpeg, !*header, error);
    return false;
}

static bool find_rate(const char *path, double *rate, GError **error) {
    g_autoptr(Ffmpeg) ffmpeg = start_on_file(
        path, CHOICES("-frames:v", "1", "-f", "yuv4mpegpipe", "-pix_fmt", "yuv444p"), error);
    if (!ffmpeg)
        return false;
    char header[LONGEST_HEADER] = ""; // as "YUV4MPEG2 W640 H480 F30000:1001 ..."
    read_header(ffmpeg, header, "\n");
    long frames = number_after(header, " F"), seconds = number_after(strstr(header, " F"), ":");
    if (frames <= 0 || seconds <= 0)
        return finish(ffmpeg, false, error);
    *rate = (double)frames / (double)seconds;
    return true;
}

bool ffmpeg_find_timing(const char *path, int first, int count, VideoTiming *timing,
                        GError **error) {
    // The frame after the last tells when that one ends.
    g_autofree char *filter = g_strdup_printf("trim=start_frame=%d:end_frame=%d", first,
                                              count ? first + count + 1 : G_MAXINT);
    g_autoptr(Ffmpeg) ffmpeg =
        start_on_file(path,
                      CHOICES("-vf", filter, "-vsync", "passthrough", "-enc_time_base", "1:1000000",
                              "-f", "framecrc"),
                      error);
    if (!ffmpeg || !find_rate(path, &timing->rate, error))
        return false;
    double end = 0;
    // After a header, each line is "stream, decoding time, showing time, duration, size, checksum".
    for (char line[LONGEST_HEADER] = ""; read_header(ffmpeg, line, "\n");
         memset(line, 0, sizeof line)) {
        g_auto(GStrv) fields = g_strsplit(line, ",", -1);
        if (g_str_has_prefix(line, "#dimensions")) {
            timing->width = (int)number_after(line, ": ");
            timing->height = (int)number_after(line, "x");
        } else if (*line != '#' && g_strv_length(fields) > 3) {
            double start = g_ascii_strtod(fields[2], NULL) / 1e6;
            double duration = g_ascii_strtod(fields[3], NULL) / 1e6;
            g_array_append_val(timing->times, start);
            end = start + (duration > 0 ? duration : 1 / timing->rate);
        }
    }
    g_array_append_val(timing->times, end);
    // The pictures' own run has reported any damage to the frames that are wanted.
    return timing->times->len > 1 || finish(ffmpeg, false, error);
}
