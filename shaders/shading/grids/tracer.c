// Rays are cast once. Each remembers the texel that it hit, so a bounce only has to look up what
// the last one left there.
#include "shaders/shading/grids/tracer.h"

#include "shaders/culling/bounds.h"
#include "shaders/shading/baking/rays.h"
#include "shaders/shading/basis.h"
#include "shaders/shading/grids/surface_samples.h"
#include "shaders/shading/linear_light.h"
#include "shaders/shading/roof.h"

enum {
    BATCH_RAYS = 1 << 18
};

// A sample inside a solid must not darken the surface beside it, but is better than none.
static const float BURIED_WEIGHT = 0.001f;

typedef struct {
    int texel;
    uint8_t albedo[4]; // linear
} BounceHit;

typedef struct {
    float sky, key; // what reaches it directly
    float weight;
} Direct;

typedef struct {
    const MeshBake *bake;
    Rays *rays;
    SurfaceSamples samples;
    int rays_a_sample;
    float gap; // that a ray keeps from the surface which it leaves
    bool *roofs;
    vec3s *tints; // linear, for each object
    float linear[256];
    Direct *direct;      // for each sample
    BounceHit *landings; // for each ray, if light bounces
    vec3s *bounced;      // for each sample
    GridTexel *texels;
} Tracer;

// A target's red would stay on its neighbours after it has stopped being one.
vec3s bounce_colour(const Scene *scene, int object) {
    return scene->target_changes ? XYZ(0.6f, 0.6f, 0.6f) : scene->objects[object].colour;
}

static bool is_back(Ray ray, const RayHit *hit) {
    return glms_vec3_dot(ray.direction, hit->normal) > 0;
}

// A translucent surface stops its opacity's share of the rays.
static bool first_surface(const Tracer *tracer, Ray ray, Random *random, RayHit *hit) {
    for (; rays_cast(tracer->rays, ray, hit); ray.near = hit->distance + tracer->gap) {
        const SceneObject *object = &tracer->bake->scene->objects[hit->object];
        if (object->opacity >= 1 || ((object->mesh->two_sided || !is_back(ray, hit)) &&
                                     random_chance(random, object->opacity)))
            return true;
    }
    return false;
}

static vec3s albedo_at(const Tracer *tracer, const RayHit *hit) {
    const Mesh *mesh = tracer->bake->scene->objects[hit->object].mesh;
    const float weights[] = {1 - hit->weights.x - hit->weights.y, hit->weights.x, hit->weights.y};
    vec3s albedo = ORIGIN;
    vec2s place = {0};
    for (int corner = 0; corner < 3; corner++) {
        const Vertex *vertex = &mesh->vertices[mesh->indices[3 * hit->primitive + corner]];
        place = glms_vec2_muladds(vertex->texture, weights[corner], place);
        for (int k = 0; k < 3; k++)
            albedo.raw[k] += weights[corner] * tracer->linear[vertex->colour[k]];
    }
    if (mesh->texture && isfinite(place.x) && isfinite(place.y)) {
        const uint8_t *texel = mesh_texel(mesh, place);
        for (int k = 0; k < 3; k++)
            albedo.raw[k] *= tracer->linear[texel[k]];
    }
    return glms_vec3_mul(albedo, tracer->tints[hit->object]);
}

// A ray lands on the nearest node, at the face that its surface leans towards most.
static BounceHit land(const Tracer *tracer, Ray ray, const RayHit *hit) {
    const Grid *grid = &tracer->bake->grids->grids[hit->object];
    vec3s place = grid_place(grid, glms_vec3_muladds(ray.direction, hit->distance, ray.origin));
    vec3s normal = grid_direction(grid, hit->normal);
    int axis = longest_axis(glms_vec3_abs(normal));
    int texel = 2 * axis + ((normal.raw[axis] < 0) != is_back(ray, hit));
    for (int k = 2; k >= 0; k--)
        texel = texel * grid->nodes[k] + (int)(place.raw[k] + 0.5f);
    BounceHit landing = {grid->first + texel};
    vec3s albedo = albedo_at(tracer, hit);
    for (int k = 0; k < 3; k++)
        landing.albedo[k] = (uint8_t)(255 * glm_clamp_zo(albedo.raw[k]) + 0.5f);
    return landing;
}

// The share of the sky that a ray still brings after it has hit something.
static float sky_past(const Tracer *tracer, const RayHit *hit) {
    float range = tracer->bake->range;
    if (!range)
        return tracer->roofs[hit->object];
    float nearness = fmaxf(1 - hit->distance / range, 0);
    return 1 - nearness * nearness;
}

static void trace_sample(Tracer *tracer, int index) {
    const Recipe *recipe = &tracer->bake->recipe;
    const SurfaceSample *sample = &tracer->samples.samples[index];
    Random random = {random_mix(1, index)};
    Basis basis = basis_along(sample->facing);
    Ray ray = {glms_vec3_muladds(sample->facing, tracer->gap, sample->position)};
    int count = tracer->rays_a_sample, backs = 0, insides = 0;
    float sky = 0, shift = random_unit(&random), turns = random_unit(&random);
    RayHit hit;
    // A spiral of golden angles covers the hemisphere evenly. Each sample turns its own at random.
    for (int i = 0; i < count; i++) {
        ray.direction = basis_scatter(&basis, (i + 0.999f * shift) / count, turns + i * 0.618034f);
        bool stopped = first_surface(tracer, ray, &random, &hit);
        sky += recipe_sky(recipe, ray.direction) * (stopped ? sky_past(tracer, &hit) : 1);
        if (!stopped)
            continue;
        bool back = is_back(ray, &hit);
        bool inside = back && !tracer->bake->scene->objects[hit.object].mesh->two_sided;
        backs += back;
        insides += inside;
        if (tracer->landings && !inside)
            tracer->landings[(size_t)index * count + i] = land(tracer, ray, &hit);
    }
    Direct *direct = &tracer->direct[index];
    *direct = (Direct){sky / count, 0, backs == count || 2 * insides > count ? BURIED_WEIGHT : 1};
    ray.direction = recipe->key_direction;
    float key = recipe->key * glms_vec3_dot(sample->facing, ray.direction);
    if (recipe->bounces && key > 0 &&
        (!first_surface(tracer, ray, &random, &hit) || tracer->roofs[hit.object]))
        direct->key = key;
}

// Spreads a sample over the texels that the shader will blend at its place.
static void splat(const Grid *grid, const SurfaceSample *sample, vec4s light, vec4s *sums) {
    vec3s place = grid_place(grid, sample->position), normal = grid_direction(grid, sample->normal);
    for (int corner = 0; corner < 8; corner++) {
        float weight = 1;
        int node = 0;
        for (int k = 2; k >= 0; k--) {
            int below = (int)place.raw[k], above = corner >> k & 1;
            weight *= above ? place.raw[k] - below : 1 - (place.raw[k] - below);
            node = node * grid->nodes[k] + below + above;
        }
        for (int axis = 0; weight > 0 && axis < 3; axis++) {
            float along = normal.raw[axis];
            vec4s *sum = &sums[(2 * axis + (along < 0)) * grid_face_size(grid) + node];
            *sum = glms_vec4_add(*sum, glms_vec4_scale(light, weight * along * along));
        }
    }
}

// `scale` says how the texels are encoded.
static void fill_grid(Tracer *tracer, int id, const Recipe *scale, bool with_key) {
    const Grid *grid = &tracer->bake->grids->grids[id];
    int size = GRID_FACES * grid_face_size(grid);
    g_autofree vec4s *sums = g_new0(vec4s, size);
    for (int i = tracer->samples.starts[id]; i < tracer->samples.starts[id + 1]; i++) {
        Direct direct = tracer->direct[i];
        vec3s light = glms_vec3_adds(tracer->bounced[i], direct.sky + (with_key ? direct.key : 0));
        splat(grid, &tracer->samples.samples[i],
              glms_vec4_scale(glms_vec4(light, 1), direct.weight), sums);
    }
    for (int i = 0; i < size; i++) {
        if (sums[i].w < 1e-3f * BURIED_WEIGHT)
            continue;
        GridTexel *texel = &tracer->texels[grid->first + i];
        for (int k = 0; k < 3; k++)
            texel->bytes[k] = recipe_encode(scale, sums[i].raw[k] / sums[i].w);
        texel->bytes[3] = 255;
    }
}

static void gather(Tracer *tracer, int index, const Recipe *scale) {
    const BounceHit *landings = &tracer->landings[(size_t)index * tracer->rays_a_sample];
    vec3s sum = ORIGIN;
    for (int i = 0; i < tracer->rays_a_sample; i++)
        for (int k = 0; k < 3; k++)
            sum.raw[k] += landings[i].albedo[k] *
                          recipe_decode(scale, tracer->texels[landings[i].texel].bytes[k]);
    tracer->bounced[index] = glms_vec3_divs(sum, 255.0f * tracer->rays_a_sample);
}

static bool trace(Tracer *tracer, Job *job, GError **error) {
    const Recipe *recipe = &tracer->bake->recipe;
    int objects = tracer->bake->grids->count, count = tracer->samples.starts[objects];
    int batch = BATCH_RAYS / tracer->rays_a_sample;
    // For the progress: casting takes about as long as eight rounds of filling the grids.
    double a_round = 1.0 / (8 + recipe->bounces + 1), casting = 8 * a_round;
    for (int first = 0; first < count; first += batch) {
        if (!job_continue(job, casting * first / count, NULL, 0, error))
            return false;
#pragma omp parallel for schedule(dynamic, 256)
        for (int i = first; i < MIN(first + batch, count); i++)
            trace_sample(tracer, i);
    }
    // Until the last round the grids hold the key's direct light as well.
    Recipe wider = *recipe;
    wider.full_scale += recipe->key;
    for (int left = recipe->bounces; left >= 0; left--) {
        if (!job_continue(job, 1 - (left + 1) * a_round, NULL, 0, error))
            return false;
#pragma omp parallel for schedule(dynamic)
        for (int id = 0; id < objects; id++)
            fill_grid(tracer, id, left ? &wider : recipe, left > 0);
#pragma omp parallel for schedule(dynamic, 1024)
        for (int i = 0; i < (left ? count : 0); i++)
            gather(tracer, i, &wider);
    }
    return true;
}

static void describe_objects(Tracer *tracer, Arena *arena) {
    const Scene *scene = tracer->bake->scene;
    float extent = 0;
    tracer->roofs = arena_array(arena, bool, scene->object_count);
    tracer->tints = arena_array(arena, vec3s, scene->object_count);
    for (int id = 0; id < scene->object_count; id++) {
        const SceneObject *object = &scene->objects[id];
        tracer->roofs[id] = is_roof(object);
        for (int k = 0; k < 3; k++)
            tracer->tints[id].raw[k] = linear_light(bounce_colour(scene, id).raw[k]);
        Box box = box_placed(object->mesh->bounds, object->transform);
        if (tracer->bake->grids->included[id])
            extent = fmaxf(extent, glms_vec3_norm(box_centre(box)) + box_radius(box));
    }
    tracer->gap = 4e-6f * extent; // some 30 times a float's rounding at the farthest point
    for (int i = 0; i < 256; i++)
        tracer->linear[i] = linear_light(i / 255.0f);
}

GridTexel *trace_grids(const MeshBake *bake, Job *job, GError **error) {
    int samples = bake->recipe.samples;
    g_autoptr(Rays) rays = rays_for_meshes(bake->scene, bake->grids->included, error);
    if (!rays)
        return NULL;
    g_autoptr(Arena) arena = arena_new();
    // A cell's samples are shared evenly between places and directions.
    Tracer tracer = {bake, rays, .rays_a_sample = (int)ceil(sqrt(samples))};
    tracer.samples = surface_samples_scatter(arena, bake->scene, bake->grids, bake->cells,
                                             (double)samples / tracer.rays_a_sample);
    size_t count = tracer.samples.starts[bake->grids->count];
    describe_objects(&tracer, arena);
    tracer.direct = arena_array(arena, Direct, count);
    tracer.landings =
        bake->recipe.bounces ? arena_array(arena, BounceHit, count * tracer.rays_a_sample) : NULL;
    tracer.bounced = arena_array(arena, vec3s, count);
    tracer.texels = g_new0(GridTexel, bake->grids->texel_count);
    if (!trace(&tracer, job, error))
        g_clear_pointer(&tracer.texels, g_free);
    return tracer.texels;
}
