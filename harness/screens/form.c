#include "harness/screens/form.h"

#include "harness/screens/parts.h"

static void draw(const Form *form, const Canvas *canvas) {
    if (form_is_sheet(form)) {
        sheet_draw(form, canvas);
    } else {
        scene_layer_draw(form, canvas);
        bar_draw(form, canvas);
    }
}

void form_arrange(Form *form) {
    lettering_sweep(form->canvas.lettering);
    Canvas canvas = form->canvas;
    canvas.zones = g_array_set_size(form->zones, 0);
    draw(form, &canvas);
    form->stale = true;
}

static void add_buttons(Form *form, const char *const *labels, int most) {
    for (; form->button_count < most && labels[form->button_count]; form->button_count++)
        form->buttons[form->button_count] = labels[form->button_count];
}

static void add_widget(Form *form) {
    const ResponseType *type = form->question->type;
    bool sheet = form_is_sheet(form);
    form->widget = !sheet && type->trial_widget ? type->trial_widget : type->widget;
    if (form->widget->option_buttons)
        add_buttons(form, form->question->labels, MOST_OPTIONS);
    if (form_has_field(form))
        form_add_main_button(form, sheet ? "form.continue" : "form.confirm");
    if (form_has_field(form) && form->question->optional)
        form->buttons[form->button_count++] = form_word(form, "form.skip");
    if (form->widget->open)
        form->widget->open(form);
}

Form *form_new(const FormDescription *description) {
    const Screen *screen = description->screen;
    Form *form = g_new(Form, 1);
    *form = (Form){.screen = screen,
                   .strings = description->strings,
                   .question = screen->question,
                   .cue = description->cue ? picture_new(description->cue) : NULL,
                   .look = {.entry.cursor = NOTHING, .focus = NOTHING},
                   .text = g_string_new(NULL),
                   .composing = g_string_new(NULL),
                   .pointer = {{-1, -1}},
                   .replies = g_string_chunk_new(64),
                   .canvas = {.lettering = lettering_new(description->strings),
                              .unit = 1,
                              .theme = description->theme},
                   .zones = g_array_new(FALSE, FALSE, sizeof(Zone))};
    form->canvas.mirrored = settings_is(form->strings, "direction", "right-to-left");
    form->document =
        document_new(form_is_sheet(form) ? screen->text : NULL, screen->folder, form->strings);
    form->look.seconds_left = form_seconds_left(form, 0);
    if (screen->kind == SCREEN_PAGE) {
        add_buttons(form, screen->buttons, MOST_BUTTONS);
        form->look.focus = screen->deliberate || !form->button_count ? NOTHING : 0;
    } else if (screen->kind != SCREEN_FIXATION) {
        add_widget(form);
    }
    form_resize(form, description->width, description->height, description->marks);
    return form;
}

void form_free(Form *form) {
    if (!form)
        return;
    document_free(form->document);
    picture_free(form->cue);
    lettering_free(form->canvas.lettering);
    g_string_free(form->text, TRUE);
    g_string_free(form->composing, TRUE);
    g_array_unref(form->zones);
    g_string_chunk_free(form->replies);
    g_free(form->pixels[0]);
    g_free(form->pixels[1]);
    g_free(form);
}

void form_resize(Form *form, int width, int height, const vec2s *marks) {
    for (int i = 0; marks && i < form->screen->mark_count; i++) {
        form->stale |= marks[i].x != form->marks[i].x || marks[i].y != form->marks[i].y;
        form->marks[i] = marks[i];
    }
    Canvas *canvas = &form->canvas;
    width = MAX(width, 1);
    height = MAX(height, 1);
    if (width == canvas->width && height == canvas->height)
        return;
    double unit = form_unit(width, height);
    form->look.scroll = (int)(form->look.scroll * unit / canvas->unit);
    canvas->width = width;
    canvas->height = height;
    canvas->unit = unit;
    canvas->clip = (Rectangle){0, 0, width, height};
    g_clear_pointer(&form->pixels[0], g_free);
    g_clear_pointer(&form->pixels[1], g_free);
    // What was under the pointer has moved.
    form->pressed = false;
    form->held = form->look.hover = ZONE_NONE;
    form_arrange(form);
    scrolling_settle(form, false);
}

void form_shift_mark(Form *form, int mark, const float shifts[2]) {
    for (int eye = 0; eye < 2; eye++) {
        form->stale |= form->mark_shifts[eye][mark] != shifts[eye];
        form->mark_shifts[eye][mark] = shifts[eye];
    }
}

const Widget *form_widget(const Form *form) {
    return form->widget;
}

void form_hide_scene(Form *form) {
    if (form->scene_hidden)
        return;
    form->scene_hidden = true;
    form_arrange(form);
}

Rectangle form_caret(const Form *form) {
    return form->widget && form->widget->takes_text ? form_zone(form, ZONE_ATTENTION)
                                                    : (Rectangle){0};
}

static void paint(Form *form) {
    Canvas canvas = form->canvas;
    Painting *painting = &form->paintings[form->eye];
    uint8_t **pixels = &form->pixels[form->eye];
    if (!*pixels) {
        *pixels = g_malloc0_n((size_t)canvas.width * canvas.height, 4);
        *painting = (Painting){.pixels = *pixels};
    }
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        *pixels, CAIRO_FORMAT_ARGB32, canvas.width, canvas.height, 4 * canvas.width);
    canvas.cairo = cairo_create(surface);
    cairo_set_line_cap(canvas.cairo, CAIRO_LINE_CAP_ROUND);
    if (form->screen->kind == SCREEN_STIMULUS && !form->scene_hidden) {
        cairo_set_operator(canvas.cairo, CAIRO_OPERATOR_CLEAR);
        for (int i = 0; i < painting->part_count; i++)
            canvas_paint(&canvas, painting->parts[i], COLOUR_BACKGROUND, 1);
        cairo_set_operator(canvas.cairo, CAIRO_OPERATOR_OVER);
        painting->part_count = scene_layer_parts(form, painting->parts);
    } else {
        canvas_fill(&canvas, canvas_whole(&canvas), 0, COLOUR_BACKGROUND);
        painting->parts[0] = canvas.clip;
        painting->part_count = 1;
    }
    draw(form, &canvas);
    if (cairo_status(canvas.cairo) != CAIRO_STATUS_SUCCESS)
        g_warning("cannot paint the screen: %s",
                  cairo_status_to_string(cairo_status(canvas.cairo)));
    cairo_destroy(canvas.cairo);
    cairo_surface_destroy(surface);
}

Painting form_paint(Form *form, double time) {
    if (form_seconds_left(form, time) != form->look.seconds_left) {
        form->look.seconds_left = form_seconds_left(form, time);
        form_arrange(form);
    }
    bool differ = false;
    for (int i = 0; i < form->screen->mark_count; i++)
        differ |= form->mark_shifts[0][i] != form->mark_shifts[1][i];
    for (int eye = differ; eye >= 0; eye--) {
        form->eye = eye;
        if (form->stale)
            paint(form);
        form->paintings[eye].changed = form->stale;
    }
    form->paintings[0].right = differ ? &form->paintings[1] : NULL;
    form->stale = false;
    return form->paintings[0];
}
