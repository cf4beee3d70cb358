#include "shaders/bake_units.h"

#include "shaders/media/particles/textures/particle_light.h"
#include "shaders/shading/grids/mesh_light.h"

bool shading_is_baked(const Settings *settings) {
    return shading_transport(settings) >= TRANSPORT_OCCLUSION;
}

static void add_units(GArray *units, const Scene *scene) {
    bool shown = !scene->pane_count;
    for (int i = 0; i < scene->pane_count; i++)
        if (scene->panes[i].scene)
            add_units(units, scene->panes[i].scene);
        else
            shown = true;
    if (shown && scene->object_count)
        g_array_append_vals(units, &(BakeUnit){scene, MESH_UNIT}, 1);
    const ParticleSeries *series = shown ? scene_particles(scene) : NULL;
    for (int i = 0; series && i < series->shown_count; i++)
        g_array_append_vals(units, &(BakeUnit){scene, series->first + i}, 1);
}

GArray *bake_units_shown(const Scene *scene) {
    GArray *units = g_array_new(FALSE, FALSE, sizeof(BakeUnit));
    add_units(units, scene);
    return units;
}

static BakeSummary summarize(const Textures *textures) {
    const TextureHeader *header = textures->header;
    size_t size = textures_size(header), texels = textures_texels(textures);
    size_t replacement = size - sizeof *header - header->count * sizeof *textures->slots;
    return (BakeSummary){
        .size = size,
        .particles = header->count,
        .black = header->count - header->lit,
        .codewords = header->compression == COMPRESSION_VQ ? header->tiles : 0,
        .bases = header->bases,
        .plain_size = header->count * texels,
        .ratio = replacement ? (double)header->lit * texels / replacement : 1,
        .distortion = header->distortion,
    };
}

bool bake_unit(BakeStore *store, BakeUnit unit, const Settings *settings, BakeSummary *summary,
               GError **error) {
    if (unit.step == MESH_UNIT) {
        g_autoptr(MeshLight) light = mesh_light_obtain(store, unit.scene, settings, error);
        *summary = (BakeSummary){.size = light ? light->stored_size : 0};
        return light != NULL;
    }
    *summary = (BakeSummary){.empty = true};
    g_autoptr(Particles) particles =
        particle_series_load(scene_particles(unit.scene), unit.step, error);
    if (!particles || !particles->count)
        return particles != NULL;
    g_autoptr(Textures) textures =
        particle_light_obtain(store, particles, unit.step, settings, error);
    if (textures)
        *summary = summarize(textures);
    return textures != NULL;
}
