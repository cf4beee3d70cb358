// A typed number, between buttons that step it for those who use the mouse alone.

#include "base/text.h"
#include "harness/responses/numeric.h"
#include "trials/protocol/question_source.h"

#include <math.h>
#include <string.h>

enum {
    BAR_WIDTH = 210
};

void stepper_draw(const Form *form, const Canvas *canvas, int zone, Area area) {
    bool hover = form->look.hover == zone;
    canvas_zone(canvas, zone, area);
    canvas_box(canvas, area, CORNER, hover ? COLOUR_HOVER : COLOUR_SURFACE,
               hover ? COLOUR_FAINT : COLOUR_EDGE);
    canvas_icon(canvas, zone == ZONE_LESS ? ICON_MINUS : ICON_PLUS,
                area_around(area.x + area.width / 2, area.y + area.height / 2, 8), COLOUR_BODY);
}

static double draw_number(const Form *form, const Canvas *canvas, Area column) {
    double width = form_is_sheet(form) ? 320 : BAR_WIDTH;
    Area field = {column.x + 50, column.y, width - 100, CONTROL_HEIGHT};
    bool focused = form->look.focus == NOTHING;
    stepper_draw(form, canvas, ZONE_LESS, (Area){column.x, column.y, 44, CONTROL_HEIGHT});
    stepper_draw(form, canvas, ZONE_GREATER,
                 (Area){field.x + field.width + 6, column.y, 44, CONTROL_HEIGHT});
    canvas_zone(canvas, ZONE_ATTENTION, field);
    canvas_box(canvas, field, CORNER, COLOUR_WELL, focused ? COLOUR_ACCENT : COLOUR_EDGE);
    const char *typed = form->look.entry.number;
    Type type = {26, true, ALIGN_MIDDLE};
    while (type.size > 8 && canvas_text_width(canvas, typed, type) > field.width - 16)
        type.size--;
    canvas_label(canvas, typed, type, COLOUR_BRIGHT, field);
    // Digits run left to right in every script.
    double offset = (canvas_text_width(canvas, typed, type) / 2 + 2) * (canvas->mirrored ? -1 : 1);
    if (focused)
        canvas_fill(canvas, (Area){field.x + field.width / 2 + offset - 1, field.y + 12, 2, 28}, 0,
                    COLOUR_ACCENT);
    return CONTROL_HEIGHT;
}

static void step_number(Form *form, int step) {
    const Question *question = form->question;
    char *typed = form->look.entry.number;
    double number = 0;
    number = text_to_number(typed, &number) ? number + step : MAX(step, 0);
    NumberText text = number_text(fmin(fmax(number, question->minimum), question->maximum));
    if (strlen(text.text) <= LONGEST_NUMBER)
        g_strlcpy(typed, text.text, LONGEST_NUMBER + 1);
}

static bool handle_number(Form *form, const Input *input) {
    char *typed = form->look.entry.number;
    size_t length = strlen(typed);
    if (input->kind == INPUT_PRESS && form->held >= ZONE_ITEM) {
        step_number(form, form->held == ZONE_LESS ? -1 : 1);
        return true;
    }
    if (input_erases(input)) {
        typed[input->key == KEY_BACKSPACE && length ? length - 1 : 0] = 0;
        return true;
    }
    // A sign or a point is taken even where it is wrong, and refused on confirming: dropping it
    // would turn 1.5 into 15 unnoticed.
    char character = input->character;
    if (input->kind != INPUT_KEY_DOWN || input->key != KEY_CHARACTER || input->repeat ||
        !(g_ascii_isdigit(character) || character == '-' || character == '.'))
        return false;
    if (length < LONGEST_NUMBER) {
        typed[length] = character;
        typed[length + 1] = 0;
    }
    return true;
}

static Complaint answer_number(Form *form, Reply *reply) {
    const Question *question = form->question;
    const char *typed = form->look.entry.number;
    double number = 0;
    if (!*typed)
        return COMPLAINT_EMPTY;
    if (!text_to_number(typed, &number))
        return COMPLAINT_NUMBER;
    if (question->step == 1 && number != floor(number))
        return COMPLAINT_WHOLE;
    if (number < question->minimum || number > question->maximum)
        return COMPLAINT_RANGE;
    reply->number = number == 0 ? 0 : number; // never -0
    return COMPLAINT_NONE;
}

static double value_of(const char *text) {
    double value = NAN;
    return text_to_number(text, &value) ? value : NAN;
}

char *numeric_store(const Question *question, const Reply *reply) {
    (void)question;
    return g_strdup(number_text(reply->number).text);
}

Reply numeric_parse(const Question *question, const char *answer) {
    (void)question;
    return (Reply){.number = value_of(answer)};
}

bool numeric_matches(const char *answer, const char *wanted) {
    return value_of(answer) == value_of(wanted);
}

const Measurement numeric_measures[] = {
    {"error", NULL, "answer - truth"}, {"absolute_error", NULL, "|answer - truth|", true}, {0}};

void numeric_score(const Question *question, const Reply *reply, const char *truth, Score *score) {
    double right = value_of(truth);
    // Rounded, so that 0.3 - 0.2 is 0.1, and within a tolerance of 0.1.
    double scale = pow(10, 12 - ceil(log10(fmax(fmax(fabs(right), fabs(reply->number)), 1e-12))));
    double error =
        scale >= 1 ? round((reply->number - right) * scale) / scale : reply->number - right;
    score_set(score, "correct", fabs(error) <= question->tolerance * (1 + 1e-12));
    score_set(score, "error", error == 0 ? 0 : error);
    score_set(score, "absolute_error", fabs(error));
    if (right != 0)
        score_set(score, "relative_error", fabs(error) / fabs(right));
}

// Answers near the middle are the likeliest.
Reply numeric_guess(const Question *question, Random *random) {
    double low = isfinite(question->minimum) ? question->minimum : MIN(0, question->maximum - 100);
    double high = isfinite(question->maximum) ? question->maximum : low + 100;
    double step = question->step > 0 ? question->step : 0.1;
    double middling = random_unit(random);
    middling = (middling + random_unit(random)) / 2;
    double amount = low + step * floor(middling * ((high - low) / step + 1));
    if (!question->type->rating && step == 1) // a whole number, though the range may have fractions
        return (Reply){.number = CLAMP(round(amount), ceil(low), floor(high))};
    return (Reply){.number = MIN(round(amount * 1e9) / 1e9, high)};
}

static bool read_number(const QuestionSource *source, Question *question, GError **error) {
    Location where = source->map->where;
    if (!read_range(source, (Question){.minimum = -INFINITY, .maximum = INFINITY}, question, error))
        return false;
    if (question->step != 0 && question->step != 1)
        return fail_input(error, where, "the step of a number can only be 1, for whole numbers.");
    return question->step == 0 || ceil(question->minimum) <= question->maximum ||
           fail_input(error, where, "no whole number lies in the range of \"%s\". Remove its step.",
                      source->name);
}

const ResponseType number_response = {
    "number",
    NUMERIC_RESPONSE,
    .keys = CHOICES("minimum", "maximum", "step"),
    .read = read_number,
    .widget = &(const Widget){"form.hint.number", "form.need_number", draw_number, handle_number,
                              answer_number, BAR_WIDTH},
};
