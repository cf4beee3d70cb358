#include "harness/screens/state.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

static const double DIGIT_PAUSE = 1; // seconds after which a digit starts a new number

const char *form_word(const Form *form, const char *name) {
    return settings_text(form->strings, name);
}

Rectangle form_zone(const Form *form, int id) {
    for (guint i = 0; i < form->zones->len; i++)
        if (g_array_index(form->zones, Zone, i).id == id)
            return g_array_index(form->zones, Zone, i).whole;
    return (Rectangle){0};
}

bool form_is_sheet(const Form *form) {
    return form->screen->kind == SCREEN_PAGE || form->screen->kind == SCREEN_QUESTION;
}

bool form_has_field(const Form *form) {
    return form->widget && form->widget->answer;
}

void form_add_main_button(Form *form, const char *usual) {
    const char *label = form->screen->buttons[0];
    form->buttons[form->button_count++] = label ? label : form_word(form, usual);
}

int form_seconds_left(const Form *form, double time) {
    return (int)fmin(fmax(ceil(form->screen->minimum_time - time), 0), G_MAXINT);
}

Area scene_area(const Canvas *canvas) {
    return (Area){0, 0, canvas->width / canvas->unit,
                  form_scene_height(canvas->width, canvas->height) / canvas->unit};
}

Area cue_frame(const Form *form) {
    if (!form->cue || form->screen->hides_cue || form->screen->kind == SCREEN_FIXATION)
        return (Area){0};
    const Canvas *canvas = &form->canvas;
    CuePlace place = form_cue_place(form->screen, canvas->width, canvas->height);
    double margin = place.margin / canvas->unit;
    double side = (place.side + 2 * place.edge) / canvas->unit;
    return (Area){margin, margin, side, side};
}

int input_sideways(const Form *form, const Input *input) {
    if (input->kind != INPUT_KEY_DOWN)
        return 0;
    int rightwards = (input->key == KEY_RIGHT) - (input->key == KEY_LEFT);
    return form->canvas.mirrored ? -rightwards : rightwards;
}

bool input_erases(const Input *input) {
    return input->kind == INPUT_KEY_DOWN &&
           (input->key == KEY_BACKSPACE || input->key == KEY_DELETE);
}

bool input_drags(const Form *form, const Input *input, int zone) {
    return form->held == zone && (input->kind == INPUT_PRESS || input->kind == INPUT_MOVE);
}

bool input_picks(Form *form, const Input *input, double minimum, double maximum, double *number) {
    char character = input->character;
    // To ignore the point would turn 2.5 into 25.
    bool point = character == '.' && form->question->type->numeric;
    if (input->kind != INPUT_KEY_DOWN || input->key != KEY_CHARACTER || input->repeat ||
        !(g_ascii_isdigit(character) || character == '-' || point))
        return false;
    size_t length = strlen(form->digits);
    bool after_sign = strcmp(form->digits, "-") == 0;
    bool unfinished =
        after_sign || g_str_has_suffix(form->digits, ".") || (point && !strchr(form->digits, '.'));
    bool paused = input->time - form->digit_time > DIGIT_PAUSE && !unfinished;
    if (paused || length == LONGEST_NUMBER || character == '-')
        length = 0;
    form->digit_time = input->time;
    // A digit that takes the number past the range starts a new one.
    for (;; length = 0) {
        form->digits[length] = character;
        form->digits[length + 1] = 0;
        if (!text_to_number(form->digits, number))
            return false;
        if (*number >= minimum && *number <= maximum)
            return true;
        bool may_grow = *number < 0 ? *number * 10 >= minimum : *number * 10 <= maximum;
        if (length == 0 || after_sign || may_grow || strchr(form->digits, '.'))
            return false;
    }
}
