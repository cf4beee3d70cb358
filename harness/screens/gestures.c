#include "harness/screens/gestures.h"

#include "base/text.h"

#include <string.h>

static const double DIGIT_PAUSE = 1; // seconds after which a digit starts a new number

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
