#include "scenarios/surface/thumbnail.h"

#include "scenarios/image/raster.h"
#include "scenarios/image/resample.h"

#include <string.h>

enum {
    THUMBNAIL_SIDE = 320
};

static Image *smaller(Raster *raster) {
    if (!raster_load(raster, NULL))
        return NULL;
    double scale = fmin(1, (double)THUMBNAIL_SIDE / MAX(raster->width, raster->height));
    return image_flattened(raster_frames(raster)->images->pdata[0], (uint8_t[]){255, 255, 255},
                           MAX(1, (int)(raster->width * scale)),
                           MAX(1, (int)(raster->height * scale)));
}

Image *scene_thumbnail(const Scene *scene, const SightLines *lines) {
    if (scene_raster(scene))
        return smaller(scene_raster(scene));
    g_autofree SurfaceMap *map = surface_map_new(scene, lines, THUMBNAIL_SIDE);
    Image *image = image_new(THUMBNAIL_SIDE, THUMBNAIL_SIDE);
    vec3s light = glms_mat3_mulv((mat3s){.col = {lines->right, lines->up, lines->forward}},
                                 direction_of(XYZ(-0.4f, 0.6f, -0.7f)));
    for (size_t cell = 0; cell < (size_t)THUMBNAIL_SIDE * THUMBNAIL_SIDE; cell++) {
        const SurfacePoint *point = &map->points[cell];
        // In few steps, which compress well.
        int grey = 172 + 2 * (int)(31 * glms_vec3_dot(point->normal, light));
        memset(image->pixels + 4 * cell, isinf(point->distance) ? 255 : grey, 3);
        image->pixels[4 * cell + 3] = 255;
    }
    return image;
}
