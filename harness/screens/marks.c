// Lettered badges that point into the scene. All look alike and have leaders of one length wherever
// there is room, since a difference could be taken for a hint about depth.
#include "harness/screens/parts.h"

#include <math.h>

static const Type LETTER = {17, true, ALIGN_MIDDLE};
static const float RADIUS = 14, LEADER = 26, CLEARANCE = 16, OUTLINE = 3, RING = 9; // units

enum {
    DIRECTIONS = 16,
    LENGTHS = 8
};

typedef struct {
    vec2s tip, centre; // pixels
    float radius;
    float ring; // its radius about the tip, or 0
} Badge;

static float distance_to_leader(vec2s point, Badge badge) {
    vec2s along = glms_vec2_sub(badge.centre, badge.tip);
    float share = glms_vec2_dot(glms_vec2_sub(point, badge.tip), along) / glms_vec2_norm2(along);
    return glms_vec2_distance(point, glms_vec2_lerp(badge.tip, badge.centre, glm_clamp_zo(share)));
}

// By how many pixels a badge leaves the scene or comes too near the cue or another mark.
static float intrusion(const Form *form, const Badge *badges, int index, Badge badge) {
    Canvas canvas = canvas_unmirrored(&form->canvas);
    Rectangle scene = canvas_pixels(&canvas, scene_area(&canvas));
    Rectangle frame = canvas_pixels(&canvas, cue_frame(form));
    float x = badge.centre.x, y = badge.centre.y, reach = badge.radius + OUTLINE * canvas.unit;
    float edge = fminf(fminf(x, scene.width - x), fminf(y, scene.height - y));
    float sum = 10 * fmaxf(reach - edge, 0), clear = badge.radius + CLEARANCE * canvas.unit;
    if (frame.width)
        sum += fmaxf(reach - fmaxf(x - frame.x - frame.width, y - frame.y - frame.height), 0);
    for (int i = 0; i < form->screen->mark_count; i++) {
        if (i != index)
            sum += fmaxf(clear - glms_vec2_distance(badge.centre, badges[i].tip), 0);
        if (i < index)
            sum += fmaxf(clear + badge.radius - glms_vec2_distance(badge.centre, badges[i].centre),
                         0) +
                   fmaxf(reach - distance_to_leader(badges[i].centre, badge), 0) +
                   fmaxf(reach - distance_to_leader(badge.centre, badges[i]), 0);
    }
    return sum;
}

static vec2s best_centre(const Form *form, const Badge *badges, int index) {
    // Upwards, and away from the other marks, which keeps the space between them clear.
    Badge badge = badges[index];
    vec2s preferred = {{0, -0.8f}}, best = badge.tip;
    for (int i = 0; i < form->screen->mark_count; i++)
        preferred =
            glms_vec2_add(preferred, glms_vec2_normalize(glms_vec2_sub(badge.tip, badges[i].tip)));
    float least = INFINITY;
    for (int length = 1; length <= LENGTHS; length++)
        for (int turn = 0; turn < DIRECTIONS; turn++) {
            vec2s direction = glms_vec2_rotate((vec2s){{0, -1}}, 2 * GLM_PIf * turn / DIRECTIONS);
            float distance = badge.radius + badge.ring + LEADER * form->canvas.unit * length;
            badge.centre = glms_vec2_add(badge.tip, glms_vec2_scale(direction, distance));
            badge.centre = (vec2s){{floorf(badge.centre.x) + 0.5f, floorf(badge.centre.y) + 0.5f}};
            float cost = 100 * intrusion(form, badges, index, badge) + 4 * length -
                         glms_vec2_dot(direction, preferred);
            if (cost < least) {
                least = cost;
                best = badge.centre;
            }
        }
    return best;
}

static void marks_place(const Form *form, Badge *badges) {
    const Canvas *canvas = &form->canvas;
    int count = form->screen->mark_count;
    float bottom = form_scene_height(canvas->width, canvas->height) - 1, radius = RADIUS;
    for (int i = 0; i < count; i++)
        radius =
            fmaxf(radius, canvas_text_width(canvas, form->screen->marks[i].label, LETTER) / 2 + 4);
    for (int i = 0; i < count; i++) {
        vec2s pixel = form->marks[i];
        badges[i] = (Badge){.tip = {{floorf(fminf(fmaxf(pixel.x, 0), canvas->width - 1)) + 0.5f,
                                     floorf(fminf(fmaxf(pixel.y, 0), bottom)) + 0.5f}},
                            .radius = radius * canvas->unit,
                            .ring = form->screen->marks[i].ring ? RING * canvas->unit : 0};
    }
    for (int i = 0; i < count; i++)
        badges[i].centre = best_centre(form, badges, i);
    for (int i = 0; i < count; i++) {
        badges[i].tip.x += form->mark_shifts[form->eye][i];
        badges[i].centre.x += form->mark_shifts[form->eye][i];
    }
}

void marks_bounds(const Form *form, Rectangle *bounds) {
    Badge badges[MOST_MARKS];
    marks_place(form, badges);
    float margin = (OUTLINE + 1) * form->canvas.unit + 1;
    for (int i = 0; i < form->screen->mark_count; i++) {
        Badge badge = badges[i];
        vec2s low = glms_vec2_minv(glms_vec2_subs(badge.centre, badge.radius),
                                   glms_vec2_subs(badge.tip, badge.ring));
        vec2s high = glms_vec2_maxv(glms_vec2_adds(badge.centre, badge.radius),
                                    glms_vec2_adds(badge.tip, badge.ring));
        int x = (int)floorf(low.x - margin), y = (int)floorf(low.y - margin);
        bounds[i] =
            (Rectangle){x, y, (int)ceilf(high.x + margin) - x, (int)ceilf(high.y + margin) - y};
    }
}

// The whole shape, grown by `spread` pixels.
static void paint_shape(const Canvas *canvas, Badge badge, double spread, Colour colour) {
    cairo_t *cairo = canvas->cairo;
    // A ring goes on into the leader.
    vec2s along = glms_vec2_sub(badge.centre, badge.tip);
    double angle = atan2f(along.y, along.x);
    cairo_new_path(cairo);
    cairo_arc(cairo, badge.tip.x, badge.tip.y, badge.ring, angle, angle + 2 * G_PI);
    cairo_line_to(cairo, badge.centre.x, badge.centre.y);
    canvas_stroke(canvas, colour, (badge.ring ? 2.4 : 1.6) * canvas->unit + 2 * spread);
    if (!badge.ring)
        canvas_dot(canvas, badge.tip.x, badge.tip.y, 2.2 * canvas->unit + spread);
    canvas_dot(canvas, badge.centre.x, badge.centre.y, badge.radius + spread);
}

// Light with a dark outline, to stand out on any scene.
void marks_draw(const Form *form, const Canvas *canvas) {
    Badge badges[MOST_MARKS];
    marks_place(form, badges);
    // A ring is thin, so it needs a colour of its own, whatever the page's.
    Canvas plain = *canvas;
    plain.theme = (Theme){0};
    if (form->screen->marks[0].ring)
        canvas = &plain;
    int count = canvas->cairo ? form->screen->mark_count : 0;
    for (int i = 0; i < count; i++)
        if (form->marks[i].x != MARK_HIDDEN)
            paint_shape(canvas, badges[i], 1.3 * canvas->unit, COLOUR_WELL);
    for (int i = 0; i < count; i++) {
        Badge badge = badges[i];
        if (form->marks[i].x == MARK_HIDDEN)
            continue;
        paint_shape(canvas, badge, 0, badge.ring ? COLOUR_ALERT : COLOUR_BRIGHT);
        canvas_label(canvas, form->screen->marks[i].label, LETTER, COLOUR_WELL,
                     area_around(badge.centre.x / canvas->unit, badge.centre.y / canvas->unit,
                                 badge.radius / canvas->unit));
    }
}
