#include "shaders/software/transparency_frame.h"

#include "shaders/gl/shelves.h"
#include "shaders/media/medium.h"
#include "shaders/software/blending.h"
#include "shaders/software/border.h"
#include "shaders/software/driver.h"
#include "shaders/software/flat_faces.h"
#include "shaders/software/triangle_culling.h"

enum {
    MOST_PARTS = 1024,             // in a frame
    MOST_ITEMS_WITHOUT_WALLS = 32, // each costs a draw call, where the levels share theirs
    BACKGROUND = -1
};

typedef struct {
    BlendedTarget blended;
    PixelShift shift; // to the page
} TargetSprite;

// A layer that the frame itself does not hold: all that is blended of a small solid object, or else
// in one window the background or what other walls cover of a wall.
typedef struct {
    int item, page; // the item is an index, or BACKGROUND
    PixelRect area;
    PixelShift shift;
} LayerPart;

struct SoftwareFrame {
    RenderContext *context;
    Layers *layers;
    Solids *solids;
    Atlas *atlas;
    uint8_t *ranks;        // for each object; 0 unless it is an item that is drawn with the frame
    TargetSprite *targets; // for each of the atlas's reveals
    PixelRect *changes;    // for each item
    LayerPart parts[MOST_PARTS];
    int part_count;

    // These follow the frame's size.
    GLuint frame_depth, page_depth;
    RenderTarget page;
    Blender blender;
    Border border;
    PixelBlock bodies, part; // room for all targets, and for one part
    uint8_t *borders;
};

static void release(void *state) {
    SoftwareFrame *self = state;
    glDeleteTextures(2, (GLuint[]){self->frame_depth, self->page_depth});
    render_target_release(&self->page);
    blender_release(&self->blender);
    border_release(&self->border);
    pixel_block_release(&self->bodies);
    pixel_block_release(&self->part);
    g_clear_pointer(&self->borders, g_free);
}

SoftwareFrame *software_frame_new(Layers *layers, Solids *solids, Atlas *atlas) {
    RenderContext *context = solids->context;
    const TransparencyOptions *options = atlas->options;
    // A medium would need the depths.
    if (!GLEW_ARB_clear_texture || medium_of(context->scene) || layers->slices ||
        options->searchlight || options->mask != MASK_OUTLINE ||
        options->granularity != GRANULARITY_PIXEL)
        return NULL;
    int count = context->scene->object_count;
    SoftwareFrame *self = arena_array(context->arena, SoftwareFrame, 1);
    *self = (SoftwareFrame){context,
                            layers,
                            solids,
                            atlas,
                            arena_array(context->arena, uint8_t, count),
                            arena_array(context->arena, TargetSprite, count),
                            arena_array(context->arena, PixelRect, count),
                            .page = {.format = GL_RGBA8},
                            .border = {options->border, atlas->cell}};
    return arena_keep(context->arena, self, release);
}

static void attach_depth(const RenderTarget *target, GLenum attachment, GLuint texture) {
    render_target_bind(target);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_TEXTURE_2D, 0, 0);
    glFramebufferTexture2D(GL_FRAMEBUFFER, attachment, GL_TEXTURE_2D, texture, 0);
}

static void fit(SoftwareFrame *self) {
    PixelRect frame = self->context->view.area, had = self->blender.frame.area;
    if (had.right == frame.right && had.top == frame.top)
        return;
    release(self);
    render_target_resize(&self->page, self->atlas->sprites.width, self->atlas->sprites.height);
    self->page_depth = depth_texture_new(self->page.width, self->page.height);
    attach_depth(&self->page, GL_DEPTH_ATTACHMENT, self->page_depth);
    self->frame_depth = depth_texture_new(frame.right, frame.top);
    blender_reserve(&self->blender, frame);
    border_reserve(&self->border, frame.right, frame.top);
    size_t room = (size_t)self->page.width * self->page.height;
    pixel_block_reserve(&self->bodies, room);
    pixel_block_reserve(&self->part, rect_pixels(frame));
    self->borders = g_new(uint8_t, room);
}

// The part of a target's body that masks and shares bear on, or that bears on its own mask.
static PixelRect needed_part(const Atlas *atlas, const Reveal *reveal) {
    PixelRect needed = reveal->shared;
    for (const Reveal *other = atlas->reveals; other < atlas->reveals + atlas->reveal_count;
         other++) {
        int reach = other == reveal ? atlas->options->border + 3 * atlas->cell : 0;
        if (!rect_empty(other->masked))
            needed =
                rect_union(needed, rect_common(rect_grown(other->masked, reach), reveal->body));
    }
    needed = rect_common(needed, reveal->body);
    return rect_empty(needed) ? (PixelRect){0} : needed;
}

// A target that is mostly in plain view is drawn with the frame, and only a part of it again.
static bool is_mostly_plain(const SoftwareFrame *self, const Reveal *reveal) {
    return !reveal->part.count && !self->context->view.footprints[reveal->object].occluded &&
           3 * rect_pixels(needed_part(self->atlas, reveal)) < 2 * rect_pixels(reveal->body);
}

static bool is_wall(const SoftwareFrame *self, const SortItem *item) {
    return self->solids->confined[item->object];
}

static bool rank_items(SoftwareFrame *self) {
    const Layers *layers = self->layers;
    const Reveal *reveal = self->atlas->reveals;
    int next = 1, walls = 0, parts = self->solids->window_count;
    memset(self->ranks, 0, self->context->scene->object_count);
    for (const SortItem *item = layers->items; item < layers->items + layers->count; item++) {
        walls += is_wall(self, item);
        parts += is_wall(self, item) ? self->solids->window_count : item->role == ROLE_SOLID;
        if (item->role == ROLE_GLASS || next == NO_WALL || parts > MOST_PARTS)
            return false;
        if (item->role == ROLE_REVEALED ? is_mostly_plain(self, reveal++) : is_wall(self, item))
            self->ranks[item->object] = (uint8_t)next++;
    }
    return walls > 0 || layers->count <= MOST_ITEMS_WITHOUT_WALLS;
}

static PixelShift shift_to(ShelfPlace place, PixelRect area) {
    return (PixelShift){place.x - area.left, place.y - area.bottom};
}

static uint8_t byte_of(float share) {
    return (uint8_t)lroundf(255 * share);
}

// They lie on the atlas's first page, so there is room for them all.
static void place_targets(SoftwareFrame *self) {
    const Atlas *atlas = self->atlas;
    PixelBlock free = self->bodies;
    uint8_t *border = self->borders;
    for (int i = 0; i < atlas->reveal_count; i++) {
        const Reveal *reveal = &atlas->reveals[i];
        PixelRect body = self->ranks[reveal->object] ? needed_part(atlas, reveal) : reveal->body;
        bool masks = !rect_empty(reveal->masked);
        self->targets[i] =
            (TargetSprite){{{body, free.colours, free.depths},
                            byte_of(masks ? atlas->options->opacity : 1),
                            reveal->masked,
                            masks && atlas->options->border ? border : NULL},
                           shift_to((ShelfPlace){0, reveal->x, reveal->y}, reveal->area)};
        free.colours += rect_pixels(body);
        free.depths += rect_pixels(body);
        border += rect_pixels(reveal->masked);
    }
}

static void clear_on_page(const SoftwareFrame *self, PixelRect area, PixelShift shift) {
    if (!rect_empty(area))
        driver_clear_texture(self->page_depth, 0, rect_shifted(area, shift), GL_DEPTH_COMPONENT,
                             GL_UNSIGNED_INT, &(uint32_t){DEPTH_FAR});
}

bool software_frame_prepare(SoftwareFrame *self) {
    if (!self->context->software)
        return false;
    fit(self);
    if (self->context->id_pass || !atlas_is_simple(self->atlas) || !rank_items(self))
        return false;
    place_targets(self);
    for (int i = 0; i < self->atlas->reveal_count; i++)
        clear_on_page(self, self->targets[i].blended.body.area, self->targets[i].shift);
    attach_depth(&self->context->render_target, GL_DEPTH_ATTACHMENT, self->frame_depth);
    return true;
}

// Adds what is opaque of the objects in an area. For the frame that is only what may show, and
// includes the walls.
static void add_opaque(SoftwareFrame *self, PixelRect area, bool for_frame) {
    RenderContext *context = self->context;
    DrawBatch *batch = &context->batch;
    for (int backdrops = 0; backdrops < 2; backdrops++)
        for (int i = 0; i < context->view.visible_count; i++) {
            int id = context->view.visible[i].id, rank = for_frame ? self->ranks[id] : 0;
            const Footprint *footprint = &context->view.footprints[id];
            const Split *split = solids_split_of(self->solids, id);
            if (context->scene->objects[id].backdrop != backdrops ||
                !rects_overlap(footprint->area, area) || (for_frame && footprint->occluded))
                continue;
            if (rank)
                draw_batch_set_alpha(batch, 0, rank / 255.0f);
            if (split)
                draw_batch_add_span(batch, id, split->opaque);
            else if (self->layers->listed[id] && !rank)
                continue;
            else if (!for_frame)
                triangle_culler_add_within(context->triangle_culler, batch, id, area);
            else if (rank || !flat_faces_add(context, id))
                triangle_culler_add(context->triangle_culler, batch, id);
            if (rank)
                draw_batch_set_alpha(batch, 0, NO_WALL / 255.0f);
        }
}

static void draw_frame(SoftwareFrame *self) {
    DrawBatch *batch = &self->context->batch;
    draw_batch_begin(batch, VARIANT_SHADED, PASS_OPAQUE);
    draw_batch_set_alpha(batch, 0, NO_WALL / 255.0f);
    add_opaque(self, self->context->view.area, true);
    flat_faces_flush(self->context);
}

static void begin_page(SoftwareFrame *self) {
    render_target_bind(&self->page);
    draw_batch_begin(&self->context->batch, VARIANT_SHADED, PASS_OPAQUE);
}

static void aim_at(const SoftwareFrame *self, PixelShift shift) {
    glViewport(shift.x, shift.y, self->context->view.frame.width, self->context->view.frame.height);
}

static void draw_targets(SoftwareFrame *self) {
    const Atlas *atlas = self->atlas;
    begin_page(self);
    for (int i = 0; i < atlas->reveal_count; i++) {
        int object = atlas->reveals[i].object;
        PixelRect body = self->targets[i].blended.body.area;
        aim_at(self, self->targets[i].shift);
        if (!self->ranks[object]) {
            atlas_draw_sprite(atlas, &atlas->reveals[i]);
            continue;
        }
        glEnable(GL_SCISSOR_TEST);
        scissor_to(rect_shifted(body, self->targets[i].shift));
        triangle_culler_add_within(self->context->triangle_culler, &self->context->batch, object,
                                   body);
        draw_batch_flush(&self->context->batch);
        glDisable(GL_SCISSOR_TEST);
    }
    border_set_opacity(&self->border, atlas->options->border_opacity);
    for (int i = 0; i < atlas->reveal_count; i++) {
        const BlendedTarget *target = &self->targets[i].blended;
        pixel_block_read(&target->body, target->body.area, self->targets[i].shift);
        if (target->border)
            border_draw(&self->border, &target->body, atlas->reveals[i].area, target->masked,
                        target->border);
    }
}

// Where an item can change the frame. Walls do so only under targets' masks.
static void list_changes(SoftwareFrame *self) {
    const TargetSprite *target = self->targets;
    for (int i = 0; i < self->layers->count; i++) {
        const SortItem *item = &self->layers->items[i];
        self->changes[i] = is_wall(self, item) ? (PixelRect){0} : item->area;
        if (item->role == ROLE_REVEALED) {
            self->changes[i] = rect_union(target->blended.body.area, target->blended.masked);
            target++;
        }
    }
}

static void read_frame(SoftwareFrame *self) {
    const Blender *blender = &self->blender;
    const Solids *solids = self->solids;
    render_target_bind(&self->context->render_target);
    for (int i = 0; i < self->layers->count; i++)
        pixel_block_read(&blender->frame, self->changes[i], (PixelShift){0});
    for (int i = 0; i < solids->window_count; i++)
        blender_clear_masks(blender, solids->windows[i]);
    for (int i = 0; i < self->atlas->reveal_count; i++)
        blender_mark_mask(blender, &self->targets[i].blended);
    for (int i = 0; i < solids->window_count; i++)
        blender_find_ranks(blender, solids->windows[i]);
}

static PixelRect in_window(const SoftwareFrame *self, const SortItem *item, int window) {
    return rect_common(item->area, self->solids->windows[window]);
}

// The front walls that can cover a wall. One that was left out of the frame may also be behind
// none.
static RankRange covering(const SoftwareFrame *self, int wall) {
    return (RankRange){self->ranks[wall],
                       self->context->view.footprints[wall].occluded ? NO_WALL : NO_WALL - 1};
}

// Whether the frame has items there, or has left out objects that they hide.
static bool lacks_background(const SoftwareFrame *self, PixelRect window) {
    const View *view = &self->context->view;
    for (int i = 0; i < view->visible_count; i++) {
        int id = view->visible[i].id;
        if ((self->ranks[id] || view->footprints[id].occluded) &&
            rects_overlap(view->footprints[id].area, window))
            return true;
    }
    return false;
}

static void add_part(SoftwareFrame *self, Shelves *shelves, int item, PixelRect area) {
    if (rect_empty(area))
        return;
    ShelfPlace place = shelves_add(shelves, area.right - area.left, area.top - area.bottom);
    self->parts[self->part_count++] = (LayerPart){item, place.page, area, shift_to(place, area)};
}

static void list_parts(SoftwareFrame *self) {
    Shelves shelves = {self->page.width, self->page.height};
    int windows = self->solids->window_count;
    self->part_count = 0;
    for (int k = 0; k < windows; k++)
        if (lacks_background(self, self->solids->windows[k]))
            add_part(self, &shelves, BACKGROUND, self->solids->windows[k]);
    for (int i = 0; i < self->layers->count; i++) {
        const SortItem *item = &self->layers->items[i];
        if (item->role == ROLE_SOLID && !is_wall(self, item))
            add_part(self, &shelves, i, item->area);
        for (int k = 0; k < windows && is_wall(self, item); k++)
            add_part(self, &shelves, i,
                     blender_find_covered(&self->blender, in_window(self, item, k),
                                          covering(self, item->object)));
    }
}

static void clear_part(SoftwareFrame *self, const LayerPart *part) {
    if (part->item == BACKGROUND) {
        pixel_block_write_depths(&self->blender.front, part->area, self->page_depth, part->shift);
        return;
    }
    int object = self->layers->items[part->item].object;
    if (!self->ranks[object]) {
        clear_on_page(self, part->area, part->shift);
        return;
    }
    self->part.area = part->area;
    blender_admit_covered(&self->blender, &self->part, covering(self, object), part->page > 0);
    pixel_block_write_depths(&self->part, part->area, self->page_depth, part->shift);
}

static void draw_part(SoftwareFrame *self, const LayerPart *part) {
    RenderContext *context = self->context;
    int object = part->item == BACKGROUND ? -1 : self->layers->items[part->item].object;
    aim_at(self, part->shift);
    scissor_to(rect_shifted(part->area, part->shift));
    if (object < 0)
        add_opaque(self, part->area, false);
    else if (self->ranks[object])
        triangle_culler_add_within(context->triangle_culler, &context->batch, object, part->area);
    else
        solids_add_blended(self->solids, object);
    draw_batch_flush(&context->batch);
}

// Draws all of the part's page if it is the first there.
static void read_part(SoftwareFrame *self, const LayerPart *part, const PixelBlock *into) {
    if (part == self->parts || part[-1].page != part->page) {
        const LayerPart *end = part;
        for (; end < self->parts + self->part_count && end->page == part->page; end++)
            clear_part(self, end);
        begin_page(self);
        glEnable(GL_SCISSOR_TEST);
        for (const LayerPart *other = part; other < end; other++)
            draw_part(self, other);
        glDisable(GL_SCISSOR_TEST);
    }
    self->part.area = part->area;
    pixel_block_read(into, part->area, part->shift);
}

static void blend_items(SoftwareFrame *self) {
    const Blender *blender = &self->blender;
    const LayerPart *part = self->parts, *end = part + self->part_count;
    const TargetSprite *target = self->targets;
    uint32_t background = packed_colour(self->context->scene->background);
    for (int i = 0; i < self->layers->count; i++)
        blender_set_opacity(blender, self->changes[i], UINT8_MAX);
    for (; part < end && part->item == BACKGROUND; part++) {
        read_part(self, part, &blender->front);
        blender_lift(blender, part->area, background);
    }
    for (int i = 0; i < self->layers->count; i++) {
        const SortItem *item = &self->layers->items[i];
        int rank = self->ranks[item->object];
        if (item->role == ROLE_REVEALED)
            blender_add_target(blender, &target++->blended);
        for (int k = 0; is_wall(self, item) && k < self->solids->window_count; k++)
            blender_add_front(blender, in_window(self, item, k), rank);
        for (; part < end && part->item == i; part++) {
            read_part(self, part, &self->part);
            blender_add_block(blender, &self->part);
        }
    }
}

static void blend_shares(SoftwareFrame *self) {
    const Blender *blender = &self->blender;
    const Atlas *atlas = self->atlas;
    for (int i = 0; i < atlas->reveal_count; i++)
        blender_set_opacity(blender, atlas->reveals[i].shared, byte_of(atlas->options->share));
    for (int i = atlas->reveal_count - 1; i >= 0; i--) {
        const PixelBlock *body = &self->targets[i].blended.body;
        blender_add_share(blender, body, rect_common(atlas->reveals[i].shared, body->area));
    }
}

// The driver fills the frame's pixels while it places the targets' many vertices.
void software_frame_draw(SoftwareFrame *self) {
    const RenderTarget *frame = &self->context->render_target;
    self->blender.multiplies = !self->atlas->options->guaranteed;
    draw_frame(self);
    draw_targets(self);
    list_changes(self);
    read_frame(self);
    list_parts(self);
    blend_items(self);
    if (self->atlas->options->guaranteed)
        blend_shares(self);
    for (int i = 0; i < self->layers->count; i++)
        pixel_block_write_colours(&self->blender.frame, self->changes[i], frame->colour);
    attach_depth(frame, GL_DEPTH_STENCIL_ATTACHMENT, frame->depth);
}
