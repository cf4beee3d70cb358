// Draws particles as exact spheres. The processor casts a ray for each pixel, so a frame's time
// hardly grows with what is hidden, and the graphics card shades what the rays have found.
#include "shaders/camera/bending/bending.h"
#include "shaders/camera/camera.h"
#include "shaders/media/extent.h"
#include "shaders/media/medium.h"
#include "shaders/media/particles/screen_tree.h"
#include "shaders/media/particles/step.h"
#include "shaders/media/particles/textures/particle_light.h"
#include "shaders/shading/lights.h"
#include "shaders/shading/shading.h"

#include <omp.h>

enum {
    HIT_UNIT = FIRST_OCCLUSION_UNIT, // which is done with its units by then
    PIXEL_UNIT = FIRST_SHADING_UNIT,
    BAND_HEIGHT = 2 * TILE_HEIGHT,
    MOST_BOXES = 4096, // more would take longer to project than they save
};

typedef struct {
    float near, far; // the wrong way round if there is nothing
} Depths;

typedef struct {
    const Kernels *kernels;
    Lights lights;
    Bending *bending;    // NULL for straight rays
    bool fan;            // they are straight, and start at one point
    ParticleStep *steps; // one for each that the scene shows
    ScreenBoxes *boxes;  // for a bending camera: room for any step's
    // These have the frame's size, in whole tiles and bands.
    int width, height;
    uint32_t *pixels;
    vec4s *hits; // these two only for other rays than a fan
    Depths *depths;
    TileOutcome *tiles;
    PixelRect *bands; // the part of each that has particles
    GLuint pixel_texture, hit_texture;
} Spheres;

static bool check(const Settings *settings, GError **error) {
    if (settings_capable(settings, "scenario", MAKES_PARTICLES) &&
        settings_capable(settings, "occlusion", REVEALS_TARGETS))
        return fail_input(error, settings_location(settings, "occlusion"),
                          "particles have no targets for %s to reveal. Set occlusion to none, or "
                          "use a scenario of meshes such as molecule.",
                          settings_text(settings, "occlusion"));
    return texture_settings_check(settings, error);
}

static void release_frame(void *state) {
    Spheres *spheres = state;
    g_free(spheres->pixels);
    g_free(spheres->hits);
    g_free(spheres->depths);
    g_free(spheres->tiles);
    g_free(spheres->bands);
}

static bool load_step(Spheres *spheres, RenderContext *context, const Settings *settings, int place,
                      GError **error) {
    const ParticleSeries *series = scene_particles(context->scene);
    if (!series->shown[place]->count)
        return true;
    g_autoptr(Textures) textures = NULL;
    if (context->shading->transport >= TRANSPORT_OCCLUSION) {
        textures = particle_light_obtain(&(BakeStore){0}, series->shown[place],
                                         series->first + place, settings, error);
        if (!textures)
            return false;
    }
    return particle_step_load(&spheres->steps[place], context,
                              spheres->fan ? NULL : context->camera->glsl, series->shown[place],
                              textures, error);
}

static void *create(RenderContext *context, const Settings *settings, GError **error) {
    if (context->scene->object_count && context->shading->transport > TRANSPORT_LOCAL) {
        fail_input(error, settings_location(settings, "shading"),
                   "meshes and particles in one scene do not shade each other. Use phong.");
        return NULL;
    }
    int count = scene_particles(context->scene)->shown_count;
    Spheres *spheres = arena_array(context->arena, Spheres, 1);
    *spheres = (Spheres){kernels_supported(0), lights_read(settings), context_bending(context),
                         context->eye.rigid, arena_array(context->arena, ParticleStep, count)};
    arena_keep(context->arena, spheres, release_frame);
    spheres->pixel_texture = texture_new(context->arena, GL_TEXTURE_2D, GL_NEAREST);
    spheres->hit_texture = texture_new(context->arena, GL_TEXTURE_2D, GL_NEAREST);
    int boxes = 0;
    for (int place = 0; place < count; place++) {
        if (!load_step(spheres, context, settings, place, error))
            return NULL;
        if (spheres->bending && spheres->steps[place].tree)
            boxes = MAX(boxes, screen_tree_size(spheres->steps[place].tree));
    }
    spheres->boxes = arena_array(context->arena, ScreenBoxes, boxes);
    return spheres;
}

static void update(void *state, G_GNUC_UNUSED RenderContext *context, const Settings *settings) {
    ((Spheres *)state)->lights = lights_read(settings);
}

static void fit_frame(Spheres *spheres, const Frame *frame) {
    int width = (frame->width + TILE_WIDTH - 1) / TILE_WIDTH * TILE_WIDTH;
    int height = (frame->height + BAND_HEIGHT - 1) / BAND_HEIGHT * BAND_HEIGHT;
    if (width == spheres->width && height == spheres->height)
        return;
    spheres->width = width;
    spheres->height = height;
    spheres->pixels = g_renew(uint32_t, spheres->pixels, (size_t)width * height);
    spheres->tiles = g_renew(TileOutcome, spheres->tiles, (size_t)width * height / PACKET);
    spheres->bands = g_renew(PixelRect, spheres->bands, height / BAND_HEIGHT);
    texture_bind(PIXEL_UNIT, spheres->pixel_texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R32UI, width, height, 0, GL_RED_INTEGER, GL_UNSIGNED_INT,
                 NULL);
    if (spheres->fan)
        return;
    g_free(spheres->hits);
    spheres->hits = g_new0(vec4s, (size_t)width * height);
    spheres->depths = g_renew(Depths, spheres->depths, (size_t)width * height / PACKET);
    texture_bind(HIT_UNIT, spheres->hit_texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, width, height, 0, GL_RGBA, GL_FLOAT, NULL);
}

static Casting aim(const Spheres *spheres, const View *view, const SphereTree *tree) {
    mat4s from_eye = glms_mat4_transpose(viewpoint_matrix(view->frame.viewpoint));
    vec2s step = XY(1 / view->focal.x, 1 / view->focal.y);
    float near = view->optics.near, far = view->optics.far;
    return (Casting){
        tree,
        view->frame.viewpoint.position,
        {glms_vec3(from_eye.col[0]), glms_vec3(from_eye.col[1]),
         glms_vec3_negate(glms_vec3(from_eye.col[2]))},
        XY((0.5f - view->centre.x) * step.x, (0.5f - view->centre.y) * step.y),
        step,
        near,
        far,
        .pixels = spheres->pixels,
        .stride = spheres->width,
        .hits = spheres->hits,
        .depth_terms = XY(far / (far - near), -far * near / (far - near)),
    };
}

// Following a bent ray through empty space is dear, so the boxes of a tree are first projected to
// tell between which depths each tile's rays can meet anything.
static void find_tile_depths(const Spheres *spheres, const RenderContext *context,
                             const SphereTree *tree) {
    int columns = spheres->width / TILE_WIDTH, level = 0;
    for (int i = 0; i < columns * (spheres->height / TILE_HEIGHT); i++)
        spheres->depths[i] = (Depths){INFINITY, 0};
    while (tree->box_counts[level] > MOST_BOXES)
        level++;
    for (int i = 0; i < tree->box_counts[level]; i++) {
        Extent extent = medium_extent(context, sphere_tree_box(tree, level, i));
        for (int y = extent.area.bottom / TILE_HEIGHT; y * TILE_HEIGHT < extent.area.top; y++)
            for (int x = extent.area.left / TILE_WIDTH; x * TILE_WIDTH < extent.area.right; x++) {
                Depths *tile = &spheres->depths[y * columns + x];
                *tile = (Depths){MIN(tile->near, extent.near), MAX(tile->far, extent.far)};
            }
    }
}

static void bend(Casting *casting, const Spheres *spheres, const RenderContext *context) {
    casting->warp = bending_warp(spheres->bending, &context->view.frame);
    casting->eye = warp_straighten(casting->warp, casting->eye);
}

// Parallel rays have no common origin either, so they are cast as bent ones with no turn.
static void make_parallel(Casting *casting, const RenderContext *context) {
    static const Warp straight = {0};
    casting->warp = &straight;
    casting->parallel_from = glms_vec3_distance(context->scene->centre, casting->eye);
}

static bool cast_bent_tile(const Spheres *spheres, Casting casting, int x, int y) {
    Depths depths =
        spheres->depths[y / TILE_HEIGHT * (spheres->width / TILE_WIDTH) + x / TILE_WIDTH];
    casting.near = casting.parallel_from > 0 ? 0 : depths.near;
    casting.far = casting.parallel_from > 0 ? 2 * casting.parallel_from : depths.far;
    if (depths.near < depths.far)
        return spheres->kernels->cast_bent_tile(&casting, x, y);
    for (size_t row = y; row < (size_t)y + TILE_HEIGHT; row++)
        memset(spheres->pixels + row * spheres->width + x, 0, TILE_WIDTH * sizeof *spheres->pixels);
    return false;
}

static TileOutcome *tile_at(const Spheres *spheres, int x, int y) {
    return &spheres->tiles[y / TILE_HEIGHT * (spheres->width / TILE_WIDTH) + x / TILE_WIDTH];
}

typedef enum {
    CAST_FAN,
    CAST_PROJECTED,
    CAST_CHORDS,
    CAST_REST, // by chords, where projecting has failed
} CastMethod;

static TileOutcome cast_tile(const Spheres *spheres, const Casting *casting, CastMethod method,
                             LeafCache *cache, int x, int y) {
    if (method == CAST_PROJECTED)
        return spheres->kernels->cast_projected_tile(casting, cache, x, y);
    if (method == CAST_REST && *tile_at(spheres, x, y) != TILE_TOO_BENT)
        return *tile_at(spheres, x, y);
    bool hit = method == CAST_FAN ? spheres->kernels->cast_tile(casting, x, y)
                                  : cast_bent_tile(spheres, *casting, x, y);
    return hit ? TILE_HIT : TILE_EMPTY;
}

// Says whether it has filled all tiles. With more threads than cores, OpenMP's go to sleep when
// they finish. Otherwise they spin for milliseconds, on the cores that a software driver needs
// next.
static bool cast_tiles(Spheres *spheres, const Casting *casting, CastMethod method) {
    bool whole = true;
#pragma omp parallel for schedule(dynamic) num_threads(omp_get_max_threads() + 1) reduction(&& : whole)
    for (int bottom = 0; bottom < spheres->height; bottom += BAND_HEIGHT) {
        PixelRect band = {spheres->width, bottom, 0, bottom + BAND_HEIGHT};
        LeafCache cache;
        memset(cache.numbers, 0, sizeof cache.numbers);
        for (int x = 0; x < spheres->width; x += TILE_WIDTH)
            for (int y = band.bottom; y < band.top; y += TILE_HEIGHT) {
                TileOutcome outcome = cast_tile(spheres, casting, method, &cache, x, y);
                *tile_at(spheres, x, y) = outcome;
                whole = whole && outcome != TILE_TOO_BENT;
                if (outcome == TILE_HIT) {
                    band.left = MIN(band.left, x);
                    band.right = x + TILE_WIDTH;
                }
            }
        spheres->bands[bottom / BAND_HEIGHT] = band;
    }
    return whole;
}

static void cast(Spheres *spheres, const RenderContext *context, Casting *casting) {
    if (spheres->fan) {
        cast_tiles(spheres, casting, CAST_FAN);
        return;
    }
    if (spheres->bending) {
        screen_tree_project(casting, spheres->kernels, spheres->boxes);
        if (cast_tiles(spheres, casting, CAST_PROJECTED))
            return;
    }
    find_tile_depths(spheres, context, casting->tree);
    cast_tiles(spheres, casting, spheres->bending ? CAST_REST : CAST_CHORDS);
}

static void upload(const Spheres *spheres) {
    for (const PixelRect *band = spheres->bands;
         band < spheres->bands + spheres->height / BAND_HEIGHT; band++) {
        size_t first = (size_t)band->bottom * spheres->width + band->left;
        pixels_write(
            (PixelRows){GL_RED_INTEGER, GL_UNSIGNED_INT, spheres->pixels + first, spheres->width},
            spheres->pixel_texture, *band);
        if (!spheres->fan)
            pixels_write((PixelRows){GL_RGBA, GL_FLOAT, spheres->hits + first, spheres->width},
                         spheres->hit_texture, *band);
    }
    texture_bind(PIXEL_UNIT, spheres->pixel_texture);
    texture_bind(HIT_UNIT, spheres->hit_texture);
}

static void set_ray_uniforms(const Casting *casting, GLuint program) {
    const Basis *view = &casting->view;
    vec2s corner = glms_vec2_muladds(casting->step, -0.5f, casting->corner);
    uniform_vec3(program, "eye", casting->eye);
    uniform_vec3(program, "corner_ray", basis_vector(view, corner.x, corner.y, 1));
    uniform_vec3(program, "ray_right", glms_vec3_scale(view->across, casting->step.x));
    uniform_vec3(program, "ray_up", glms_vec3_scale(view->up, casting->step.y));
    uniform_vec2(program, "depth_terms", casting->depth_terms);
}

static void draw(void *state, RenderContext *context) {
    Spheres *spheres = state;
    const ParticleStep *step = &spheres->steps[scene_particles(context->scene)->current];
    fit_frame(spheres, &context->view.frame);
    if (!step->tree)
        return;
    Casting casting = aim(spheres, &context->view, step->tree);
    Basis light = basis_along(spheres->lights.key_direction);
    casting.light = context->shading->transport == TRANSPORT_SHADOWS ? &light : NULL;
    if (spheres->bending)
        bend(&casting, spheres, context);
    else if (!spheres->fan)
        make_parallel(&casting, context);
    if (!context->surface_pass) // which follows the picture, and has the same rays
        cast(spheres, context, &casting);
    upload(spheres);

    GLuint program = step->programs[context->surface_pass];
    quads_begin(context->quads, &context->render_target, program, PASS_OPAQUE);
    uniform_int(program, "pixels", PIXEL_UNIT);
    if (!spheres->fan) {
        uniform_int(program, "hits", HIT_UNIT);
        context_set_uniforms(context, program, false);
    } else {
        set_ray_uniforms(&casting, program);
    }
    lights_set_uniforms(&spheres->lights, context, program);
    if (context->own_shader)
        context->shading->set_uniforms(context->shading_state, context, program);
    particle_step_set_uniforms(step, program, spheres->lights.exposure, PIXEL_UNIT + 1);
    uniform_float(program, "brightness", !context->id_pass);
    for (int band = 0; band < spheres->height / BAND_HEIGHT; band++)
        quads_add(context->quads, spheres->bands[band], glms_vec4_zero(), glms_vec4_zero());
    quads_flush(context->quads);
}

const Medium particles_medium = {
    .technique = {.name = "particles",
                  .settings = texture_settings,
                  .check = check,
                  .create = create,
                  .update = update,
                  .still = true},
    .draw = draw,
};
