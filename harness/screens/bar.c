// The bar under a scene. Its height is fixed, so that every trial's scene has the same
// size; content that would not fit is drawn smaller.
#include "harness/screens/parts.h"

#include <math.h>

static const double WIDEST = 1400, MARGIN = 28, GAP = 14;

static Area draw_words(const Form *form, const Canvas *canvas, Area column) {
    const Screen *screen = form->screen;
    const char *prompt = screen->title;
    if (!prompt && screen->kind == SCREEN_STIMULUS && screen->question)
        prompt = screen->question->prompt;
    Area row = column;
    // Beside the status, since the line about controls is needed meanwhile.
    g_autofree char *wait = screen->counts_down && form->look.seconds_left > 0
                                ? countdown_text(form, form->look.seconds_left)
                                : NULL;
    g_autofree char *status = screen->status && wait
                                  ? g_strjoin("  ·  ", screen->status, wait, NULL)
                                  : g_strdup(wait ? wait : screen->status);
    row.y += canvas_text(canvas, status, (Type){14}, COLOUR_MUTED, row);
    row.y += canvas_text(canvas, prompt, (Type){22, true}, COLOUR_BRIGHT, row);
    // A notice takes the place of the line about controls.
    Type type = {16};
    g_autofree char *notice = notice_text(form);
    g_autofree char *controls = form->widget && form->widget->controls
                                    ? form->widget->controls(form)
                                    : g_strdup(screen->text);
    double height = canvas_text(canvas, notice ? notice : controls, type,
                                notice ? notice_colour(form) : COLOUR_MUTED, row);
    height = fmax(height, canvas_text_height(canvas, controls, type, row.width));
    column.height = row.y + height - column.y;
    return column;
}

static Area draw_controls(const Form *form, const Canvas *canvas, Area column) {
    double field = 0, height = 0;
    if (form->widget->draw) {
        // The field gives way before a button's label has to break.
        Canvas ruler = canvas_ruler(canvas);
        double spare = column.width - GAP - buttons_draw(form, &ruler, column).width;
        double width =
            fmin(form->widget->bar_width, CLAMP(spare, 0.5 * column.width, 0.75 * column.width));
        height = form->widget->draw(form, canvas, (Area){column.x, column.y, width});
        field = width + GAP;
    }
    Area used =
        buttons_draw(form, canvas, (Area){column.x + field, column.y, column.width - field});
    return (Area){column.x, column.y, field + used.width, fmax(used.height, height)};
}

typedef Area Drawer(const Form *form, const Canvas *canvas, Area column);

// Draws halfway down the room, and as much smaller as it takes to fit. Gives the width used.
static double draw_fitted(Drawer *draw, const Form *form, const Canvas *canvas, Area room,
                          Alignment alignment) {
    Canvas ruler = canvas_ruler(canvas), fitted = *canvas;
    double scale = 1;
    Area used = draw(form, &ruler, room);
    for (int tries = 0; used.height * scale > room.height && tries < 24; tries++) {
        scale *= 0.93;
        fitted.unit = ruler.unit = canvas->unit * scale;
        used = draw(form, &ruler, (Area){.width = room.width / scale});
    }
    double x = room.x + (alignment == ALIGN_END ? room.width - used.width * scale : 0);
    double y = room.y + (room.height - used.height * scale) / 2;
    draw(form, &fitted, (Area){x / scale, y / scale, room.width / scale});
    return used.width * scale;
}

void bar_draw(const Form *form, const Canvas *canvas) {
    Area bar = canvas_whole(canvas);
    bar.y = scene_area(canvas).height;
    bar.height -= bar.y;
    canvas_fill(canvas, bar, 0, COLOUR_BACKGROUND);
    progress_draw(form, canvas, (Area){0, bar.y, bar.width, 3}, 0);
    if (canvas->cairo) { // whatever the text, the scene stays clear
        Rectangle clip = canvas_pixels(canvas, bar);
        cairo_rectangle(canvas->cairo, clip.x, clip.y, clip.width, clip.height);
        cairo_clip(canvas->cairo);
    }
    // The controls take their room first, so that no change of words moves them.
    double width = fmin(bar.width - 2 * MARGIN, WIDEST);
    Area words = {(bar.width - width) / 2, bar.y + 11, width, bar.height - 20}, controls = words;
    if (form->button_count && form_is_narrow(canvas->width, canvas->height)) {
        controls.height = CONTROL_HEIGHT + 24;
        words.height -= controls.height;
        controls.y += words.height;
        draw_fitted(draw_controls, form, canvas, controls, ALIGN_START);
    } else if (form->button_count) {
        controls.width *= 0.62;
        controls.x += width - controls.width;
        words.width -= draw_fitted(draw_controls, form, canvas, controls, ALIGN_END) + MARGIN;
    }
    draw_fitted(draw_words, form, canvas, words, ALIGN_START);
}
