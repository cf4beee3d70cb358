// Likert items and sliders: a number of steps from the minimum, and no answer until one is given.

#include "base/text.h"
#include "harness/responses/numeric.h"
#include "harness/responses/options.h"
#include "trials/protocol/question_source.h"

#include <math.h>

static const Type POINT_LABEL = {16, .alignment = ALIGN_MIDDLE};
static const double NARROWEST_POINT = 44, HANDLE = 14;

enum {
    MOST_LIKERT_POINTS = 21,
    MOST_SLIDER_STEPS = 100000,
    BAR_WIDTH = 580
};

static double step_size(const Question *question) {
    return question->step > 0 ? question->step : 1;
}

static int last_step(const Question *question) {
    double steps = (question->maximum - question->minimum) / step_size(question);
    return (int)fmin(fmax(floor(steps + 1e-9), 0), 1e9);
}

// Rounded, so that three steps of 0.1 from -0.3 give 0.
static double value_at(const Question *question, int step) {
    double scale = pow(10, ceil(6 - log10(step_size(question))));
    double value = question->minimum + step * step_size(question);
    return step == 0 ? question->minimum : fmin(round(value * scale) / scale, question->maximum);
}

static double draw_ends(const Canvas *canvas, const char *low, const char *high, Area row) {
    row.width = row.width / 2 - 16;
    double height = canvas_text(canvas, low, (Type){17}, COLOUR_BODY, row);
    row.x += row.width + 32;
    return fmax(height,
                canvas_text(canvas, high, (Type){17, .alignment = ALIGN_END}, COLOUR_BODY, row));
}

static bool is_chosen(const Form *form, int step) {
    return form->look.entry.given && form->look.entry.value == step;
}

static bool labels_fit(const Question *question, const Canvas *canvas, double width) {
    for (const char *const *label = question->labels; *label; label++) {
        g_auto(GStrv) words = g_strsplit(*label, " ", -1);
        for (char **word = words; *word; word++)
            if (canvas_text_width(canvas, *word, POINT_LABEL) > width)
                return false;
    }
    return width >= NARROWEST_POINT;
}

static double draw_likert_list(const Form *form, const Canvas *canvas, Area column) {
    Area row = column;
    for (int i = 0; i <= last_step(form->question); i++) {
        NumberText key = number_text(value_at(form->question, i));
        OptionRow option = {form->question->labels[i], key.text, ZONE_ITEM + i, is_chosen(form, i),
                            i == form->look.entry.value};
        row.y += option_draw(form, canvas, option, row);
    }
    return row.y - OPTION_GAP - column.y;
}

// Gives the height, with the label.
static double draw_point(const Form *form, const Canvas *canvas, int step, const char *label,
                         Area area) {
    bool chosen = is_chosen(form, step), hover = form->look.hover == ZONE_ITEM + step;
    Colour accent = hover ? COLOUR_ACCENT_HOVER : COLOUR_ACCENT;
    canvas_box(canvas, area, CORNER, chosen ? accent : (hover ? COLOUR_HOVER : COLOUR_SURFACE),
               chosen ? accent : (hover ? COLOUR_FAINT : COLOUR_EDGE));
    NumberText number = number_text(value_at(form->question, step));
    canvas_label(canvas, number.text, (Type){20, true, ALIGN_MIDDLE},
                 chosen ? COLOUR_WELL : COLOUR_BRIGHT, area);
    if (label)
        area.height += 10 + canvas_text(canvas, label, POINT_LABEL, COLOUR_BODY,
                                        (Area){area.x, area.y + area.height + 10, area.width});
    canvas_zone(canvas, ZONE_ITEM + step, area);
    if (step == form->look.entry.value)
        canvas_zone(canvas, ZONE_ATTENTION, area);
    return area.height;
}

static double draw_likert(const Form *form, const Canvas *canvas, Area column) {
    const Question *question = form->question;
    int count = last_step(question) + 1, labels = label_count(question);
    int most = (int)fmax((column.width + OPTION_GAP) / (NARROWEST_POINT + OPTION_GAP), 1);
    int rows = (count + most - 1) / most, across = (count + rows - 1) / rows;
    double pitch = (column.width + OPTION_GAP) / across, bottom = column.y;
    bool each = labels == count;
    if (each && (rows > 1 || !labels_fit(question, canvas, pitch - OPTION_GAP)))
        return draw_likert_list(form, canvas, column);
    for (int i = 0; i < count; i++) {
        int row = i / across;
        Area area = {column.x + i % across * pitch, column.y + row * (60 + OPTION_GAP),
                     pitch - OPTION_GAP, 60};
        const char *label = each ? question->labels[i] : NULL;
        bottom = fmax(bottom, area.y + draw_point(form, canvas, i, label, area));
    }
    if (!each && labels >= 2) {
        // Over several rows, a label's place no longer tells which end it names.
        NumberText low = number_text(question->minimum), high = number_text(question->maximum);
        const char *first = question->labels[0], *last = question->labels[labels - 1];
        g_autofree char *from = g_strdup_printf("%s = %s", low.text, first);
        g_autofree char *to = g_strdup_printf("%s = %s", high.text, last);
        bottom += 10 + draw_ends(canvas, rows > 1 ? from : first, rows > 1 ? to : last,
                                 (Area){column.x, bottom + 10, column.width});
    }
    return bottom - column.y;
}

static double draw_slider(const Form *form, const Canvas *canvas, Area column) {
    const Question *question = form->question;
    const Entry *entry = &form->look.entry;
    int last = MAX(last_step(question), 1), labels = label_count(question);
    bool hover = form->look.hover == ZONE_FIELD;
    Area track = {column.x + HANDLE, column.y + 46, column.width - 2 * HANDLE, 6};
    Area field = {column.x - 6, column.y + 14, column.width + 12, 62};
    canvas_zone(canvas, ZONE_TRACK, track);
    canvas_zone(canvas, ZONE_FIELD, field);
    canvas_zone(canvas, ZONE_ATTENTION, field);
    int ticks = last <= 25 ? last : 2;
    for (int i = 0; i <= ticks; i++)
        canvas_fill(canvas, (Area){track.x + track.width * i / ticks - 1, track.y - 7, 2, 20}, 0,
                    hover ? COLOUR_MUTED : COLOUR_FAINT);
    canvas_fill(canvas, track, 0, hover ? COLOUR_MUTED : COLOUR_FAINT);
    if (entry->given) {
        double x = track.x + track.width * entry->value / last;
        canvas_box(canvas, area_around(x, track.y + 3, HANDLE), HANDLE,
                   hover ? COLOUR_ACCENT_HOVER : COLOUR_ACCENT, COLOUR_BACKGROUND);
        NumberText value = number_text(value_at(question, entry->value));
        Type type = {19, true, ALIGN_MIDDLE};
        double width = canvas_text_width(canvas, value.text, type);
        double left = CLAMP(x - width / 2, column.x, column.x + column.width - width);
        canvas_text(canvas, value.text, type, COLOUR_ACCENT, (Area){left, column.y, width});
    }
    NumberText low = number_text(question->minimum), high = number_text(question->maximum);
    return 76 + draw_ends(canvas, labels >= 2 ? question->labels[0] : low.text,
                          labels >= 2 ? question->labels[labels - 1] : high.text,
                          (Area){column.x, column.y + 76, column.width});
}

static bool choose(Form *form, double step) {
    form->look.entry.value = (int)fmin(fmax(round(step), 0), last_step(form->question));
    form->look.entry.given = true;
    return true;
}

static bool handle_keys(Form *form, const Input *input, int stride) {
    const Question *question = form->question;
    Entry *entry = &form->look.entry;
    double number = 0;
    if (input_erases(input)) {
        entry->given = false;
        form->digits[0] = 0;
        return true;
    }
    if (input_picks(form, input, question->minimum, question->maximum, &number))
        return choose(form, (number - question->minimum) / step_size(question));
    int step = input_sideways(form, input);
    if (step) // the first press starts in the middle, which favours neither end
        return choose(form, entry->given ? entry->value + step * stride
                                         : last_step(question) / 2.0 + step * 0.25);
    if (input->kind == INPUT_KEY_DOWN && (input->key == KEY_HOME || input->key == KEY_END))
        return choose(form, input->key == KEY_HOME ? 0 : last_step(question));
    return false;
}

static bool handle_likert(Form *form, const Input *input) {
    if (input->kind == INPUT_PRESS && form->held >= ZONE_ITEM)
        return choose(form, form->held - ZONE_ITEM);
    bool listed = form_zone(form, ZONE_ITEM).width == form_zone(form, ZONE_VIEWPORT).width;
    const Entry *entry = &form->look.entry;
    if (listed && input->kind == INPUT_KEY_DOWN && (input->key == KEY_UP || input->key == KEY_DOWN))
        return choose(form, entry->given ? entry->value + (input->key == KEY_UP ? -1 : 1) : 0);
    return handle_keys(form, input, 1);
}

static bool handle_slider(Form *form, const Input *input) {
    int last = last_step(form->question);
    if (!input_drags(form, input, ZONE_FIELD))
        return handle_keys(form, input, input->shift ? MAX(last / 10, 1) : 1);
    Rectangle track = form_zone(form, ZONE_TRACK);
    double share = (double)(input->x - track.x) / track.width;
    return choose(form, (form->canvas.mirrored ? 1 - share : share) * last);
}

static Complaint answer_scale(Form *form, Reply *reply) {
    if (!form->look.entry.given)
        return COMPLAINT_EMPTY;
    reply->number = value_at(form->question, form->look.entry.value);
    return COMPLAINT_NONE;
}

static bool read_likert(const QuestionSource *source, Question *question, GError **error) {
    if (!read_range(source, (Question){.minimum = 1, .maximum = 5, .step = 1}, question, error))
        return false;
    double steps = question->maximum - question->minimum;
    if (question->step != 1 || question->minimum != floor(question->minimum) ||
        steps != floor(steps) || steps >= MOST_LIKERT_POINTS)
        return fail_input(error, source->map->where,
                          "a Likert item has at most %d points, which are whole numbers. Make "
                          "\"%s\" a slider.",
                          MOST_LIKERT_POINTS, source->name);
    return read_labels(source, (int)steps + 1, question, error);
}

static bool read_slider(const QuestionSource *source, Question *question, GError **error) {
    if (!read_range(source, (Question){.maximum = 100, .step = 1}, question, error))
        return false;
    double steps = (question->maximum - question->minimum) / question->step;
    if (steps > MOST_SLIDER_STEPS || steps < 0.5 || fabs(steps - round(steps)) > 1e-6)
        return fail_input(error, source->map->where,
                          "the step of \"%s\" must divide its range into at most %d equal parts.",
                          source->name, MOST_SLIDER_STEPS);
    return read_labels(source, 0, question, error);
}

const ResponseType likert_response = {
    "likert",
    NUMERIC_RESPONSE,
    .rating = true,
    .keys = CHOICES("minimum", "maximum", "step", "labels"),
    .read = read_likert,
    .widget = &(const Widget){"form.hint.likert", NULL, draw_likert, handle_likert, answer_scale,
                              BAR_WIDTH, .takes_arrows = true},
};

const ResponseType slider_response = {
    "slider",
    NUMERIC_RESPONSE,
    .rating = true,
    .keys = CHOICES("minimum", "maximum", "step", "labels"),
    .read = read_slider,
    .widget = &(const Widget){"form.hint.slider", NULL, draw_slider, handle_slider, answer_scale,
                              BAR_WIDTH, .takes_arrows = true},
};
