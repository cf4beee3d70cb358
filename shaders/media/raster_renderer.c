#include "shaders/media/raster_renderer.h"

struct RasterRenderer {
    Raster *raster;
    vec3s background;
    int width, height; // of the area that the rest is for
    RasterPlacement placement;
    GPtrArray *images;
    RenderTarget target; // with the top row first, as in a file
    int64_t frame;       // that it holds, or -1
};

RasterRenderer *raster_renderer_new(const Scene *scene, GError **error) {
    Raster *raster = scene_raster(scene);
    if (!raster_load(raster, error))
        return NULL;
    RasterRenderer *self = g_new(RasterRenderer, 1);
    *self = (RasterRenderer){raster, scene->background, .target = {GL_RGBA8}, .frame = -1};
    return self;
}

void raster_renderer_free(RasterRenderer *self) {
    render_target_release(&self->target);
    g_clear_pointer(&self->images, g_ptr_array_unref);
    g_free(self);
}

bool raster_renderer_is_loaded(const RasterRenderer *self) {
    return self->frame >= 0;
}

bool raster_renderer_is_current(const RasterRenderer *self, double time) {
    return self->frame == raster_frame_at(self->raster, time);
}

static void upload(RasterRenderer *self, double time, int width, int height) {
    if (width != self->width || height != self->height) {
        self->width = width;
        self->height = height;
        self->placement = raster_place(self->raster, width, height);
        g_clear_pointer(&self->images, g_ptr_array_unref);
        self->images = raster_rendition(self->raster, self->placement, self->background);
        self->frame = -1;
    }
    if (raster_renderer_is_current(self, time))
        return;
    self->frame = raster_frame_at(self->raster, time);
    Image *image = self->images->pdata[self->frame % self->images->len];
    render_target_resize(&self->target, image->width, image->height);
    pixels_write((PixelRows){GL_RGBA, GL_UNSIGNED_BYTE, image->pixels}, self->target.colour,
                 (PixelRect){0, 0, image->width, image->height});
}

void raster_renderer_draw(RasterRenderer *self, double time, GLuint framebuffer, PixelRect area) {
    upload(self, time, area.right - area.left, area.top - area.bottom);
    RasterPlacement at = self->placement;
    PixelRect inner = {area.left + at.x, area.top - at.y - at.height, area.left + at.x + at.width,
                       area.top - at.y};
    const RenderTarget *target = &self->target;
    bool enlarged = at.width > target->width || at.height > target->height;
    pass_begin(PASS_OPAQUE);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
    clear_between(area, inner, self->background);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, target->framebuffer);
    glBlitFramebuffer(0, target->height, target->width, 0, inner.left, inner.bottom, inner.right,
                      inner.top, GL_COLOR_BUFFER_BIT,
                      enlarged && self->raster->smooth ? GL_LINEAR : GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
}
