#include "shaders/media/particles/atlas.h"

#include <stdio.h>

enum {
    LARGEST_PAGE = 2400 // texels along a side
};

static int page_width(const TileAtlas *atlas) {
    return (atlas->resolution + 1) << atlas->column_bits;
}

static int page_height(const TileAtlas *atlas) {
    return (atlas->resolution + 2) << atlas->row_bits;
}

static void copy_tile(const uint8_t *tile, int side, uint8_t *corner, size_t across, size_t down) {
    g_assert(side > 0);
    int top = side / 2, bottom = side / 2;
    for (int x = 0; x < side; x++) {
        top += tile[x];
        bottom += tile[(side - 1) * side + x];
    }
    for (int x = 0; x <= side; x++) {
        corner[x * across] = (uint8_t)(top / side);
        corner[(side + 1) * down + x * across] = (uint8_t)(bottom / side);
    }
    for (int y = 1; y <= side; y++, tile += side) {
        for (int x = 0; x < side; x++)
            corner[y * down + x * across] = tile[x];
        corner[y * down + side * across] = tile[0];
    }
}

TileAtlas tile_atlas_new(Arena *arena, const uint8_t *tiles, int count, int resolution,
                         int channels) {
    TileAtlas atlas = {.resolution = resolution};
    int places = MAX((count + channels - 1) / channels, 1);
    while (1 << atlas.column_bits < places && 2 * page_width(&atlas) <= LARGEST_PAGE)
        atlas.column_bits++;
    while (1 << (atlas.column_bits + atlas.row_bits) < places &&
           2 * page_height(&atlas) <= LARGEST_PAGE)
        atlas.row_bits++;
    int width = page_width(&atlas), height = page_height(&atlas);
    int a_page = 1 << (atlas.column_bits + atlas.row_bits), pages = (places - 1) / a_page + 1;
    GLenum format = channels == 1 ? GL_RED : GL_RGBA;
    atlas.texture = texture_new(arena, GL_TEXTURE_2D_ARRAY, GL_LINEAR);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, channels == 1 ? GL_R8 : GL_RGBA8, width, height, pages, 0,
                 format, GL_UNSIGNED_BYTE, NULL);
    size_t down = (size_t)width * channels;
    g_autofree uint8_t *texels = g_malloc0(down * height);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    for (int page = 0, tile = 0; page < pages; page++) {
        for (; tile < count && tile / channels < (page + 1) * a_page; tile++) {
            size_t place = tile / channels % a_page, row = place >> atlas.column_bits;
            size_t column = place - (row << atlas.column_bits);
            uint8_t *corner = texels + row * (resolution + 2) * down +
                              column * (resolution + 1) * channels + tile % channels;
            copy_tile(tiles + (size_t)tile * resolution * resolution, resolution, corner, channels,
                      down);
        }
        glTexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 0, 0, page, width, height, 1, format,
                        GL_UNSIGNED_BYTE, texels);
    }
    glPixelStorei(GL_UNPACK_ALIGNMENT, 4);
    return atlas;
}

void tile_atlas_bind(const TileAtlas *atlas, GLuint program, const char *name, int unit) {
    texture_bind_as(GL_TEXTURE_2D_ARRAY, unit, atlas->texture);
    uniform_int(program, name, unit);
    char field[64];
    snprintf(field, sizeof field, "%s_layout.bits", name);
    glUniform2i(glGetUniformLocation(program, field), atlas->column_bits, atlas->row_bits);
    snprintf(field, sizeof field, "%s_layout.texel", name);
    uniform_vec2(program, field, XY(1.0f / page_width(atlas), 1.0f / page_height(atlas)));
}
