#include "shaders/software/pixel_block.h"

#define COLOUR_TYPE GL_UNSIGNED_INT_8_8_8_8_REV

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

void pixel_block_read(const PixelBlock *block, PixelRect part, PixelShift shift) {
    if (rect_empty(part))
        return;
    size_t first = pixel_index(block->area, part.left, part.bottom);
    int x = part.left + shift.x, y = part.bottom + shift.y;
    int width = part.right - part.left, height = part.top - part.bottom;
    glPixelStorei(GL_PACK_ROW_LENGTH, block->area.right - block->area.left);
    glReadPixels(x, y, width, height, GL_RGBA, COLOUR_TYPE, block->colours + first);
    glReadPixels(x, y, width, height, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, block->depths + first);
    glPixelStorei(GL_PACK_ROW_LENGTH, 0);
}

static void write_part(const PixelBlock *block, PixelRect part, bool depths, GLuint texture,
                       PixelShift shift) {
    if (rect_empty(part))
        return;
    const uint32_t *values = depths ? block->depths : block->colours;
    texture_bind(PICTURE_UNIT, texture);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, block->area.right - block->area.left);
    glTexSubImage2D(GL_TEXTURE_2D, 0, part.left + shift.x, part.bottom + shift.y,
                    part.right - part.left, part.top - part.bottom,
                    depths ? GL_DEPTH_COMPONENT : GL_RGBA, depths ? GL_UNSIGNED_INT : COLOUR_TYPE,
                    values + pixel_index(block->area, part.left, part.bottom));
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
    texture_bind(PICTURE_UNIT, 0);
}

void pixel_block_write_colours(const PixelBlock *block, PixelRect part, GLuint texture) {
    write_part(block, part, false, texture, (PixelShift){0});
}

void pixel_block_write_depths(const PixelBlock *block, PixelRect part, GLuint texture,
                              PixelShift shift) {
    write_part(block, part, true, texture, shift);
}
