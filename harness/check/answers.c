// What someone scores who never looks, and gives the one answer that is most often right.
#include "harness/check/review.h"

#include "base/text.h"
#include "trials/protocol/declaration.h"
#include "trials/session/progress.h"

#include <math.h>
#include <string.h>

enum {
    MOST_SLOTS = 240,
    MOST_TRIALS_READ = 3000, // a further participant is not begun after these
    MOST_SCENES_MADE = 48    // for a choice; half as many for a count
};

// "Well above chance", and "unbalanced", as shares of all trials.
static const double MARGIN = 0.1;

// Trials that have the same right answer, as far as the plan tells.
typedef struct {
    const Variant *variant;
    Settings *settings;
    int count;
} TrialKind;

typedef struct {
    const char *answer;
    double numbers[3], tolerance;
    int dimensions; // 1 for a number, 2 or 3 for a place, and otherwise 0
    int count;
} RightAnswer;

typedef struct {
    const Section *section;
    const Variant *first;
    GHashTable *known; // the kinds
    GPtrArray *kinds;
    GArray *answers;
    int choices;        // how many answers could be given; 0 if there is no end to them
    int total, sampled; // sampled is the number of kinds, if not all were tried
    bool dealt,
        varies; // by the planner; no one answer suits several trials, as with an object to click
} AnswerTally;

static void add_step(Review *review, AnswerTally *tally, Progress *progress) {
    const Step *step = progress_step(progress);
    const Variant *variant = step->variant;
    const DeclaredTask *declared = variant->task->declared;
    bool by_place = declared && declared->response->picks_pane;
    g_autoptr(Settings) settings = by_place ? progress_settings(progress) : NULL;
    g_autofree char *key =
        step->answer
            ? g_strdup_printf("%s %d", variant->task->answer_setting(variant->settings)->setting,
                              step->answer)
        : declared ? g_strdup_printf("%p %s", (const void *)variant,
                                     settings ? settings_text(settings, "panes.order") : "")
                   : g_strdup_printf("%p %d %d", (const void *)variant, step->seed, step->on_right);
    TrialKind *kind = g_hash_table_lookup(tally->known, key);
    if (!kind) {
        kind = arena_array(review->arena, TrialKind, 1);
        *kind = (TrialKind){variant, arena_settings(review->arena, progress_settings(progress))};
        g_hash_table_insert(tally->known, (gpointer)arena_copy(review->arena, key), kind);
        g_ptr_array_add(tally->kinds, kind);
    }
    kind->count++;
    tally->dealt &= step->answer || by_place;
}

static void read_plan(Review *review, GPtrArray *tallies) {
    const Protocol *protocol = review->protocol;
    for (int slot = 1, trials = 0;
         slot <= MIN(protocol->participants, MOST_SLOTS) && trials < MOST_TRIALS_READ; slot++) {
        g_autoptr(Progress) progress = progress_new(protocol, slot, &(History){0}, true);
        trials += progress->schedule->trial_count;
        for (const Step *step; (step = progress_step(progress)); progress->step++)
            for (guint i = 0; step->kind == STEP_TRIAL && i < tallies->len; i++) {
                AnswerTally *tally = tallies->pdata[i];
                if (tally->section == step->section && tally->first->task == step->variant->task)
                    add_step(review, tally, progress);
            }
    }
}

static int count_choices(const Question *question) {
    int options = question->options ? (int)g_strv_length((char **)question->options) : 0;
    return question->type->one_option ? options : 0;
}

// As in "4", "10 20" or "x=1 z=2".
static void read_numbers(RightAnswer *answer) {
    g_auto(GStrv) words = g_strsplit(answer->answer, " ", -1);
    int count = (int)g_strv_length(words);
    bool all = count <= (int)G_N_ELEMENTS(answer->numbers);
    for (int i = 0; all && i < count; i++)
        all = text_to_number(strchr(words[i], '=') ? strchr(words[i], '=') + 1 : words[i],
                             &answer->numbers[i]);
    answer->dimensions = all ? count : 0;
}

// INFINITY between answers that are not numbers or places.
static double distance(const RightAnswer *a, const RightAnswer *b) {
    double sum = 0;
    for (int i = 0; i < a->dimensions; i++)
        sum += (a->numbers[i] - b->numbers[i]) * (a->numbers[i] - b->numbers[i]);
    return a->dimensions && a->dimensions == b->dimensions ? sqrt(sum) : INFINITY;
}

static void add_answer(Review *review, AnswerTally *tally, const Question *question,
                       const char *truth, int count) {
    const ResponseType *type = question->type;
    bool spatial = !type->numeric && !question->options && (type->set_up || !type->read);
    RightAnswer answer = {truth, .tolerance = question->tolerance};
    if (truth && (type->numeric || spatial))
        read_numbers(&answer);
    tally->varies |= type->own_truth || (spatial && truth && answer.dimensions < 2);
    if (!truth || tally->varies || type->no_answer)
        return;
    tally->choices = MAX(tally->choices, count_choices(question));
    tally->total += count;
    for (guint i = 0; i < MIN(tally->answers->len, MOST_TRIALS_READ); i++) {
        RightAnswer *known = &g_array_index(tally->answers, RightAnswer, i);
        if (g_str_equal(known->answer, truth)) {
            known->count += count;
            return;
        }
    }
    answer.answer = arena_copy(review->arena, truth);
    answer.count = count;
    g_array_append_val(tally->answers, answer);
}

// Someone who never looks cannot pick a pane by its name, only by its place.
static void add_declared(Review *review, AnswerTally *tally, const TrialKind *kind) {
    g_autoptr(Arena) arena = arena_new();
    const Declaration *declaration =
        read_declaration(arena, kind->variant->task->declared, kind->settings, NULL, NULL);
    if (!declaration)
        return;
    const char *truth = declaration->truth;
    if (truth && declaration->question.type->picks_pane) {
        truth = arena_format(arena, "place %d", 1 + pane_place(&declaration->panes, truth));
        tally->choices = 0;
        for (int i = 0; i < declaration->panes.count; i++)
            tally->choices += declaration->panes.places[i].selectable;
    }
    add_answer(review, tally, &declaration->question, truth, kind->count);
}

static void find_answers(Review *review, AnswerTally *tally) {
    GPtrArray *kinds = tally->kinds;
    random_shuffle(&(Random){0}, kinds->pdata, kinds->len, sizeof *kinds->pdata);
    for (guint i = 0; i < kinds->len && !tally->varies; i++) {
        const TrialKind *kind = kinds->pdata[i];
        if (kind->variant->task->declared) {
            add_declared(review, tally, kind);
            continue;
        }
        if (i >= MOST_SCENES_MADE / (tally->choices ? 1u : 2u)) {
            tally->sampled = (int)i;
            return;
        }
        g_autoptr(Trial) trial =
            trial_or_substitute(review->protocol, kind->variant, kind->settings, NULL);
        if (!trial)
            continue;
        Question question = trial->question;
        // On a map, the tolerance is a share of its width.
        const FloorPlan *plan = scene_floor_plan(trial->scene);
        question.tolerance *= plan ? plan->high.x - plan->low.x : 1;
        add_answer(review, tally, &question, trial->truth, kind->count);
    }
}

typedef struct {
    const char *answer;
    int right, least; // trials that it gets right; and those of the answer that gets fewest
} BestAnswer;

// With a tolerance, a number between two truths may do for both.
static BestAnswer best_answer(Review *review, const AnswerTally *tally) {
    const RightAnswer *answers = (const RightAnswer *)tally->answers->data;
    guint count = tally->answers->len;
    BestAnswer best = {.least = (int)count < tally->choices ? 0 : G_MAXINT};
    for (guint i = 0; i < count; i += count / MOST_TRIALS_READ + 1) {
        RightAnswer guess = answers[i];
        guess.numbers[0] += guess.dimensions == 1 ? guess.tolerance : 0;
        int right = 0;
        for (guint j = 0; j < count; j++)
            if (j == i || distance(&guess, &answers[j]) <= answers[j].tolerance * (1 + 1e-9))
                right += answers[j].count;
        best.least = MIN(best.least, right);
        if (right <= best.right)
            continue;
        best.right = right;
        best.answer = guess.dimensions == 1 && right > guess.count
                          ? arena_format(review->arena, "%g", guess.numbers[0])
                          : answers[i].answer;
    }
    return best;
}

// Counts and places are scored by their error, which a guess near the middle keeps low.
static const char *least_error(Review *review, const AnswerTally *tally) {
    const RightAnswer *answers = (const RightAnswer *)tally->answers->data;
    bool place = answers->dimensions > 1;
    double least = INFINITY;
    const char *guess = NULL;
    for (guint i = 0; i < MIN(tally->answers->len, MOST_TRIALS_READ); i++) {
        double sum = 0;
        for (guint j = 0; j < tally->answers->len; j++)
            sum += answers[j].count * distance(&answers[i], &answers[j]) /
                   (place ? 1 : fabs(answers[j].numbers[0]));
        if (sum < least) {
            least = sum;
            guess = answers[i].answer;
        }
    }
    if (!guess)
        return "";
    least /= tally->total;
    return place ? arena_format(review->arena, "; always %s is %.3g away on average", guess, least)
                 : arena_format(review->arena, "; always %s has a mean relative error of %.0f%%",
                                guess, 100 * least);
}

static void warn(Review *review, const AnswerTally *tally, BestAnswer best, const char *name) {
    const Variant *first = tally->first;
    double share = (double)best.right / tally->total;
    // An open answer has no chance level, so it is held to that of a choice between two.
    int choices = tally->choices ? tally->choices : 2;
    double chance = 1.0 / choices;
    double doubt = tally->sampled ? 3 * sqrt(chance * (1 - chance) / tally->sampled) : 0;
    bool listed = first->list && !tally->dealt;
    bool seeded = !first->task->declared && tally->choices &&
                  settings_is(first->settings, "trial.answers", "seeded");
    const char *remedy =
        listed   ? "Give each answer as many rows as the others."
        : seeded ? "Set `trial.answers: balanced`, as edition 2 does, or add repetitions."
        : tally->dealt && first->task->declared
            ? "Let the panes change places."
            : "Add scenes or rows, so that the right answer varies.";
    // An adjustment shows no number to give again, so one standard for all its trials is sound.
    if (first->task->declared && node_child(first->task->declared->map, "setting"))
        return;
    // A few trials cannot be shared out any better.
    if (best.right <= (tally->total + choices - 1) / choices)
        return;
    if (share > chance + fmax(MARGIN, doubt) + 1e-9)
        protocol_warn(
            review->protocol, WARNING_GUESSABLE, review_task_location(review, first),
            "in %s, someone who never looks and always answers \"%s\" scores %.0f%%%s. %s", name,
            best.answer, 100 * share,
            tally->choices ? arena_format(review->arena, ", where chance is %.0f%%", 100 * chance)
                           : "",
            remedy);
    if (listed && tally->choices && best.right - best.least > (MARGIN + 2 * doubt) * tally->total)
        protocol_warn(review->protocol, WARNING_UNBALANCED_ANSWERS, IN_FILE(first->list->path),
                      "the list leaves the answers of %s unbalanced: \"%s\" is right in %.0f%% of "
                      "the trials, and another in %.0f%%. %s",
                      name, best.answer, 100 * share, 100.0 * best.least / tally->total, remedy);
}

static void judge(Review *review, AnswerTally *tally) {
    const char *name = review_task_name(review, tally->section, tally->first->task);
    find_answers(review, tally);
    if (tally->varies)
        g_ptr_array_add(
            review->scores,
            (gpointer)arena_format(
                review->arena, "%s: no fixed answer, as the right one depends on the view", name));
    if (tally->varies || !tally->total)
        return;
    BestAnswer best = best_answer(review, tally);
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_printf(line, "%s: %.0f%% right, by always answering %s", name,
                    100.0 * best.right / tally->total, best.answer);
    if (tally->choices)
        g_string_append_printf(line, "; chance is %.0f%%", 100.0 / tally->choices);
    g_string_append(line, least_error(review, tally));
    if (tally->sampled)
        g_string_append_printf(line, " (from %d trials)", tally->sampled);
    g_ptr_array_add(review->scores, (gpointer)arena_copy(review->arena, line->str));
    warn(review, tally, best, name);
}

void review_answers(Review *review) {
    Arena *arena = review->arena;
    GPtrArray *tallies = arena_pointers(arena);
    for (guint i = 0; i < review->protocol->sections->len; i++) {
        const Section *section = review->protocol->sections->pdata[i];
        const GPtrArray *tasks = review_tasks(review, section);
        for (guint j = 0; j < tasks->len; j++) {
            AnswerTally *tally = arena_array(arena, AnswerTally, 1);
            *tally = (AnswerTally){section,
                                   ((const GPtrArray *)tasks->pdata[j])->pdata[0],
                                   arena_keep(arena, g_hash_table_new(g_str_hash, g_str_equal),
                                              (GDestroyNotify)g_hash_table_unref),
                                   arena_pointers(arena),
                                   arena_list(arena, sizeof(RightAnswer)),
                                   .dealt = true};
            g_ptr_array_add(tallies, tally);
        }
    }
    read_plan(review, tallies);
    for (guint i = 0; i < tallies->len; i++)
        judge(review, tallies->pdata[i]);
}
