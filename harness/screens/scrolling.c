// The scroll bar of a page or a question, and the keys and the wheel that move it.
#include "harness/screens/parts.h"

#include <math.h>

static const double LINE = 60, FADE = 56, SHORTEST_THUMB = 40; // units

static int scroll_limit(const Form *form) {
    return form_zone(form, ZONE_CONTENT).height - form_zone(form, ZONE_VIEWPORT).height;
}

static double thumb_length(double viewport, double content, double unit) {
    return fmin(fmax(viewport * viewport / content, SHORTEST_THUMB * unit), viewport / 1.05);
}

// Text fades out towards an edge that hides more of it.
static void draw_fade(const Canvas *canvas, Area area, bool downwards) {
    if (!canvas_shows(canvas, area))
        return;
    Rectangle box = canvas_pixels(canvas, area);
    for (int i = 0; i < box.height; i++) {
        Rectangle row = {box.x, downwards ? box.y + i : box.y + box.height - i - 1, box.width, 1};
        canvas_paint(canvas, row, COLOUR_BACKGROUND, fmin(1.25 * (i + 1) / box.height, 1));
    }
}

static void draw_more(const Form *form, const Canvas *canvas, Area viewport) {
    Type type = {15, true};
    const char *label = form_word(form, "form.more");
    double width = fmin(canvas_text_width(canvas, label, type), viewport.width - 56);
    Area pill = {viewport.x + (viewport.width - width - 56) / 2, viewport.y + viewport.height - 34,
                 width + 56, 34};
    canvas_zone(canvas, ZONE_MORE, pill);
    canvas_box(canvas, pill, 17, form->look.hover == ZONE_MORE ? COLOUR_HOVER : COLOUR_CHOSEN,
               COLOUR_ACCENT);
    canvas_label(canvas, label, type, COLOUR_BRIGHT, (Area){pill.x + 18, pill.y, width, 34});
    canvas_icon(canvas, ICON_DOWN, area_around(pill.x + width + 33, pill.y + 17, 7), COLOUR_BRIGHT);
}

void scrolling_draw(const Form *form, const Canvas *canvas, Area viewport, double content_height) {
    int limit =
        (int)(lround(content_height * canvas->unit) - lround(viewport.height * canvas->unit));
    if (limit <= 0)
        return;
    double share = (double)form->look.scroll / limit;
    Area band = {viewport.x - 8, viewport.y, viewport.width + 16, FADE / 3};
    if (share > 0)
        draw_fade(canvas, band, false);
    if (share < 1) {
        // One unit further, since rounding could leave a row of pixels uncovered.
        draw_fade(canvas, (Area){band.x, viewport.y + viewport.height - FADE, band.width, FADE + 1},
                  true);
        draw_more(form, canvas, viewport);
    }
    Area bar = {viewport.x + viewport.width + 20, viewport.y, 8, viewport.height};
    canvas_zone(canvas, ZONE_SCROLL_BAR, (Area){bar.x - 10, bar.y, 28, bar.height});
    canvas_fill(canvas, bar, 4, COLOUR_SURFACE);
    bar.height = thumb_length(viewport.height, content_height, 1);
    bar.y += share * (viewport.height - bar.height);
    canvas_fill(canvas, bar, 4, form->look.hover == ZONE_SCROLL_BAR ? COLOUR_BODY : COLOUR_FAINT);
}

// A press beside the thumb brings its middle to the pointer.
static double dragged_scroll(Form *form, const Input *input, int limit) {
    Rectangle track = form_zone(form, ZONE_VIEWPORT);
    double thumb = thumb_length(track.height, track.height + limit, form->canvas.unit);
    double travel = track.height - thumb, along = input->y - track.y;
    if (input->kind == INPUT_PRESS) {
        double grip = along - travel * form->look.scroll / limit;
        form->grip = grip >= 0 && grip <= thumb ? grip : thumb / 2;
    }
    return (along - form->grip) / travel * limit;
}

// The pixels by which a key scrolls, or 0.
static double key_distance(const Form *form, Key key, int limit, double page) {
    if (key == KEY_SPACE) // reads on before it presses a button
        return !form_has_field(form) && form->look.scroll < limit ? page : 0;
    return ((key == KEY_DOWN) - (key == KEY_UP)) * LINE * form->canvas.unit +
           ((key == KEY_PAGE_DOWN) - (key == KEY_PAGE_UP)) * page +
           ((key == KEY_END) - (key == KEY_HOME)) * limit;
}

bool scrolling_handle(Form *form, const Input *input) {
    int limit = scroll_limit(form);
    if (limit <= 0)
        return false;
    double page = 0.75 * form_zone(form, ZONE_VIEWPORT).height, distance = 0;
    if (input_drags(form, input, ZONE_SCROLL_BAR))
        distance = dragged_scroll(form, input, limit) - form->look.scroll;
    else if (input->kind == INPUT_PRESS && form->held == ZONE_MORE)
        distance = page;
    else if (input->kind == INPUT_WHEEL)
        distance = -input->y * 1.5 * LINE * form->canvas.unit;
    else if (input->kind == INPUT_KEY_DOWN)
        distance = key_distance(form, input->key, limit, page);
    form->look.scroll = (int)fmin(fmax(round(form->look.scroll + distance), 0), limit);
    return distance != 0;
}

void scrolling_settle(Form *form, bool follow) {
    Rectangle viewport = form_zone(form, ZONE_VIEWPORT), wanted = form_zone(form, ZONE_ATTENTION);
    int scroll = form->look.scroll, margin = (int)(FADE * form->canvas.unit);
    if (follow && wanted.height) {
        int below = wanted.y + wanted.height + margin - (viewport.y + viewport.height);
        int above = viewport.y - (wanted.y - margin / 2);
        scroll += above > 0 ? -above : CLAMP(below, 0, -above);
    }
    int limit = scroll_limit(form);
    scroll = CLAMP(scroll, 0, limit);
    if (scroll == form->look.scroll)
        return;
    form->look.scroll = scroll;
    form_arrange(form);
}
