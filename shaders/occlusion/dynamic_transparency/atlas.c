#include "shaders/occlusion/dynamic_transparency/atlas.h"

#include "shaders/gl/shelves.h"
#include "shaders/occlusion/dynamic_transparency/ring.h"
#include "shaders/software/driver.h"
#include "shaders/software/triangle_culling.h"
#include "shaders/sorting/hulls.h"

#define FOLDER "occlusion/dynamic_transparency/"

enum {
    SPRITE_UNIT = FIRST_OCCLUSION_UNIT,
    DEPTH_UNIT,
    COUNT_UNIT,
    SPREAD_UNIT,
};

static const struct {
    const char *file, *define;
    bool blocks, id_colours, lit; // which variants it has
} shaders[SHADER_COUNT] = {
    [SHADER_CLEAR] = {"fill.frag", ""},
    [SHADER_FILL] = {"fill.frag", "", .lit = true},
    [SHADER_COUNT_START] = {"count_start.frag", ""},
    [SHADER_COVER] = {"spread.frag", "COVER", .blocks = true},
    [SHADER_ROWS] = {"spread.frag", "ROWS"},
    [SHADER_COLUMNS] = {"spread.frag", ""},
    [SHADER_SPRITE] = {"sprite.frag", "IN_TURN", .blocks = true, .id_colours = true, .lit = true},
    [SHADER_MASK] = {"mask.frag", "", .blocks = true, .lit = true},
    [SHADER_RING] = {"mask.frag", "RING", .lit = true},
    [SHADER_SHARE] = {"sprite.frag", "", .blocks = true, .id_colours = true},
};

static bool spreads(const TransparencyOptions *options) {
    return options->mask == MASK_OUTLINE && options->border > 0;
}

static GLuint compile(Atlas *atlas, int shader, bool blocked, bool id_pass, GError **error) {
    const TransparencyOptions *options = atlas->options;
    const char *shape = options->mask != MASK_OUTLINE ? "ROUND" : "";
    g_autofree char *defines =
        g_strjoin(" ", "LOOKS_UP", shader == SHADER_MASK ? shape : shaders[shader].define,
                  blocked && shaders[shader].blocks && atlas->can_block ? "BLOCKED" : "",
                  id_pass && shaders[shader].id_colours ? "ID_PASS" : "",
                  options->searchlight && shaders[shader].lit ? "SEARCHLIGHT" : "", NULL);
    // As a constant, the reach lets the driver unroll the distance transform's loops.
    bool loops = shader == SHADER_ROWS || shader == SHADER_COLUMNS;
    g_autofree char *files = g_strdup_printf(
        "CELL=%d BORDER=%d REACH=%d " FOLDER "atlas.glsl " FOLDER "%s", atlas->cell,
        options->border, loops ? (options->border + atlas->cell - 1) / atlas->cell : 0,
        shaders[shader].file);
    const char *vertex = shader == SHADER_RING ? FOLDER "ring.vert" : "gl/quad.vert";
    return programs_get(atlas->context->programs, (ProgramSource){defines, vertex, files}, error);
}

bool atlas_create(Atlas *atlas, RenderContext *context, Slices *slices,
                  const TransparencyOptions *options, GError **error) {
    *atlas = (Atlas){.options = options,
                     .context = context,
                     .slices = slices,
                     .quads = context->quads,
                     .sprites = {.format = GL_RGBA8, .has_depth = true, .sharp = true},
                     .counts = {.format = GL_RGBA8, .has_depth = true, .sharp = true},
                     // A software driver filters four channels faster than one.
                     .spread = {{.format = GL_R8, .sharp = true},
                                {.format = GL_RG8, .sharp = true},
                                {.format = GL_RGBA8}},
                     .cell = options->border >= 8   ? 4
                             : options->border >= 3 ? 2
                                                    : 1,
                     .can_block = options->layers > 0};
    for (int id = 0; id < context->scene->object_count; id++)
        atlas->can_block |= context->scene->objects[id].impenetrable_beyond < INFINITY;
    render_target_keep(context->arena, &atlas->sprites);
    render_target_keep(context->arena, &atlas->counts);
    for (int i = 0; i < 3; i++)
        render_target_keep(context->arena, &atlas->spread[i]);
    for (int i = 0; i < 4 * SHADER_COUNT; i++) {
        GLuint *program = &atlas->programs[i / 4][i / 2 % 2][i % 2];
        *program = compile(atlas, i / 4, i / 2 % 2, i % 2, error);
        if (!*program)
            return false;
    }
    return true;
}

static int whole_cells(const Atlas *atlas, int pixels) {
    return (pixels + atlas->cell - 1) / atlas->cell * atlas->cell;
}

void atlas_arrange(Atlas *atlas, Reveal *reveals, int count) {
    const Frame *frame = &atlas->context->view.frame;
    int width = whole_cells(atlas, frame->width);
    int height = whole_cells(atlas, MAX(frame->height, MIN(2 * frame->height, 4096)));
    render_target_resize(&atlas->sprites, width, height);
    if (atlas->can_block)
        render_target_resize(&atlas->counts, width, height);
    for (int i = 0; i < 3 && spreads(atlas->options); i++)
        render_target_resize(&atlas->spread[i], width / atlas->cell, height / atlas->cell);
    atlas->reveals = reveals;
    atlas->reveal_count = count;
    atlas->page = -1;
    atlas->cleared = false;
    Shelves shelves = {width, height};
    for (Reveal *reveal = reveals; reveal < reveals + count; reveal++) {
        ShelfPlace place =
            shelves_add(&shelves, whole_cells(atlas, reveal->area.right - reveal->area.left),
                        whole_cells(atlas, reveal->area.top - reveal->area.bottom));
        reveal->page = place.page;
        reveal->x = place.x;
        reveal->y = place.y;
    }
}

static PixelRect place_of(const Atlas *atlas, const Reveal *reveal) {
    return (PixelRect){reveal->x, reveal->y,
                       reveal->x + whole_cells(atlas, reveal->area.right - reveal->area.left),
                       reveal->y + whole_cells(atlas, reveal->area.top - reveal->area.bottom)};
}

// The cells of the atlas that hold a part of the target's area.
static PixelRect cells_of(const Atlas *atlas, const Reveal *reveal, PixelRect part) {
    int x = reveal->x - reveal->area.left, y = reveal->y - reveal->area.bottom, cell = atlas->cell;
    return (PixelRect){(part.left + x) / cell, (part.bottom + y) / cell,
                       (part.right + x + cell - 1) / cell, (part.top + y + cell - 1) / cell};
}

static void set_uniforms(const Atlas *atlas, const RenderTarget *render_target, GLuint program) {
    const TransparencyOptions *options = atlas->options;
    const Frame *frame = &atlas->context->view.frame;
    uniform_int(program, "sprites", SPRITE_UNIT);
    uniform_int(program, "sprite_depths", DEPTH_UNIT);
    uniform_int(program, "counts", COUNT_UNIT);
    uniform_int(program, "spread", SPREAD_UNIT);
    uniform_int(program, "id_colours", ID_COLOUR_UNIT);
    uniform_float(program, "most_layers", ((options->layers ? options->layers : 254) + 0.5f) / 255);
    uniform_float(program, "border_opacity", options->border_opacity);
    const RenderTarget *source =
        render_target == &atlas->context->render_target ? &atlas->sprites : render_target;
    uniform_vec2(program, "viewport_size", (vec2s){{render_target->width, render_target->height}});
    uniform_vec2(program, "texel", (vec2s){{1.0f / source->width, 1.0f / source->height}});
    vec2s centre = glms_vec2_add(XY(frame->pointer.x, frame->height - frame->pointer.y),
                                 atlas->context->jitter);
    uniform_vec3(program, "searchlight", XYZ(centre.x, centre.y, options->searchlight));
}

static void begin(Atlas *atlas, const RenderTarget *render_target, AtlasShader shader, Pass pass) {
    GLuint program = atlas->programs[shader][atlas->blocked][atlas->context->id_pass];
    uint64_t *frame = &atlas->frames[shader][atlas->blocked][atlas->context->id_pass];
    quads_begin(atlas->quads, render_target, program, pass);
    if (*frame != atlas->context->frame_number)
        set_uniforms(atlas, render_target, program);
    *frame = atlas->context->frame_number;
}

void atlas_begin(Atlas *atlas, AtlasShader shader, Pass pass) {
    begin(atlas, &atlas->context->render_target, shader, pass);
}

void atlas_add(Atlas *atlas, const Reveal *reveal, PixelRect area, float opacity) {
    PixelRect place = place_of(atlas, reveal);
    float inset = 0.5f * atlas->cell;
    vec4s shape = {{reveal->centre.x, reveal->centre.y, reveal->radii.x, reveal->radii.y}};
    float width = atlas->sprites.width, height = atlas->sprites.height;
    vec4s limits = {{(place.left + inset) / width, (place.bottom + inset) / height,
                     (place.right - inset) / width, (place.top - inset) / height}};
    quads_add(atlas->quads, area,
              (vec4s){{reveal->x - reveal->area.left, reveal->y - reveal->area.bottom,
                       reveal->object, opacity}},
              spreads(atlas->options) ? limits : shape);
}

static bool has_ring(const Atlas *atlas, const Reveal *reveal) {
    return spreads(atlas->options) && !atlas->blocked && !rect_empty(reveal->masked) &&
           ring_fits(atlas->context, reveal->object) &&
           (atlas->options->guaranteed ||
            atlas->context->geometry->pieces[reveal->object].mesh->convex);
}

void atlas_draw_masks(Atlas *atlas, const Reveal *first, const Reveal *end, Blend combine) {
    atlas_begin(atlas, SHADER_MASK, (Pass){.alpha = combine});
    for (const Reveal *reveal = first; reveal < end; reveal++)
        if (!has_ring(atlas, reveal))
            atlas_add(atlas, reveal, reveal->masked, atlas->options->border_opacity);
    quads_flush(atlas->quads);
    atlas_begin(atlas, SHADER_RING, (Pass){.alpha = combine});
    for (const Reveal *reveal = first; reveal < end; reveal++)
        if (has_ring(atlas, reveal))
            ring_add(atlas->quads, atlas->context, reveal->object, atlas->options->border,
                     reveal->masked);
    quads_flush(atlas->quads);
}

// Shifts the frame so that the target's area lands on its place.
static void aim_at(const Atlas *atlas, const Reveal *reveal) {
    const Frame *frame = &atlas->context->view.frame;
    glViewport(reveal->x - reveal->area.left, reveal->y - reveal->area.bottom, frame->width,
               frame->height);
    scissor_to(place_of(atlas, reveal));
}

void atlas_draw_sprite(const Atlas *atlas, const Reveal *reveal) {
    DrawBatch *batch = &atlas->context->batch;
    if (reveal->part.count)
        draw_batch_add_span(batch, reveal->object, reveal->part);
    else
        triangle_culler_add(atlas->context->triangle_culler, batch, reveal->object);
    draw_batch_flush(batch);
}

// Only the counts look at a sprite beyond its body.
static PixelRect cleared_for(const Atlas *atlas, const Reveal *reveal) {
    PixelRect cells = cells_of(atlas, reveal, atlas->can_block ? reveal->area : reveal->body);
    int cell = atlas->cell;
    return (PixelRect){cells.left * cell, cells.bottom * cell, cells.right * cell,
                       cells.top * cell};
}

void atlas_clear_ahead(Atlas *atlas) {
    if (!atlas->context->software || atlas->page == 0)
        return;
    atlas->page = -1;
    for (const Reveal *reveal = atlas->reveals;
         reveal < atlas->reveals + atlas->reveal_count && !reveal->page; reveal++)
        atlas->cleared =
            driver_clear_texture(atlas->sprites.colour, 0, cleared_for(atlas, reveal), GL_RGBA,
                                 GL_UNSIGNED_BYTE, NULL) &&
            driver_clear_texture(atlas->sprites.depth, 0, cleared_for(atlas, reveal),
                                 GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &(uint32_t){0xffffff00});
}

static void draw_sprites(Atlas *atlas, const Reveal *first, const Reveal *end) {
    DrawBatch *batch = &atlas->context->batch;
    render_target_bind(&atlas->sprites);
    begin(atlas, &atlas->sprites, SHADER_CLEAR,
          (Pass){BLEND_REPLACE, BLEND_REPLACE, GL_ALWAYS, true});
    for (const Reveal *reveal = first; reveal < end && !(atlas->cleared && !first->page); reveal++)
        quads_add(atlas->quads, cleared_for(atlas, reveal), glms_vec4_zero(), glms_vec4_zero());
    quads_flush(atlas->quads);
    atlas->cleared = false;
    // A visibility pass's ID colour is looked up later, so that one page serves all of its rounds.
    draw_batch_begin(batch, atlas->context->id_pass ? VARIANT_BARE : VARIANT_SHADED, PASS_OPAQUE);
    draw_batch_set_alpha(batch, 0, 1);
    for (const Reveal *reveal = first; reveal < end; reveal++) {
        aim_at(atlas, reveal);
        atlas_draw_sprite(atlas, reveal);
    }
}

// A straight ray that has met a backdrop is out of the scene, but a bent one can come back.
static bool dips_through(const Atlas *atlas, int backdrop, const Reveal *reveal) {
    return atlas->slices && slices_may_hide(atlas->slices, backdrop, reveal->object);
}

// What an object adds to the count in front of a target: one layer, all of them, or nothing.
static float blocking(const Atlas *atlas, const Reveal *reveal, int id) {
    const SceneObject *object = &atlas->context->scene->objects[id];
    const Footprint *own = &atlas->context->view.footprints[id];
    const Footprint *target = &atlas->context->view.footprints[reveal->object];
    if (rect_empty(reveal->masked) && rect_empty(reveal->shared))
        return 0;
    if (id == reveal->object || !rects_overlap(own->area, reveal->area) || own->near > target->far)
        return 0;
    bool solid = object->opacity >= 1 && is_impenetrable(object, &own->bounds);
    if (!solid && !atlas->options->layers)
        return 0;
    Relation relation = hulls_relate(own, target);
    if (relation.separate ? relation.first_behind
                          : object->backdrop && !dips_through(atlas, id, reveal))
        return 0;
    return solid ? 1 : 1 / 255.0f;
}

static bool anything_blocks(const Atlas *atlas, const Reveal *first, const Reveal *end) {
    const View *view = &atlas->context->view;
    for (const Reveal *reveal = first; atlas->can_block && reveal < end; reveal++)
        for (int i = 0; i < view->visible_count; i++)
            if (blocking(atlas, reveal, view->visible[i].id) > 0)
                return true;
    return false;
}

bool atlas_is_simple(Atlas *atlas) {
    const Reveal *first = atlas->reveals, *end = first + atlas->reveal_count;
    if (first == end || end[-1].page > 0)
        return false;
    atlas->blocked = anything_blocks(atlas, first, end);
    for (const Reveal *reveal = first; reveal < end; reveal++)
        if (reveal->impenetrable || atlas->context->scene->objects[reveal->object].opacity < 1 ||
            has_ring(atlas, reveal))
            return false;
    return !atlas->blocked;
}

// The stencil holds the last object counted at a pixel, so that each counts once.
static void count_in_front(Atlas *atlas, const Reveal *reveal) {
    const View *view = &atlas->context->view;
    DrawBatch *batch = &atlas->context->batch;
    aim_at(atlas, reveal);
    for (int i = 0, counted = 0; i < view->visible_count; i++) {
        float amount = blocking(atlas, reveal, view->visible[i].id);
        if (amount <= 0)
            continue;
        if (counted % 255 == 0)
            glClear(GL_STENCIL_BUFFER_BIT);
        glStencilFunc(GL_NOTEQUAL, 1 + counted++ % 255, 0xff);
        draw_batch_set_alpha(batch, 0, amount);
        draw_batch_add(batch, view->visible[i].id);
        draw_batch_flush(batch);
    }
}

static void draw_counts(Atlas *atlas, const Reveal *first, const Reveal *end) {
    const View *view = &atlas->context->view;
    render_target_bind(&atlas->counts);
    begin(atlas, &atlas->counts, SHADER_COUNT_START,
          (Pass){BLEND_REPLACE, BLEND_REPLACE, GL_ALWAYS, true});
    for (const Reveal *reveal = first; reveal < end; reveal++) {
        float z = glm_min(view->footprints[reveal->object].bounds.centre.z, -view->optics.near);
        float depth = 0.5f - 0.5f * (view->projection.m22 + view->projection.m32 / z);
        quads_add(atlas->quads, place_of(atlas, reveal), (vec4s){.w = depth}, glms_vec4_zero());
    }
    quads_flush(atlas->quads);
    draw_batch_begin(&atlas->context->batch, VARIANT_BARE,
                     (Pass){{GL_SRC_ALPHA, GL_ONE}, {GL_ZERO, GL_ONE}, GL_LESS});
    glEnable(GL_SCISSOR_TEST);
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
    for (const Reveal *reveal = first; reveal < end; reveal++)
        count_in_front(atlas, reveal);
    glDisable(GL_STENCIL_TEST);
    glDisable(GL_SCISSOR_TEST);
}

static void draw_spread(Atlas *atlas, const Reveal *first, const Reveal *end) {
    for (int step = 0; step < 3; step++) {
        const RenderTarget *render_target = &atlas->spread[step];
        render_target_bind(render_target);
        begin(atlas, render_target, SHADER_COVER + step, (Pass){BLEND_REPLACE, BLEND_REPLACE});
        for (const Reveal *reveal = first; reveal < end; reveal++) {
            if (rect_empty(reveal->masked) || has_ring(atlas, reveal))
                continue;
            // Each step fills only what the next one reads, and the mask's filter reads a cell
            // more.
            PixelRect masked = rect_common(rect_grown(cells_of(atlas, reveal, reveal->masked), 1),
                                           cells_of(atlas, reveal, reveal->area));
            PixelRect body = rect_common(
                cells_of(atlas, reveal, reveal->body),
                rect_grown(masked, whole_cells(atlas, atlas->options->border) / atlas->cell));
            const PixelRect steps[] = {
                body, {masked.left, body.bottom, masked.right, body.top}, masked};
            quads_add(atlas->quads, steps[step], glms_vec4_zero(),
                      (vec4s){{body.left, body.bottom, body.right, body.top}});
        }
        quads_flush(atlas->quads);
        texture_bind(SPREAD_UNIT, render_target->colour);
    }
}

void atlas_turn_to(Atlas *atlas, int page) {
    if (page == atlas->page)
        return;
    atlas->page = page;
    const Reveal *first = atlas->reveals, *end = first + atlas->reveal_count;
    while (first->page < page)
        first++;
    while (end[-1].page > page)
        end--;
    atlas->blocked = anything_blocks(atlas, first, end);
    texture_bind(SPRITE_UNIT, atlas->sprites.colour);
    texture_bind(DEPTH_UNIT, atlas->sprites.depth);
    texture_bind(COUNT_UNIT, atlas->counts.colour);
    draw_sprites(atlas, first, end);
    if (atlas->blocked)
        draw_counts(atlas, first, end);
    if (spreads(atlas->options))
        draw_spread(atlas, first, end);
    render_target_bind(&atlas->context->render_target);
}
