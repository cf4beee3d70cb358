#include "harness/responses/options.h"

#include "base/text.h"
#include "trials/protocol/question_source.h"

#include <math.h>
#include <string.h>

int label_count(const Question *question) {
    return question->labels ? MIN((int)g_strv_length((char **)question->labels), MOST_OPTIONS) : 0;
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

static bool is_ranking(const ResponseType *type) {
    return !type->one_option && !type->option_set;
}

static int place_of(const Entry *entry, int option) {
    for (int i = 0; i < entry->option_count; i++)
        if (entry->options[i] == option)
            return i;
    return NOTHING;
}

static double draw_options(const Form *form, const Canvas *canvas, Area column) {
    const Entry *entry = &form->look.entry;
    const ResponseType *type = form->question->type;
    // The bar is wide and low.
    int count = label_count(form->question);
    int across = form_is_sheet(form) ? 1
                 : count <= 3        ? MAX(count, 2)
                 : count <= 8        ? (count + 1) / 2
                                     : 5;
    double pitch = (column.width + OPTION_GAP) / across, top = column.y, bottom = top;
    for (int i = 0; i < count; i++) {
        int place = place_of(entry, i);
        NumberText key = number_text(i + 1);
        OptionRow option = {.label = form->question->labels[i],
                            .key = key.text,
                            .zone = ZONE_ITEM + i,
                            .chosen = place != NOTHING,
                            .focused = i == entry->cursor,
                            .square = !type->one_option,
                            .rank = is_ranking(type) ? place + 1 : 0};
        top = i % across ? top : bottom;
        Area row = {column.x + i % across * pitch, top,
                    across > 1 ? pitch - OPTION_GAP : column.width};
        bottom = fmax(bottom, top + option_draw(form, canvas, option, row));
    }
    if (entry->cursor == NOTHING)
        canvas_zone(canvas, ZONE_ATTENTION, (Area){column.x, column.y, 1, CONTROL_HEIGHT});
    return bottom - OPTION_GAP - column.y;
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
    int count = label_count(form->question);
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
    if (form->question->type->one_option) {
        entry->options[0] = entry->cursor;
        entry->option_count = 1;
    } else if (toggles) {
        toggle(entry, entry->cursor);
    }
    return true;
}

static Complaint answer_options(Form *form, Reply *reply) {
    const Entry *entry = &form->look.entry;
    bool ranking = is_ranking(form->question->type);
    int count = label_count(form->question);
    if (entry->option_count == 0)
        return COMPLAINT_EMPTY;
    if (ranking && entry->option_count < count)
        return COMPLAINT_RANKS;
    for (int i = 0; i < count; i++)
        if (place_of(entry, i) != NOTHING)
            reply->options[reply->option_count++] = ranking ? entry->options[i] : i;
    return COMPLAINT_NONE;
}

char *options_store(const Question *question, const Reply *reply) {
    GString *answer = g_string_new(NULL);
    for (int i = 0; i < reply->option_count; i++)
        g_string_append_printf(answer, "%s%s", i ? "|" : "", question->options[reply->options[i]]);
    return g_string_free(answer, FALSE);
}

// The option's place in an answer, or -1.
static int place_in_answer(const char *answer, const char *option) {
    g_auto(GStrv) picks = g_strsplit(answer, "|", -1);
    return text_index(option, (const char *const *)picks);
}

// A choice takes the first that is named. A ranking goes on with those that are not.
static Reply parse(const Question *question, const char *answer) {
    Reply reply = {0};
    int count = label_count(question);
    for (int place = 0; place < count; place++)
        for (int i = 0; i < count; i++)
            if (place_in_answer(answer, question->options[i]) == place)
                reply.options[reply.option_count++] = i;
    for (int i = 0; is_ranking(question->type) && i < count; i++)
        if (place_in_answer(answer, question->options[i]) < 0)
            reply.options[reply.option_count++] = i;
    if (question->type->one_option)
        reply.option_count = 1;
    return reply;
}

static bool is_picked(const char *answer, const char *wanted) {
    return place_in_answer(answer, wanted) >= 0;
}

static bool is_first(const char *answer, const char *wanted) {
    return place_in_answer(answer, wanted) == 0;
}

static void score_picks(const Question *question, const Reply *reply, const char *truth,
                        Score *score) {
    bool same = parse(question, truth).option_count == reply->option_count;
    for (int i = 0; i < reply->option_count; i++)
        same &= is_picked(truth, question->options[reply->options[i]]);
    score_set(score, "correct", same);
}

static Reply guess(const Question *question, Random *random) {
    Reply reply = {0};
    int count = label_count(question);
    for (int i = 0; !question->type->one_option && i < count; i++)
        if (!question->type->option_set || random_chance(random, 0.4))
            reply.options[reply.option_count++] = i;
    if (is_ranking(question->type))
        random_shuffle(random, reply.options, (size_t)count, sizeof *reply.options);
    if (!reply.option_count)
        reply.options[reply.option_count++] = random_below(random, count);
    return reply;
}

#define OPTIONS_RESPONSE(hint, if_empty)                                                           \
    .typical_seconds = 6, .keys = CHOICES("options"), .read = read_options,                        \
    .widget = &(const Widget){hint,           if_empty, draw_options,        handle_options,       \
                              answer_options, 900,      .takes_arrows = true},                     \
    .store = options_store, .parse = parse, .guess = guess

const ResponseType choice_response = {"choice", OPTIONS_RESPONSE("form.hint.choice", NULL),
                                      .one_option = true,
                                      .trial_widget = &(const Widget){.option_buttons = true}};
const ResponseType multiple_response = {"multiple", OPTIONS_RESPONSE("form.hint.multiple", NULL),
                                        .option_set = true, .matches = is_picked,
                                        .score = score_picks};
const ResponseType ranking_response = {
    "ranking", OPTIONS_RESPONSE("form.hint.ranking", "form.need_ranks"), .matches = is_first};
