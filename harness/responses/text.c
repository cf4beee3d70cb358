// A field for free text. It grows with its content, and the page scrolls after the caret.

#include "harness/screens/state.h"

#include <math.h>
#include <string.h>

static const Type TYPED = {20, .kind = TEXT_TYPED};
static const double PADDING = 16, LEAST_HEIGHT = 150;

static void underline_composition(const Form *form, const Canvas *canvas, PangoLayout *layout,
                                  Rectangle origin) {
    int start = form->look.entry.caret;
    g_autoptr(GArray) spans = layout_spans(layout, start, start + (int)form->composing->len);
    for (guint i = 0; i < spans->len; i++) {
        Rectangle line = g_array_index(spans, Rectangle, i);
        line = (Rectangle){origin.x + line.x, origin.y + line.y + (int)ceil(4 * canvas->unit),
                           line.width, (int)ceil(canvas->unit)};
        canvas_paint(canvas, line, COLOUR_ACCENT, 1);
    }
}

static double draw_text(const Form *form, const Canvas *canvas, Area column) {
    int caret = form->look.entry.caret;
    g_autoptr(GString) shown = g_string_new(form->text->str);
    g_string_insert(shown, caret, form->composing->str);
    Area inside = area_inset(column, PADDING);
    inside.height = canvas_text_height(canvas, shown->str, TYPED, inside.width);
    column.height = fmax(form_is_sheet(form) ? LEAST_HEIGHT : 0, inside.height + 2 * PADDING);
    bool focused = form->look.focus == NOTHING, hover = form->look.hover == ZONE_FIELD;
    canvas_zone(canvas, ZONE_FIELD, column);
    canvas_zone(canvas, ZONE_TRACK, inside);
    canvas_box(canvas, column, CORNER, COLOUR_WELL,
               hover ? COLOUR_ACCENT_HOVER : (focused ? COLOUR_ACCENT : COLOUR_EDGE));
    if (shown->len)
        canvas_text(canvas, shown->str, TYPED, COLOUR_BRIGHT, inside);
    else
        canvas_text(canvas, form_word(form, "form.type_here"), (Type){TYPED.size}, COLOUR_FAINT,
                    (Area){inside.x + 4, inside.y, inside.width - 4});

    PangoLayout *layout = canvas_layout(canvas, shown->str, TYPED, inside.width);
    if (canvas->cairo && form->composing->len)
        underline_composition(form, canvas, layout, canvas_pixels(canvas, inside));
    PangoRectangle place;
    pango_layout_get_cursor_pos(layout, caret + (int)form->composing->len, &place, NULL);
    double scale = PANGO_SCALE * canvas->unit, x = fmin(fmax(place.x / scale, 0), inside.width);
    Area bar = {inside.x + (canvas->mirrored ? inside.width - x : x) - 1,
                inside.y + (place.y + place.height / 2.0) / scale - 13, 2, 26};
    canvas_zone(canvas, ZONE_ATTENTION, bar);
    if (focused)
        canvas_fill(canvas, bar, 0, COLOUR_ACCENT);
    return column.height;
}

static PangoLayout *text_layout(const Form *form) {
    return canvas_layout(&form->canvas, form->text->str, TYPED,
                         form_zone(form, ZONE_TRACK).width / form->canvas.unit);
}

// Pango gives a place as a grapheme's first byte and a number of characters past it.
static int byte_place(const Form *form, int index, int trailing) {
    return (int)(g_utf8_offset_to_pointer(form->text->str + index, trailing) - form->text->str);
}

static int place_at(const Form *form, int x, int y) {
    int index = 0, trailing = 0;
    pango_layout_xy_to_index(text_layout(form), x, y, &index, &trailing);
    return byte_place(form, index, trailing);
}

// The next boundary between graphemes, before or after the caret.
static int boundary(const Form *form, int direction) {
    int count = 0;
    const PangoLogAttr *breaks = pango_layout_get_log_attrs_readonly(text_layout(form), &count);
    int at =
        (int)g_utf8_pointer_to_offset(form->text->str, form->text->str + form->look.entry.caret);
    do
        at += direction;
    while (at > 0 && at < count - 1 && !breaks[at].is_cursor_position);
    return byte_place(form, 0, CLAMP(at, 0, count - 1));
}

// Where a key moves the caret, or NOTHING.
static int moved_caret(const Form *form, Key key) {
    PangoLayout *layout = text_layout(form);
    int caret = form->look.entry.caret, index = 0, trailing = 0, row = 0;
    pango_layout_index_to_line_x(layout, caret, FALSE, &row, NULL);
    const PangoLayoutLine *line = pango_layout_get_line_readonly(layout, row);
    if (key == KEY_LEFT || key == KEY_RIGHT) {
        pango_layout_move_cursor_visually(layout, TRUE, caret, 0, key == KEY_LEFT ? -1 : 1, &index,
                                          &trailing);
        return index < 0 || index == G_MAXINT ? caret : byte_place(form, index, trailing);
    }
    if (key == KEY_HOME)
        return line->start_index;
    PangoRectangle place;
    pango_layout_get_cursor_pos(layout, caret, &place, NULL);
    int middle = place.y + place.height / 2, far = G_MAXINT / 4;
    if (key == KEY_END)
        return place_at(form, line->resolved_dir == PANGO_DIRECTION_RTL ? -far : far, middle);
    int pitch = (int)(1.5 * TYPED.size * form->canvas.unit * PANGO_SCALE);
    if (key == KEY_UP && row > 0)
        return place_at(form, place.x, middle - pitch);
    if (key == KEY_DOWN && row < pango_layout_get_line_count(layout) - 1)
        return place_at(form, place.x, middle + pitch);
    return NOTHING;
}

// An input's text without control characters, or bytes that were cut off in mid-character.
static char *printable(const Input *input) {
    const char *end = NULL;
    g_utf8_validate_len(input->text, sizeof input->text, &end);
    GString *kept = g_string_new(NULL);
    for (const char *at = input->text; at < end; at = g_utf8_next_char(at))
        if (*at == '\n' || !g_unichar_iscntrl(g_utf8_get_char(at)))
            g_string_append_unichar(kept, g_utf8_get_char(at));
    return g_string_free(kept, FALSE);
}

static void insert(Form *form, const char *text) {
    if (g_utf8_strlen(form->text->str, -1) + g_utf8_strlen(text, -1) > LONGEST_TEXT_ANSWER) {
        form->look.complaint = COMPLAINT_FULL;
        return;
    }
    g_string_insert(form->text, form->look.entry.caret, text);
    form->look.entry.caret += (int)strlen(text);
    form->look.entry.edits++;
}

static bool handle_key(Form *form, const Input *input) {
    Entry *entry = &form->look.entry;
    if (input->key == KEY_ENTER && input->shift) {
        insert(form, "\n");
        return true;
    }
    if (input_erases(input)) {
        int other = boundary(form, input->key == KEY_DELETE ? 1 : -1);
        int length = ABS(other - entry->caret);
        entry->caret = MIN(entry->caret, other);
        g_string_erase(form->text, entry->caret, length);
        entry->edits += length > 0;
        return true;
    }
    int caret = moved_caret(form, input->key);
    entry->caret = caret == NOTHING ? entry->caret : caret;
    return caret != NOTHING;
}

static bool handle_text(Form *form, const Input *input) {
    if (input->kind == INPUT_TEXT || input->kind == INPUT_COMPOSE) {
        g_autofree char *text = printable(input);
        g_string_assign(form->composing, input->kind == INPUT_COMPOSE ? text : "");
        form->look.entry.edits++;
        if (input->kind == INPUT_TEXT)
            insert(form, text);
        return true;
    }
    // While an input method composes, the keys are its own: its Enter must not confirm.
    if (input->kind == INPUT_KEY_DOWN)
        return form->composing->len || handle_key(form, input);
    if (input->kind != INPUT_PRESS || form->held != ZONE_FIELD || form->composing->len)
        return false;
    Rectangle origin = form_zone(form, ZONE_TRACK);
    form->look.entry.caret = place_at(form, (int)(input->x - origin.x) * PANGO_SCALE,
                                      (int)(input->y - origin.y) * PANGO_SCALE);
    return true;
}

static Complaint answer_text(Form *form, Reply *reply) {
    // What the participant sees in the field is the answer, unfinished composition included.
    GString *text = g_string_new(form->text->str);
    g_string_insert(text, form->look.entry.caret, form->composing->str);
    g_autofree char *all = g_strstrip(g_string_free(text, FALSE));
    if (!*all)
        return COMPLAINT_EMPTY;
    if (g_utf8_strlen(all, -1) > LONGEST_TEXT_ANSWER)
        return COMPLAINT_FULL;
    reply->text = g_string_chunk_insert(form->replies, all);
    return COMPLAINT_NONE;
}

static bool read_text(const QuestionSource *source, Question *question, GError **error) {
    (void)source, (void)question, (void)error;
    return true;
}

static char *store(const Question *question, const Reply *reply) {
    (void)question;
    return g_strdup(reply->text);
}

static Reply parse(const Question *question, const char *answer) {
    (void)question;
    return (Reply){.text = answer};
}

static bool matches(const char *answer, const char *wanted) {
    g_autofree char *typed = g_strstrip(g_utf8_casefold(answer, -1));
    g_autofree char *folded = g_utf8_casefold(wanted, -1);
    return strcmp(typed, folded) == 0;
}

static void score_text(const Question *question, const Reply *reply, const char *truth,
                       Score *score) {
    (void)question;
    score_set(score, "correct", matches(reply->text, truth));
}

static Reply guess(const Question *question, Random *random) {
    (void)random;
    return parse(question, "A simulated answer.");
}

const ResponseType text_response = {
    "text",
    .typical_seconds = 40,
    .read = read_text,
    .widget = &(const Widget){"form.hint.text", NULL, draw_text, handle_text, answer_text,
                              .bar_width = 580, .takes_text = true, .takes_arrows = true},
    .store = store,
    .parse = parse,
    .matches = matches,
    .score = score_text,
    .guess = guess,
};
