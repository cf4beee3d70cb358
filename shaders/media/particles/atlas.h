// Tiles of luminance textures on the graphics card. Each has a border that makes plain bilinear
// filtering seamless: its first column again at the end, and above and below the value at the pole.
#pragma once

#include "shaders/gl/program.h"
#include "shaders/media/particles/textures/textures.h"

typedef struct {
    GLuint texture; // an array of pages
    int resolution;
    int column_bits, row_bits; // a page has 2 to these powers of tiles across and down
} TileAtlas;

// Each `channels` tiles, 1 or 4, share one place. The caller checks for OpenGL errors.
TileAtlas tile_atlas_new(Arena *arena, const uint8_t *tiles, int count, int resolution,
                         int channels);
// Binds it, and sets the uniform `name` and those of the struct Atlas NAME_layout.
void tile_atlas_bind(const TileAtlas *atlas, GLuint program, const char *name, int unit);
