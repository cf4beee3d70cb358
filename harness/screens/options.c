#include "harness/screens/options.h"

#include "base/text.h"
#include "harness/screens/gestures.h"

#include <math.h>
#include <string.h>

int label_count(const Question *question) {
    int count = 0;
    while (question->labels && question->labels[count])
        count++;
    return count;
}

static void draw_indicator(const Canvas *canvas, OptionRow option, Area area) {
    canvas_box(canvas, area, option.square ? 6 : area.width,
               option.chosen ? COLOUR_ACCENT : COLOUR_WELL,
               option.chosen ? COLOUR_ACCENT : COLOUR_FAINT);
    NumberText rank = number_text(option.rank);
    if (option.rank)
        canvas_label(canvas, rank.text, (Type){15, true, ALIGN_MIDDLE}, COLOUR_WELL, area);
    else if (option.chosen)
        canvas_icon(canvas, ICON_TICK, area_inset(area, 6), COLOUR_WELL);
}

double option_draw(const Form *form, const Canvas *canvas, OptionRow option, Area row) {
    Type type = {19};
    Area label = {row.x + 56, row.y, row.width - 56 - 62};
    row.height = label.height =
        fmax(CONTROL_HEIGHT, canvas_text_height(canvas, option.label, type, label.width) + 20);
    bool hover = form->look.hover == option.zone;
    canvas_zone(canvas, option.zone, row);
    if (option.focused)
        canvas_zone(canvas, ZONE_ATTENTION, row);
    canvas_box(canvas, row, CORNER,
               option.chosen ? COLOUR_CHOSEN : (hover ? COLOUR_HOVER : COLOUR_SURFACE),
               option.chosen ? (hover ? COLOUR_BRIGHT : COLOUR_ACCENT)
                             : (hover ? COLOUR_FAINT : COLOUR_HOVER));
    if (option.focused && form->look.focus == NOTHING && form->look.entry.by_keyboard)
        canvas_focus(canvas, row, CORNER);
    double middle = row.y + row.height / 2;
    draw_indicator(canvas, option, area_around(row.x + 28, middle, 13));
    canvas_label(canvas, option.label, type, option.chosen ? COLOUR_BRIGHT : COLOUR_BODY, label);
    Area cap = {row.x + row.width - 46, middle - 12, 32, 24};
    canvas_box(canvas, cap, 5, COLOUR_SURFACE, COLOUR_EDGE);
    canvas_label(canvas, option.key, (Type){13, true, ALIGN_MIDDLE}, COLOUR_MUTED, cap);
    return row.height + OPTION_GAP;
}

static int option_count(const Form *form) {
    int count = label_count(form->question);
    return MIN(count, MOST_OPTIONS);
}

static int place_of(const Entry *entry, int option) {
    for (int i = 0; i < entry->option_count; i++)
        if (entry->options[i] == option)
            return i;
    return NOTHING;
}

static double draw_options(const Form *form, const Canvas *canvas, Area column) {
    const Entry *entry = &form->look.entry;
    QuestionType type = form->question->type;
    Area row = column;
    for (int i = 0, count = option_count(form); i < count; i++) {
        int place = place_of(entry, i);
        NumberText key = number_text(i + 1);
        OptionRow option = {.label = form->question->labels[i],
                            .key = key.text,
                            .zone = ZONE_ITEM + i,
                            .chosen = place != NOTHING,
                            .focused = i == entry->cursor,
                            .square = type != QUESTION_CHOICE,
                            .rank = type == QUESTION_RANKING ? place + 1 : 0};
        row.y += option_draw(form, canvas, option, row);
    }
    if (entry->cursor == NOTHING)
        canvas_zone(canvas, ZONE_ATTENTION, (Area){column.x, column.y, 1, CONTROL_HEIGHT});
    return row.y - OPTION_GAP - column.y;
}

static void toggle(Entry *entry, int option) {
    int place = place_of(entry, option);
    if (place == NOTHING) {
        entry->options[entry->option_count++] = option;
        return;
    }
    entry->option_count--;
    memmove(entry->options + place, entry->options + place + 1,
            (entry->option_count - place) * sizeof *entry->options);
}

static bool handle_options(Form *form, const Input *input) {
    Entry *entry = &form->look.entry;
    int count = option_count(form);
    Key key = input->kind == INPUT_KEY_DOWN ? input->key : KEY_OTHER;
    double number = 0;
    bool toggles = false;
    if (count == 0)
        return false;
    if (input_erases(input)) {
        entry->option_count -= entry->option_count > 0 && !input->repeat;
        return true;
    }
    if (input->kind == INPUT_PRESS && form->held >= ZONE_ITEM) {
        entry->cursor = form->held - ZONE_ITEM;
        toggles = true;
    } else if (input_picks(form, input, 1, count, &number)) {
        entry->cursor = (int)number - 1;
        toggles = count <= 9; // or else "1" might be the start of "12"
    } else if (key == KEY_UP || key == KEY_DOWN) {
        entry->cursor = CLAMP(entry->cursor + (key == KEY_UP ? -1 : 1), 0, count - 1);
    } else if (key == KEY_HOME || key == KEY_END) {
        entry->cursor = key == KEY_HOME ? 0 : count - 1;
    } else if (key == KEY_SPACE && entry->cursor != NOTHING) {
        toggles = !input->repeat;
    } else {
        return false;
    }
    entry->by_keyboard = input->kind == INPUT_KEY_DOWN;
    if (form->question->type == QUESTION_CHOICE) {
        entry->options[0] = entry->cursor;
        entry->option_count = 1;
    } else if (toggles) {
        toggle(entry, entry->cursor);
    }
    return true;
}

static Complaint answer_options(Form *form, Reply *reply) {
    const Entry *entry = &form->look.entry;
    bool ranking = form->question->type == QUESTION_RANKING;
    int count = option_count(form);
    if (entry->option_count == 0)
        return COMPLAINT_EMPTY;
    if (ranking && entry->option_count < count)
        return COMPLAINT_RANKS;
    for (int i = 0; i < count; i++)
        if (place_of(entry, i) != NOTHING)
            reply->options[reply->option_count++] = ranking ? entry->options[i] : i;
    return COMPLAINT_NONE;
}

const Widget choice_widget = {"form.hint.choice", NULL, draw_options, handle_options,
                              answer_options};
const Widget multiple_widget = {"form.hint.multiple", NULL, draw_options, handle_options,
                                answer_options};
const Widget ranking_widget = {"form.hint.ranking", "form.need_ranks", draw_options, handle_options,
                               answer_options};
