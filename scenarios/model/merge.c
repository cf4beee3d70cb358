#include "scenarios/model/reader.h"

#include "scenarios/modelling/builder.h"

#include <string.h>

enum {
    LARGEST_ATLAS = 2048,
    LARGEST_TILE = 512,
    SMALLEST_TILE = 4
};

// Tile 0 is white, for the parts that have no texture.
typedef struct {
    Image *image;
    int columns, tile_size;
} TextureAtlas;

// The stretch of texture that a mesh uses, as X and Y; it may hold many repeats of the picture.
static Box texture_span(const Mesh *mesh) {
    Box span = box_empty();
    for (int i = 0; i < mesh->vertex_count; i++)
        span = box_include(span, XYZ(mesh->vertices[i].texture.x, mesh->vertices[i].texture.y, 0));
    return span;
}

// Each pixel is the mean of four samples.
static void copy_tile(const TextureAtlas *atlas, int tile, const Mesh *mesh, Box span) {
    int size = atlas->tile_size;
    int left = tile % atlas->columns * size, top = tile / atlas->columns * size;
    for (int y = 0; y < size; y++)
        for (int x = 0; x < size; x++) {
            int sums[4] = {0};
            for (int sample = 0; sample < 4; sample++) {
                float u =
                    glm_lerp(span.low.x, span.high.x, (x + (sample & 1 ? 0.75f : 0.25f)) / size);
                float v =
                    glm_lerp(span.low.y, span.high.y, (y + (sample & 2 ? 0.75f : 0.25f)) / size);
                const uint8_t *texel = mesh_texel(mesh, XY(u, v));
                for (int channel = 0; channel < 4; channel++)
                    sums[channel] += texel[channel];
            }
            size_t to = (size_t)(top + y) * atlas->image->width + left + x;
            for (int channel = 0; channel < 4; channel++)
                atlas->image->pixels[4 * to + channel] = sums[channel] / 4;
        }
}

static vec2s atlas_place(const TextureAtlas *atlas, int tile, Box span, vec2s original) {
    const int corner[] = {tile % atlas->columns, tile / atlas->columns};
    vec2s place = XY(0, 0);
    for (int axis = 0; axis < 2; axis++) {
        float extent = span.high.raw[axis] - span.low.raw[axis];
        float share = extent > 0 ? (original.raw[axis] - span.low.raw[axis]) / extent : 0.5f;
        float inside = glm_lerp(0.5f, atlas->tile_size - 0.5f, share) / atlas->tile_size;
        place.raw[axis] = (corner[axis] + inside) / atlas->columns;
    }
    return place;
}

static void add_part(Builder *builder, const SceneObject *part, const TextureAtlas *atlas,
                     int tile) {
    const Mesh *mesh = part->mesh;
    Box span = texture_span(mesh);
    if (mesh->texture)
        copy_tile(atlas, tile, mesh, span);
    uint32_t first = builder->vertices->len;
    for (int i = 0; i < mesh->vertex_count; i++) {
        Vertex vertex = mesh->vertices[i];
        vertex.texture = atlas_place(atlas, tile, span, vertex.texture);
        for (int channel = 0; channel < 3; channel++)
            vertex.colour[channel] = lroundf(vertex.colour[channel] * part->colour.raw[channel]);
        g_array_append_val(builder->vertices, vertex);
    }
    for (const uint32_t *c = mesh->indices; c < mesh->indices + 3 * mesh->triangle_count; c += 3)
        builder_triangle(builder, first + c[0], first + c[1], first + c[2]);
}

Mesh *model_merge(const Scene *scene) {
    int tiles = 1;
    for (int i = 0; i < scene->object_count; i++)
        tiles += scene->objects[i].mesh->texture != NULL;
    TextureAtlas atlas = {.columns = (int)ceil(sqrt(tiles))};
    atlas.tile_size = CLAMP(LARGEST_ATLAS / atlas.columns, SMALLEST_TILE, LARGEST_TILE);
    int side = atlas.columns * atlas.tile_size;
    size_t bytes = (size_t)side * side * 4;
    atlas.image = image_new(side, side);
    memset(atlas.image->pixels, 0xff, bytes);
    g_autoptr(GBytes) texture = g_bytes_new_take(atlas.image, sizeof(Image) + bytes);

    Builder builder = builder_start(0);
    for (int i = 0, tile = 0; i < scene->object_count; i++)
        add_part(&builder, &scene->objects[i], &atlas,
                 scene->objects[i].mesh->texture ? ++tile : 0);
    Mesh *mesh = builder_finish(&builder);
    mesh->two_sided = true;
    if (tiles > 1)
        mesh_set_texture(mesh, texture);
    return mesh;
}
