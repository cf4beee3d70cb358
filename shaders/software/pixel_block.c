#include "shaders/software/pixel_block.h"

void pixel_block_reserve(PixelBlock *block, size_t count) {
    pixel_block_release(block);
    block->colours = g_new0(uint32_t, count + VECTOR_PIXELS);
    block->depths = g_new0(uint32_t, count + VECTOR_PIXELS);
}

void pixel_block_release(PixelBlock *block) {
    g_clear_pointer(&block->colours, g_free);
    g_clear_pointer(&block->depths, g_free);
}

GLuint depth_texture_new(int width, int height) {
    GLuint texture = texture_new(NULL, GL_TEXTURE_2D, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT32, width, height, 0, GL_DEPTH_COMPONENT,
                 GL_UNSIGNED_INT, NULL);
    texture_bind(PICTURE_UNIT, 0);
    return texture;
}

static PixelRows rows_of(const PixelBlock *block, PixelRect part, bool depths) {
    size_t first = rect_empty(part) ? 0 : pixel_index(block->area, part.left, part.bottom);
    int stride = block->area.right - block->area.left;
    return depths ? (PixelRows){GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, block->depths + first, stride}
                  : (PixelRows){GL_RGBA, PACKED_COLOUR, block->colours + first, stride};
}

void pixel_block_read(const PixelBlock *block, PixelRect part, PixelShift shift) {
    pixels_read(rows_of(block, part, false), rect_shifted(part, shift));
    pixels_read(rows_of(block, part, true), rect_shifted(part, shift));
}

void pixel_block_write_colours(const PixelBlock *block, PixelRect part, GLuint texture) {
    pixels_write(rows_of(block, part, false), texture, part);
}

void pixel_block_write_depths(const PixelBlock *block, PixelRect part, GLuint texture,
                              PixelShift shift) {
    pixels_write(rows_of(block, part, true), texture, rect_shifted(part, shift));
}
