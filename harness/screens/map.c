#include "harness/screens/map.h"

#include "harness/screens/gestures.h"

#include <math.h>

static const double MARGIN = 28, CARD_GAP = 14, CARD_HEADING = 40;

enum {
    WHOLE = 1000000, // the mark's range along each side
    KEY_STEPS = 64,  // along the longer side; four times as many with Shift
    PATH_STEPS = 400
};

// The largest area of the plan's shape that leaves the portrait free.
static Area plan_area(const Form *form, Area scene) {
    const FloorPlan *plan = form->screen->floor_plan;
    vec2s size = glms_vec2_sub(plan->high, plan->low);
    Area frame = portrait_frame(form), room = area_inset(scene, MARGIN);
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

static vec2s start_share(const Screen *screen) {
    vec3s start = screen->start.position;
    return share_of(screen->floor_plan, (vec2s){{start.x, start.z}});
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
    canvas_colour(canvas, plan->solid ? COLOUR_EDGE : COLOUR_MUTED, 1);
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_SQUARE);
    cairo_set_line_width(cairo, 2 * ceil(1.3 * canvas->unit));
    cairo_stroke(cairo);
    cairo_restore(cairo);
}

static void paint_start(const Form *form, const Canvas *canvas, const FloorPlan *plan, Area area) {
    vec3s start = form->screen->start.position;
    vec2s share = share_of(plan, XY(start.x, start.z));
    double x = area.x + share.x * area.width, y = area.y + share.y * area.height;
    float yaw = form->screen->start.yaw;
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
    cairo_t *cairo = canvas->cairo;
    double x = box.x + (double)entry->mark[0] / WHOLE * box.width;
    double y = box.y + (double)entry->mark[1] / WHOLE * box.height;
    cairo_arc(cairo, x, y, 14 * canvas->unit, 0, 2 * G_PI);
    canvas_colour(canvas, COLOUR_ALERT, 1);
    cairo_set_line_width(cairo, 3 * canvas->unit);
    cairo_stroke(cairo);
    cairo_arc(cairo, x, y, 4.5 * canvas->unit, 0, 2 * G_PI);
    cairo_fill(cairo);
}

static double draw_map(const Form *form, const Canvas *canvas, Area scene) {
    Area area = plan_area(form, scene);
    canvas_zone(canvas, ZONE_TRACK, area);
    canvas_zone(canvas, ZONE_FIELD, area_inset(area, -MARGIN / 2));
    if (!canvas->cairo)
        return scene.height;
    Rectangle box = canvas_pixels(canvas, area);
    canvas_fill(canvas, area, 0, form->look.hover == ZONE_FIELD ? COLOUR_HOVER : COLOUR_SURFACE);
    paint_walls(form->screen->floor_plan, canvas, box);
    paint_start(form, canvas, form->screen->floor_plan, area);
    if (form->look.entry.given)
        paint_mark(&form->look.entry, canvas, box);
    return scene.height;
}

static void place_mark(Entry *entry, double x, double y) {
    entry->mark[0] = (int)lround(fmin(fmax(x, 0), 1) * WHOLE);
    entry->mark[1] = (int)lround(fmin(fmax(y, 0), 1) * WHOLE);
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
    if (!entry->given)
        place_mark(entry, start_share(form->screen).x, start_share(form->screen).y);
    const FloorPlan *plan = form->screen->floor_plan;
    vec2s size = glms_vec2_sub(plan->high, plan->low);
    double step = glms_vec2_max(size) / KEY_STEPS / (input->shift ? 4 : 1);
    place_mark(entry, (double)entry->mark[0] / WHOLE + right * step / size.x,
               (double)entry->mark[1] / WHOLE + down * step / size.y);
    return true;
}

static Complaint answer_map(Form *form, Reply *reply) {
    const FloorPlan *plan = form->screen->floor_plan;
    const Entry *entry = &form->look.entry;
    if (!entry->given)
        return COMPLAINT_EMPTY;
    for (int axis = 0; axis < 2; axis++)
        reply->point.raw[axis] =
            glm_lerp(plan->low.raw[axis], plan->high.raw[axis], (float)entry->mark[axis] / WHOLE);
    return COMPLAINT_NONE;
}

const Widget map_widget = {NULL, "form.need_mark", draw_map, handle_map, answer_map};

// The floor plan, or else an empty one that holds all the paths.
static FloorPlan plan_for_paths(const Screen *screen) {
    if (screen->floor_plan)
        return *screen->floor_plan;
    Box box = box_empty();
    for (int i = 0; i < screen->path_count; i++)
        for (int corner = 0; corner < screen->paths[i]->corner_count; corner++)
            box = box_include(box, screen->paths[i]->corners[corner].point);
    return (FloorPlan){XY(box.low.x, box.low.z), XY(box.high.x, box.high.z)};
}

static void paint_path(const Route *path, const FloorPlan *plan, const Canvas *canvas,
                       Rectangle box) {
    cairo_t *cairo = canvas->cairo;
    double x = 0, y = 0;
    for (int i = 0; i <= PATH_STEPS; i++) {
        vec3s point = route_point(path, path->length * i / PATH_STEPS);
        vec2s share = share_of(plan, XY(point.x, point.z));
        x = box.x + share.x * box.width;
        y = box.y + share.y * box.height;
        cairo_line_to(cairo, x, y);
    }
    canvas_colour(canvas, COLOUR_ALERT, 1);
    cairo_set_line_width(cairo, 5 * canvas->unit);
    cairo_stroke(cairo);
    cairo_arc(cairo, x, y, 7 * canvas->unit, 0, 2 * G_PI);
    cairo_fill(cairo);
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
    if (form->screen->floor_plan)
        paint_walls(plan, canvas, canvas_pixels(canvas, map));
    paint_path(form->screen->paths[option], plan, canvas, canvas_pixels(canvas, map));
    paint_start(form, canvas, plan, map);
}

void map_draw_paths(const Form *form, const Canvas *canvas, Area scene) {
    FloorPlan plan = plan_for_paths(form->screen);
    vec2s size = glms_vec2_sub(plan.high, plan.low);
    double beside = 2 * MARGIN + CARD_GAP, above = 2 * CARD_HEADING + CARD_GAP, scale = 0;
    int count = form->screen->path_count, columns = 1, rows = count;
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
