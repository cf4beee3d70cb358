// Of a window or a picture, in pixels.
#pragma once

typedef struct {
    int width, height;
} Size;
