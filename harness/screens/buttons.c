// The buttons of a page, a question or the bar.
#include "harness/screens/parts.h"

#include <math.h>
#include <string.h>

static const Type LABEL = {18, true, ALIGN_MIDDLE}, KEY = {13, true, ALIGN_MIDDLE};
static const double GAP = 12, PADDING = 18, NARROWEST_WRAPPED = 220;

static bool are_options(const Form *form) {
    return form->widget && form->widget->option_buttons;
}

int buttons_default(const Form *form) {
    return form_has_field(form) ? MAX(form->look.focus, 0) : form->look.focus;
}

char buttons_key(const Form *form, int button) {
    if (!are_options(form))
        return 0;
    const char *keys = form->question->keys ? form->question->keys : "123456789";
    return (size_t)button < strlen(keys) ? g_ascii_tolower(keys[button]) : (char)0;
}

// The key to show on a button if it has one, or would have with the focus; or NULL.
static char *key_name(const Form *form, int button) {
    if (!are_options(form))
        return g_strdup(form_word(form, "form.enter"));
    static const char *const arrows[] = {"←", "→", "↑", "↓"};
    char key[] = {g_ascii_toupper(buttons_key(form, button)), 0};
    if (*key >= KEY_LEFT && *key <= KEY_DOWN)
        return g_strdup(arrows[*key - KEY_LEFT]);
    if (*key == KEY_SPACE)
        return g_strdup(form_word(form, "form.space"));
    return *key && g_ascii_strcasecmp(key, form->buttons[button]) != 0 ? g_strdup(key) : NULL;
}

static double key_width(const Canvas *canvas, const char *key) {
    return key ? MAX(24, canvas_text_width(canvas, key, KEY) + 14) : 0;
}

// What a button needs beside its label.
static double margins(const Form *form, const Canvas *canvas, int button) {
    g_autofree char *key = key_name(form, button);
    return 2 * PADDING + (key ? key_width(canvas, key) + GAP : 0);
}

static void draw_button(const Form *form, const Canvas *canvas, int button, Area area) {
    bool locked = form->look.seconds_left > 0, usual = button == buttons_default(form);
    bool hover = form->look.hover == ZONE_BUTTON + button && !locked, filled = usual && !locked;
    Colour fill = filled  ? (hover ? COLOUR_ACCENT_HOVER : COLOUR_ACCENT)
                  : hover ? COLOUR_HOVER
                          : COLOUR_SURFACE;
    Colour ink = filled ? COLOUR_WELL : locked ? COLOUR_FAINT : COLOUR_BRIGHT;
    canvas_zone(canvas, ZONE_BUTTON + button, area);
    canvas_box(canvas, area, CORNER, fill,
               filled || locked ? fill : (hover ? COLOUR_FAINT : COLOUR_EDGE));
    if (button == form->look.focus && (form_has_field(form) || form->button_count > 1))
        canvas_focus(canvas, area, CORNER);

    Area label = {area.x + PADDING, area.y, area.width - 2 * PADDING, area.height};
    g_autofree char *key = usual || are_options(form) ? key_name(form, button) : NULL;
    if (key) {
        double width = key_width(canvas, key);
        Area cap = {label.x + label.width - width, area.y + area.height / 2 - 12, width, 24};
        canvas_box(canvas, cap, 5, fill, filled ? COLOUR_CHOSEN : COLOUR_FAINT);
        canvas_label(canvas, key, KEY, filled || locked ? ink : COLOUR_MUTED, cap);
        label.width -= width + GAP;
    }
    canvas_label(canvas, form->buttons[button], LABEL, ink, label);
}

typedef struct {
    int across;
    double width, height; // of a button: all have one size, so that none looks like the answer
    double total_height;
} ButtonGrid;

static ButtonGrid grid_of(const Form *form, const Canvas *canvas, int rows, double natural,
                          double room) {
    ButtonGrid grid = {.across = (form->button_count + rows - 1) / rows, .height = CONTROL_HEIGHT};
    grid.width = fmin(natural, (room + GAP) / grid.across - GAP);
    // A page has room to stack long labels; the bar must wrap them side by side.
    double narrowest = form_is_sheet(form) ? natural : fmin(natural, NARROWEST_WRAPPED);
    if (grid.across > 1 && grid.width < narrowest)
        return (ButtonGrid){.across = 1, .total_height = INFINITY};
    for (int i = 0; i < form->button_count; i++)
        grid.height =
            fmax(grid.height, 20 + canvas_text_height(canvas, form->buttons[i], LABEL,
                                                      grid.width - margins(form, canvas, i)));
    grid.total_height = ceil((double)form->button_count / grid.across) * (grid.height + GAP) - GAP;
    return grid;
}

Area buttons_draw(const Form *form, const Canvas *canvas, Area column) {
    int count = form->button_count;
    if (!count)
        return (Area){column.x, column.y};
    double natural = CONTROL_HEIGHT + 8;
    for (int i = 0; i < count; i++)
        natural = fmax(natural, canvas_text_width(canvas, form->buttons[i], LABEL) +
                                    margins(form, canvas, i));
    ButtonGrid grid = grid_of(form, canvas, count, natural, column.width);
    for (int rows = count - 1; rows >= 1; rows--) {
        ButtonGrid other = grid_of(form, canvas, rows, natural, column.width);
        grid = other.total_height < grid.total_height ? other : grid;
    }
    for (int i = 0; i < count; i++) {
        int row = i / grid.across;
        draw_button(form, canvas, i,
                    (Area){column.x + i % grid.across * (grid.width + GAP),
                           column.y + row * (grid.height + GAP), grid.width, grid.height});
    }
    return (Area){column.x, column.y, grid.across * (grid.width + GAP) - GAP, grid.total_height};
}
