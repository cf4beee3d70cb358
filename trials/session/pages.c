#include "trials/session/pages.h"

#include "base/text.h"
#include "trials/protocol/variables.h"

#include <math.h>
#include <string.h>

static const char *counted(Arena *arena, const char *pattern, int count, int total) {
    return arena_take(arena, text_fill(pattern, "count", number_text(count).text, "total",
                                       number_text(total).text, NULL));
}

static const char *paragraphs(Arena *arena, const char *first, const char *second) {
    return first && second ? arena_format(arena, "%s\n\n%s", first, second)
           : first         ? first
                           : second;
}

Screen page_plain(const Settings *strings, const char *name, const Part *part, const char *button) {
    return (Screen){
        SCREEN_PAGE,
        part && part->title ? part->title : strings_part(strings, name, "title"),
        part && part->text ? part->text : strings_part(strings, name, "text"),
        part ? part->folder : NULL,
        .buttons = {settings_text(strings, button)},
        .minimum_time = part ? part->minimum_time : 0,
    };
}

Screen page_consent(const Protocol *protocol) {
    const Part *part = protocol->consent;
    const Settings *strings = protocol->strings;
    return (Screen){
        SCREEN_PAGE,
        part->title ? part->title : settings_text(strings, "consent.title"),
        part->text,
        part->folder,
        .buttons = {settings_text(strings, "consent.agree"),
                    settings_text(strings, "consent.decline")},
        .minimum_time = part->minimum_time,
        .deliberate = true,
    };
}

// The task's title or instructions.
static const char *wording(Arena *arena, const Variant *variant, const Settings *strings,
                           const char *part) {
    const DeclaredTask *task = variant->task->declared;
    if (!task)
        return task_wording(variant->task, variant->settings, strings, part);
    const char *own = g_str_equal(part, "title") ? task->title : task->instructions;
    return *own ? arena_take(arena, placeholders_fill(
                                        own, settings_text(variant->settings, "trial.variables")))
                : strings_part(strings, "task", part);
}

// An answer key is plain text, and feedback is formatted.
static char *escape_formatting(const char *text) {
    GString *escaped = g_string_new(NULL);
    for (; *text; text++)
        g_string_append_printf(escaped, "%s%c", strchr("\\*_`[]<>&!", *text) ? "\\" : "", *text);
    return g_string_free(escaped, FALSE);
}

static const char *instructions(Arena *arena, const Protocol *protocol, const Step *step) {
    const char *text = wording(arena, step->variant, protocol->strings, "instructions");
    g_autoptr(GHashTable) shown = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < step->variants->len; i++) {
        const Variant *variant = step->variants->pdata[i];
        const char *more = settings_text(variant->settings, "instructions");
        if (*more && g_hash_table_add(shown, (gpointer)more))
            text = paragraphs(arena, text, more);
    }
    return text;
}

// After a trial, its prompt may have that trial's placeholders.
static const Question *question_for(Arena *arena, const Step *step) {
    const Question *question = &step->part->questionnaire->items[step->item].question;
    const char *variables =
        step->variant ? settings_text(step->variant->settings, "trial.variables") : "";
    if (!placeholders_use(question->prompt, variables))
        return question;
    Question *filled = arena_array(arena, Question, 1);
    *filled = *question;
    filled->prompt = arena_take(arena, placeholders_fill(question->prompt, variables));
    return filled;
}

Screen page_for_step(Arena *arena, const Protocol *protocol, const Step *step) {
    const Part *part = step->part;
    const Settings *strings = protocol->strings;
    const char *button = settings_text(strings, "button.continue");
    if (step->kind == STEP_INSTRUCTIONS)
        return (Screen){SCREEN_PAGE, wording(arena, step->variant, strings, "title"),
                        instructions(arena, protocol, step), .buttons = {button}};
    const Questionnaire *questionnaire = part->questionnaire;
    if (step->kind == STEP_QUESTION)
        return (Screen){SCREEN_QUESTION,     questionnaire->title,
                        questionnaire->text, questionnaire->folder,
                        .buttons = {button}, .question = question_for(arena, step)};
    if (part->kind == PART_BREAK)
        return page_plain(strings, "break", part, "button.continue");
    return (Screen){SCREEN_PAGE,  part->title,         part->text,
                    part->folder, .buttons = {button}, .minimum_time = part->minimum_time};
}

const char *trial_caption(Arena *arena, const Progress *progress) {
    const Step *step = progress_step(progress);
    const Settings *strings = progress->protocol->strings;
    if (step->kind == STEP_TRAINING)
        return settings_text(strings, "practice.title");
    return counted(arena, settings_text(strings, "trial.status"), step->trial,
                   progress->schedule->trial_count);
}

Screen page_before_trial(Arena *arena, const Progress *progress) {
    const Step *step = progress_step(progress);
    const Settings *strings = progress->protocol->strings;
    const char *over =
        step[-1].kind == STEP_TRAINING ? settings_text(strings, "practice.over") : NULL;
    return (Screen){SCREEN_PAGE, wording(arena, step->variant, strings, "title"),
                    paragraphs(arena, over, settings_text(strings, "trial.ready")),
                    .status = trial_caption(arena, progress),
                    .buttons = {settings_text(strings, "button.start")}};
}

Screen page_feedback(const Settings *strings, TrialFeedback feedback) {
    return (Screen){SCREEN_PAGE, feedback.title, feedback.text, .tone = feedback.tone,
                    .buttons = {settings_text(strings, "button.continue")}};
}

Screen page_before_practice(Arena *arena, const Progress *progress, TrialFeedback feedback) {
    const Settings *strings = progress->protocol->strings;
    const Settings *settings = progress_step(progress)->variant->settings;
    const Training *training = &progress->training;
    Screen screen = feedback.title ? page_feedback(strings, feedback)
                                   : page_plain(strings, "practice", NULL, "button.start");
    screen.status = trial_caption(arena, progress);
    if (training->trials)
        screen.buttons[0] = settings_text(strings, "practice.again");
    if (training->trials && training_is_voluntary(settings))
        screen.buttons[1] = settings_text(strings, "practice.stop");
    if (!training_is_voluntary(settings) && settings_boolean(settings, "training.feedback"))
        screen.text =
            paragraphs(arena, screen.text,
                       counted(arena, settings_text(strings, "practice.pass_mark"),
                               training->streak, settings_integer(settings, "training.pass_mark")));
    return screen;
}

TrialFeedback feedback_on(Arena *arena, const Trial *trial, const Score *score, bool tells_right) {
    const Settings *strings = trial->strings;
    TrialFeedback feedback = {0};
    if (!score)
        feedback.title = settings_text(strings, "feedback.timeout");
    else if (tells_right && isnan(score_get(score, "correct")) && trial->declaration)
        feedback = (TrialFeedback){.title = trial->remark || trial->solution
                                                ? settings_text(strings, "feedback.neutral")
                                                : NULL,
                                   .text = arena_copy(arena, trial->remark)};
    else if (tells_right)
        feedback = (TrialFeedback){
            score_correct(score) ? TONE_RIGHT : TONE_WRONG,
            settings_text(strings, score_correct(score) ? "feedback.right" : "feedback.wrong"),
            arena_copy(arena, trial->remark)};
    if (tells_right && trial->solution && feedback.tone != TONE_RIGHT &&
        !(trial->declaration && trial->remark))
        feedback.text =
            arena_take(arena, text_fill(settings_text(strings, "feedback.solution"), "answer",
                                        trial->declaration
                                            ? arena_take(arena, escape_formatting(trial->solution))
                                            : trial->solution,
                                        NULL));
    return feedback;
}
