#include "shaders/gl/overlay.h"

#include "shaders/gl/render_target.h"

Overlay *overlay_new(GError **error) {
    g_autoptr(Overlay) overlay = g_new0(Overlay, 1);
    Arena *arena = overlay->arena = arena_new();
    Programs *programs = arena_keep(arena, programs_new(), (GDestroyNotify)g_hash_table_unref);
    overlay->parts = g_array_sized_new(FALSE, FALSE, sizeof(Rectangle), 16);
    overlay->texture = texture_new(arena, GL_TEXTURE_2D, GL_NEAREST);
    overlay->vertex_array = vertex_array_new(arena);
    overlay->program =
        programs_get(programs, (ProgramSource){NULL, "gl/overlay.vert", "gl/overlay.frag"}, error);
    return overlay->program ? g_steal_pointer(&overlay) : NULL;
}

void overlay_free(Overlay *overlay) {
    arena_free(overlay->arena);
    g_array_unref(overlay->parts);
    g_free(overlay);
}

void overlay_update(Overlay *overlay, const uint8_t *pixels, int width, int height,
                    const Rectangle *parts, int part_count) {
    texture_bind(PICTURE_UNIT, overlay->texture);
    if (overlay->width != width || overlay->height != height)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, height, 0, GL_BGRA,
                     GL_UNSIGNED_INT_8_8_8_8_REV, NULL);
    overlay->width = width;
    overlay->height = height;
    g_array_set_size(overlay->parts, 0);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, width);
    for (const Rectangle *given = parts; given < parts + part_count; given++) {
        Rectangle part = {MAX(given->x, 0), MAX(given->y, 0)};
        part.width = MIN(given->x + given->width, width) - part.x;
        part.height = MIN(given->y + given->height, height) - part.y;
        if (part.width <= 0 || part.height <= 0)
            continue;
        glTexSubImage2D(GL_TEXTURE_2D, 0, part.x, part.y, part.width, part.height, GL_BGRA,
                        GL_UNSIGNED_INT_8_8_8_8_REV,
                        pixels + 4 * ((size_t)part.y * width + part.x));
        g_array_append_val(overlay->parts, part);
    }
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
}

void overlay_draw(Overlay *overlay) {
    const Blend premultiplied = {GL_ONE, GL_ONE_MINUS_SRC_ALPHA};
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    pass_begin((Pass){premultiplied, premultiplied});
    glUseProgram(overlay->program);
    uniform_int(overlay->program, "picture", PICTURE_UNIT);
    uniform_int(overlay->program, "height", overlay->height);
    texture_bind(PICTURE_UNIT, overlay->texture);
    glBindVertexArray(overlay->vertex_array);
    for (guint i = 0; i < overlay->parts->len; i++) {
        Rectangle part = g_array_index(overlay->parts, Rectangle, i);
        glViewport(part.x, overlay->height - part.y - part.height, part.width, part.height);
        glDrawArrays(GL_TRIANGLES, 0, 3);
    }
}

void overlay_clear(vec3s colour) {
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    pass_begin(PASS_OPAQUE);
    glClearColor(colour.x, colour.y, colour.z, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}
