// The floor plan, on which the participant marks a point, and the maps from which they pick a path.
// They are never mirrored.

#include "base/text.h"
#include "harness/responses/options.h"
#include "trials/response/map_details.h"

#include <math.h>

static const double MARGIN = 28, CARD_GAP = 14, CARD_HEADING = 40;

enum {
    WHOLE = 1000000, // the mark's range along each side, in the entry's own[0] and own[1]
    KEY_STEPS = 64,  // along the longer side; four times as many with Shift
    PATH_STEPS = 400
};

static const MapDetails *details(const Form *form) {
    return form->question->details;
}

// The largest area of the plan's shape that leaves the cue free.
static Area plan_area(const Form *form, Area scene) {
    const FloorPlan *plan = details(form)->plan;
    vec2s size = glms_vec2_sub(plan->high, plan->low);
    Area frame = cue_frame(form), room = area_inset(scene, MARGIN);
    double taken = frame.x + frame.width;
    double beside = fmin((room.width - taken) / size.x, room.height / size.y);
    double below = fmin(room.width / size.x, (room.height - taken) / size.y);
    Area area = {0, 0, size.x * fmax(beside, below), size.y * fmax(beside, below)};
    area.x = fmax((scene.width - area.width) / 2, beside >= below ? MARGIN + taken : 0);
    area.y = fmax((scene.height - area.height) / 2, beside >= below ? 0 : MARGIN + taken);
    return area;
}

static vec2s share_of(const FloorPlan *plan, vec2s point) {
    return glms_vec2_div(glms_vec2_sub(point, plan->low), glms_vec2_sub(plan->high, plan->low));
}

static vec2s start_share(const Form *form, const FloorPlan *plan) {
    vec3s start = details(form)->start.position;
    return share_of(plan, XY(start.x, start.z));
}

static void paint_walls(const FloorPlan *plan, const Canvas *canvas, Rectangle box) {
    cairo_t *cairo = canvas->cairo;
    cairo_save(cairo);
    for (int i = 0; i < plan->wall_count; i++) {
        vec2s from = share_of(plan, plan->walls[i].from), to = share_of(plan, plan->walls[i].to);
        if (!plan->solid || !i || !glms_vec2_eqv(plan->walls[i].from, plan->walls[i - 1].to))
            cairo_move_to(cairo, box.x + roundf(from.x * box.width),
                          box.y + roundf(from.y * box.height));
        cairo_line_to(cairo, box.x + roundf(to.x * box.width), box.y + roundf(to.y * box.height));
    }
    if (plan->solid) {
        canvas_colour(canvas, COLOUR_FAINT, 0.7);
        cairo_fill(cairo);
    }
    cairo_rectangle(cairo, box.x, box.y, box.width, box.height);
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_SQUARE);
    canvas_stroke(canvas, plan->solid ? COLOUR_EDGE : COLOUR_MUTED, 2 * ceil(1.3 * canvas->unit));
    cairo_restore(cairo);
}

static void paint_start(const Form *form, const Canvas *canvas, const FloorPlan *plan, Area area) {
    vec2s share = start_share(form, plan);
    double x = area.x + share.x * area.width, y = area.y + share.y * area.height;
    float yaw = details(form)->start.yaw;
    Type type = {14, true, ALIGN_MIDDLE};
    const char *label = form_word(form, "form.start");
    double width = canvas_text_width(canvas, label, type) + 14;
    // Behind the arrow, so that it never hides what lies ahead.
    Area tag = {x - width / 2, cosf(yaw) >= 0 ? y + 17 : y - 39, width, 22};
    canvas_fill(canvas, tag, 5, COLOUR_BACKGROUND);
    canvas_label(canvas, label, type, COLOUR_ACCENT, tag);

    cairo_t *cairo = canvas->cairo;
    cairo_save(cairo);
    cairo_scale(cairo, canvas->unit, canvas->unit);
    cairo_translate(cairo, x, y);
    cairo_rotate(cairo, -yaw);
    cairo_move_to(cairo, 0, -16);
    cairo_line_to(cairo, 11, 12);
    cairo_line_to(cairo, 0, 6);
    cairo_line_to(cairo, -11, 12);
    cairo_close_path(cairo);
    canvas_colour(canvas, COLOUR_BACKGROUND, 1);
    cairo_set_line_width(cairo, 4);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke_preserve(cairo);
    canvas_colour(canvas, COLOUR_ACCENT, 1);
    cairo_fill(cairo);
    cairo_restore(cairo);
}

static void paint_mark(const Entry *entry, const Canvas *canvas, Rectangle box) {
    double x = box.x + (double)entry->own[0] / WHOLE * box.width;
    double y = box.y + (double)entry->own[1] / WHOLE * box.height;
    cairo_arc(canvas->cairo, x, y, 14 * canvas->unit, 0, 2 * G_PI);
    canvas_stroke(canvas, COLOUR_ALERT, 3 * canvas->unit);
    canvas_dot(canvas, x, y, 4.5 * canvas->unit);
}

static void draw_map(const Form *form, const Canvas *canvas, Area scene) {
    Area area = plan_area(form, scene);
    canvas_zone(canvas, ZONE_TRACK, area);
    canvas_zone(canvas, ZONE_FIELD, area_inset(area, -MARGIN / 2));
    if (!canvas->cairo)
        return;
    Rectangle box = canvas_pixels(canvas, area);
    canvas_fill(canvas, area, 0, form->look.hover == ZONE_FIELD ? COLOUR_HOVER : COLOUR_SURFACE);
    paint_walls(details(form)->plan, canvas, box);
    paint_start(form, canvas, details(form)->plan, area);
    if (form->look.entry.given)
        paint_mark(&form->look.entry, canvas, box);
}

static void place_mark(Entry *entry, double x, double y) {
    entry->own[0] = (int)lround(fmin(fmax(x, 0), 1) * WHOLE);
    entry->own[1] = (int)lround(fmin(fmax(y, 0), 1) * WHOLE);
    entry->given = true;
}

static bool handle_map(Form *form, const Input *input) {
    Entry *entry = &form->look.entry;
    if (input_drags(form, input, ZONE_FIELD)) {
        Rectangle box = form_zone(form, ZONE_TRACK);
        place_mark(entry, (input->x - box.x) / box.width, (input->y - box.y) / box.height);
        return true;
    }
    int right = (input->key == KEY_RIGHT) - (input->key == KEY_LEFT);
    int down = (input->key == KEY_DOWN) - (input->key == KEY_UP);
    if (input->kind != INPUT_KEY_DOWN || !(right || down))
        return false;
    const FloorPlan *plan = details(form)->plan;
    if (!entry->given)
        place_mark(entry, start_share(form, plan).x, start_share(form, plan).y);
    vec2s size = glms_vec2_sub(plan->high, plan->low);
    double step = glms_vec2_max(size) / KEY_STEPS / (input->shift ? 4 : 1);
    place_mark(entry, (double)entry->own[0] / WHOLE + right * step / size.x,
               (double)entry->own[1] / WHOLE + down * step / size.y);
    return true;
}

static Complaint answer_map(Form *form, Reply *reply) {
    const FloorPlan *plan = details(form)->plan;
    const Entry *entry = &form->look.entry;
    if (!entry->given)
        return COMPLAINT_EMPTY;
    for (int axis = 0; axis < 2; axis++)
        reply->point.raw[axis] =
            glm_lerp(plan->low.raw[axis], plan->high.raw[axis], (float)entry->own[axis] / WHOLE);
    return COMPLAINT_NONE;
}

static char *store_point(const Question *question, const Reply *reply) {
    (void)question;
    return g_strdup_printf("x=%s z=%s", number_text(round(reply->point.x * 1e3) / 1e3).text,
                           number_text(round(reply->point.y * 1e3) / 1e3).text);
}

// The measure is the distance. `correct` serves feedback, pass marks and staircases.
static void score_point(const Question *question, const Reply *reply, const char *truth,
                        Score *score) {
    (void)truth; // which is rounded
    const MapDetails *map = question->details;
    double distance = glms_vec2_distance(reply->point, map->target);
    score_set(score, "correct",
              distance / (map->plan->high.x - map->plan->low.x) <= question->tolerance);
    score_set(score, "error_distance", distance);
}

const ResponseType map_response = {
    "map",
    .typical_seconds = 4,
    .widget = &(const Widget){.if_empty = "form.need_mark",
                              .handle = handle_map,
                              .answer = answer_map,
                              .draw_without_scene = draw_map},
    .store = store_point,
    .score = score_point,
};

// The floor plan, or else an empty one that holds all the paths.
static FloorPlan plan_for_paths(const Form *form) {
    if (details(form)->plan)
        return *details(form)->plan;
    Box box = box_empty();
    for (int i = 0; i < form->button_count; i++)
        for (int corner = 0; corner < details(form)->paths[i]->corner_count; corner++)
            box = box_include(box, details(form)->paths[i]->corners[corner].point);
    return (FloorPlan){XY(box.low.x, box.low.z), XY(box.high.x, box.high.z)};
}

static void paint_path(const Route *path, const FloorPlan *plan, const Canvas *canvas,
                       Rectangle box) {
    double x = 0, y = 0;
    for (int i = 0; i <= PATH_STEPS; i++) {
        vec3s point = route_point(path, path->length * i / PATH_STEPS);
        vec2s share = share_of(plan, XY(point.x, point.z));
        x = box.x + share.x * box.width;
        y = box.y + share.y * box.height;
        cairo_line_to(canvas->cairo, x, y);
    }
    canvas_stroke(canvas, COLOUR_ALERT, 5 * canvas->unit);
    canvas_dot(canvas, x, y, 7 * canvas->unit);
}

// A card is another button for its option.
static void draw_card(const Form *form, const Canvas *canvas, const FloorPlan *plan, int option,
                      Area map) {
    Area card = {map.x - MARGIN, map.y - CARD_HEADING, map.width + 2 * MARGIN,
                 map.height + 2 * CARD_HEADING};
    canvas_zone(canvas, ZONE_BUTTON + option, card);
    if (!canvas->cairo)
        return;
    bool hover = form->look.hover == ZONE_BUTTON + option;
    canvas_box(canvas, card, CORNER, hover ? COLOUR_HOVER : COLOUR_SURFACE,
               hover ? COLOUR_ACCENT : COLOUR_SURFACE);
    canvas_label(canvas, form->buttons[option], (Type){22, true, ALIGN_MIDDLE}, COLOUR_BRIGHT,
                 (Area){card.x, card.y, card.width, CARD_HEADING - 4});
    cairo_new_path(canvas->cairo);
    if (details(form)->plan)
        paint_walls(plan, canvas, canvas_pixels(canvas, map));
    paint_path(details(form)->paths[option], plan, canvas, canvas_pixels(canvas, map));
    paint_start(form, canvas, plan, map);
}

static void draw_paths(const Form *form, const Canvas *canvas, Area scene) {
    FloorPlan plan = plan_for_paths(form);
    vec2s size = glms_vec2_sub(plan.high, plan.low);
    double beside = 2 * MARGIN + CARD_GAP, above = 2 * CARD_HEADING + CARD_GAP, scale = 0;
    int count = form->button_count, columns = 1, rows = count;
    for (int across = 1; across <= count; across++) {
        int down = (count + across - 1) / across;
        double fit = fmin(((scene.width - CARD_GAP) / across - beside) / size.x,
                          ((scene.height - CARD_GAP) / down - above) / size.y);
        if (fit > scale) {
            scale = fit;
            columns = across;
            rows = down;
        }
    }
    double width = size.x * scale + beside, height = size.y * scale + above;
    for (int i = 0; i < count; i++) {
        int row = i / columns;
        draw_card(form, canvas, &plan, i,
                  (Area){(scene.width + beside) / 2 + (i % columns - columns / 2.0) * width,
                         (scene.height + above) / 2 + (row - rows / 2.0) * height, size.x * scale,
                         size.y * scale});
    }
}

const ResponseType path_response = {
    "path",
    .one_option = true,
    .widget = &(const Widget){.option_buttons = true, .draw_without_scene = draw_paths},
    .store = options_store,
};
