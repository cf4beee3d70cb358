// Pages and questions: the progress, a column that scrolls if it must, and the buttons.
#include "harness/screens/parts.h"

#include <math.h>

static const double COLUMN_WIDTH = 740, SIDE_MARGIN = 44, END_MARGIN = 22;
static const double BREATH = 12; // above and below the content, for focus rings

static double draw_header(const Form *form, const Canvas *canvas, Area column) {
    const Screen *screen = form->screen;
    Type type = {15, .alignment = ALIGN_END};
    double width = 0, height = 0;
    if (screen->status) {
        width = fmin(canvas_text_width(canvas, screen->status, type), column.width * 0.7);
        height = canvas_text(canvas, screen->status, type, COLOUR_MUTED,
                             (Area){column.x + column.width - width, END_MARGIN, width});
        width += 16;
    }
    if (screen->progress >= 0)
        progress_draw(form, canvas, (Area){column.x, END_MARGIN + 9, column.width - width, 4}, 2);
    return END_MARGIN + MAX(height, 22) + 8;
}

// A tone shows as a shape as well as a colour.
static double draw_title(const Form *form, const Canvas *canvas, Area row) {
    static const struct {
        Icon icon;
        Colour colour;
    } tones[] = {[TONE_RIGHT] = {ICON_TICK, COLOUR_RIGHT},
                 [TONE_WRONG] = {ICON_CROSS, COLOUR_WRONG},
                 [TONE_ALERT] = {ICON_ALERT, COLOUR_ALERT}};
    const Screen *screen = form->screen;
    double height = 0;
    if (screen->tone != TONE_PLAIN) {
        Area disc = {row.x, row.y + 2, 44, 44};
        canvas_fill(canvas, disc, 22, tones[screen->tone].colour);
        canvas_icon(canvas, tones[screen->tone].icon, area_inset(disc, 11), COLOUR_BACKGROUND);
        row.x += 60;
        row.width -= 60;
        height = 48;
    }
    // Above a question, the prompt is what matters.
    bool minor = form->widget != NULL;
    height = fmax(height, canvas_text(canvas, screen->title, (Type){minor ? 17 : 32, true},
                                      minor ? COLOUR_MUTED : COLOUR_BRIGHT, row));
    return height > 0 ? height + (minor ? 8 : 16) : 0;
}

static double draw_content(const Form *form, const Canvas *canvas, Area column) {
    Area row = column;
    row.y += BREATH;
    row.y += draw_title(form, canvas, row);
    double text_height = document_draw(form->document, canvas, row);
    row.y += text_height;
    if (form->widget) {
        row.y += text_height > 0 ? 28 : 0;
        row.y += canvas_text(canvas, form->question->prompt, (Type){26, true}, COLOUR_BRIGHT, row);
        row.y += 24;
        row.y += form->widget->draw(form, canvas, row);
    }
    return row.y + BREATH - column.y;
}

static double draw_footer(const Form *form, const Canvas *canvas, Area column) {
    int wait = form_seconds_left(form, 0);
    if (!form->button_count && !wait)
        return 0;
    Area row = column;
    bool chooses = form->button_count > 1 || form->screen->deliberate;
    const char *hint = form->widget ? form_word(form, form->widget->hint)
                       : chooses    ? form_word(form, "form.hint.buttons")
                                    : NULL;
    // A notice takes the hint's place, and a countdown keeps its room when it is over, so that the
    // buttons stay where they are.
    Type hint_type = {15, .kind = TEXT_FORMATTED}, notice_type = {17};
    g_autofree char *notice = notice_text(form);
    g_autofree char *tallest = wait ? countdown_text(form, wait) : NULL;
    row.y += 8;
    row.height = fmax(hint ? 28 : 0, canvas_text_height(canvas, hint, hint_type, row.width));
    row.height = fmax(row.height, canvas_text_height(canvas, tallest, notice_type, row.width));
    if (form->look.seconds_left == 0)
        row.height = fmax(row.height, canvas_text_height(canvas, notice, notice_type, row.width));
    if (notice)
        canvas_label(canvas, notice, notice_type, notice_colour(form), row);
    else
        canvas_label(canvas, hint, hint_type, COLOUR_MUTED, row);
    row.y += row.height + 14;
    return row.y + buttons_draw(form, canvas, row).height - column.y;
}

static void draw_scrolled(const Form *form, const Canvas *canvas, Area viewport, double height) {
    Area band = {0, viewport.y, canvas_whole(canvas).width, viewport.height};
    Canvas inner = *canvas;
    inner.clip = canvas_pixels(canvas, band);
    inner.scroll = form->look.scroll;
    canvas_zone(canvas, ZONE_VIEWPORT, viewport);
    canvas_zone(&inner, ZONE_CONTENT, (Area){viewport.x, viewport.y, viewport.width, height});
    if (canvas->cairo) {
        cairo_save(canvas->cairo);
        cairo_rectangle(canvas->cairo, 0, inner.clip.y, inner.clip.width, inner.clip.height);
        cairo_clip(canvas->cairo);
    }
    draw_content(form, &inner, viewport);
    if (canvas->cairo)
        cairo_restore(canvas->cairo);
}

void sheet_draw(const Form *form, const Canvas *canvas) {
    Area whole = canvas_whole(canvas);
    double width = fmin(COLUMN_WIDTH, whole.width - 2 * SIDE_MARGIN);
    Area column = {(whole.width - width) / 2, 0, width};
    double top = draw_header(form, canvas, column);
    Canvas ruler = canvas_ruler(canvas);
    double content = draw_content(form, &ruler, column), footer = draw_footer(form, &ruler, column);
    double room = fmax(whole.height - top - footer - END_MARGIN, 100);
    // Short content sits a little above the middle. Questions start at one height where they can,
    // so that the eye finds each next prompt, and a growing text field does not move it.
    double spare = fmax(room - content, 0);
    column.y = top + (form->widget ? fmin(spare / 2, whole.height * 0.16) : spare * 0.42);
    column.height = fmin(content, room);
    draw_scrolled(form, canvas, column, content);
    scrolling_draw(form, canvas, column, content);
    column.y += column.height;
    draw_footer(form, canvas, column);
}
