// Pictures from the ffmpeg program, which is started without a shell and may open only the one
// local file or camera that it is given.
#pragma once

#include "base/io/image.h"

typedef struct Ffmpeg Ffmpeg;

// `count` frames from frame `first` on; 0 for all. They come upright and with square pixels.
// The path must be absolute.
Ffmpeg *ffmpeg_open_file(const char *path, int first, int count, GError **error);
// Asks the camera for this size, unless the width is 0.
Ffmpeg *ffmpeg_open_camera(int number, int width, int height, GError **error);
// Ends the program.
void ffmpeg_close(Ffmpeg *ffmpeg);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Ffmpeg, ffmpeg_close)

// Reads the next frame into *picture, which is made if it is NULL. False at the end, or with the
// error set.
bool ffmpeg_read(Ffmpeg *ffmpeg, Image **picture, GError **error);

typedef struct {
    double rate;       // frames a second, as the file states it
    int width, height; // upright, but before its pixels are made square
    GArray *times;     // of double: when each frame starts, in seconds, and when the last one ends
} VideoTiming;

// For the same frames as ffmpeg_open_file. The caller makes the array.
bool ffmpeg_find_timing(const char *path, int first, int count, VideoTiming *timing,
                        GError **error);
