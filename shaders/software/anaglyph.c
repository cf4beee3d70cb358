#include "shaders/software/anaglyph.h"

#include "shaders/software/pixel_block.h"

struct AnaglyphMixer {
    bool grey_red, grey_cyan;
    RenderTarget mixed;
    RenderTarget held; // the cyan eye's picture, while `holds`
    bool holds;
    uint32_t *red, *cyan; // each has the rows of its own area, with no gaps
    PixelRect cyan_area;
};

static void release(void *data) {
    AnaglyphMixer *mixer = data;
    render_target_release(&mixer->mixed);
    render_target_release(&mixer->held);
    g_free(mixer->red);
    g_free(mixer->cyan);
}

AnaglyphMixer *anaglyph_mixer_new(Arena *arena, bool grey_red, bool grey_cyan) {
    AnaglyphMixer *mixer = arena_array(arena, AnaglyphMixer, 1);
    *mixer = (AnaglyphMixer){grey_red, grey_cyan, {GL_RGBA8}, {GL_RGBA8, .sharp = true}};
    return arena_keep(arena, mixer, release);
}

static void read_area(const RenderTarget *target, PixelRect area, uint32_t *pixels) {
    glBindFramebuffer(GL_READ_FRAMEBUFFER, target->framebuffer);
    pixels_read((PixelRows){GL_RGBA, PACKED_COLOUR, pixels}, area);
}

static void give_colours(RenderTarget *target, GLuint texture) {
    target->colour = texture;
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
}

// Reading waits for the driver. Where the texture can be taken instead, the driver fills it while
// it places the other eye's vertices.
void anaglyph_mixer_take_cyan(AnaglyphMixer *mixer, EyePicture picture) {
    int width = picture.target->width, height = picture.target->height;
    if (render_target_resize(&mixer->mixed, width, height)) {
        mixer->red = g_renew(uint32_t, mixer->red, (size_t)width * height);
        mixer->cyan = g_renew(uint32_t, mixer->cyan, (size_t)width * height);
    }
    mixer->cyan_area = picture.covered;
    mixer->holds = picture.scratch != NULL;
    if (!picture.scratch) {
        read_area(picture.target, picture.covered, mixer->cyan);
        return;
    }
    glFlush();
    render_target_resize(&mixer->held, width, height);
    GLuint spare = mixer->held.colour;
    give_colours(&mixer->held, picture.scratch->colour);
    give_colours(picture.scratch, spare);
}

static inline uint32_t brightness(uint32_t pixel) {
    return (77 * (pixel & 255) + 150 * (pixel >> 8 & 255) + 29 * (pixel >> 16 & 255) + 128) >> 8;
}

// The loops have no branches, so that they run in vectors.
static void keep_red(uint32_t *pixels, int count, bool grey) {
    if (grey) {
#pragma omp simd
        for (int i = 0; i < count; i++)
            pixels[i] = brightness(pixels[i]);
        return;
    }
#pragma omp simd
    for (int i = 0; i < count; i++)
        pixels[i] &= 255;
}

static void add_cyan(uint32_t *restrict pixels, const uint32_t *restrict cyan, int count,
                     bool grey) {
    if (grey) {
#pragma omp simd
        for (int i = 0; i < count; i++)
            pixels[i] |= 0xff000000 | brightness(cyan[i]) * 0x10100;
        return;
    }
#pragma omp simd
    for (int i = 0; i < count; i++)
        pixels[i] |= 0xff000000 | (cyan[i] & 0xffff00);
}

static void add_constant(uint32_t *pixels, uint32_t cyan, int count) {
    for (int i = 0; i < count; i++)
        pixels[i] |= cyan;
}

void anaglyph_mixer_draw_with_red(AnaglyphMixer *mixer, EyePicture picture, GLuint framebuffer,
                                  int bottom) {
    PixelRect own = mixer->cyan_area, area = rect_union(own, picture.covered);
    int width = area.right - area.left, own_width = own.right - own.left;
    uint32_t background = packed_colour(picture.background), cyan = 0;
    add_cyan(&cyan, &background, 1, mixer->grey_cyan);
    read_area(picture.target, area, mixer->red);
    if (mixer->holds)
        read_area(&mixer->held, own, mixer->cyan);
    keep_red(&background, 1, mixer->grey_red);
    uint32_t around = background | cyan;
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    pass_begin(PASS_OPAQUE);
    glClearColor((around & 255) / 255.0f, (around >> 8 & 255) / 255.0f,
                 (around >> 16 & 255) / 255.0f, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glFlush(); // the driver clears while the rest is mixed

    for (int y = area.bottom; y < area.top; y++) {
        uint32_t *row = mixer->red + (size_t)(y - area.bottom) * width;
        int inside = y >= own.bottom && y < own.top ? own_width : 0;
        int before = inside ? own.left - area.left : 0;
        keep_red(row, width, mixer->grey_red);
        add_constant(row, cyan, before);
        if (inside)
            add_cyan(row + before, mixer->cyan + (size_t)(y - own.bottom) * own_width, inside,
                     mixer->grey_cyan);
        add_constant(row + before + inside, cyan, width - before - inside);
    }
    pixels_write((PixelRows){GL_RGBA, PACKED_COLOUR, mixer->red}, mixer->mixed.colour, area);

    glBindFramebuffer(GL_READ_FRAMEBUFFER, mixer->mixed.framebuffer);
    glBlitFramebuffer(area.left, area.bottom, area.right, area.top, area.left, bottom + area.bottom,
                      area.right, bottom + area.top, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
}
