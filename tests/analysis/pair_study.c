#include "tests/analysis/pair_study.h"

#include "base/random.h"
#include "db/write/recorder.h"
#include "tests/support/support.h"

#include <math.h>

enum {
    PEOPLE = 8,
    PAIRS = 5,
    MODELS = 3,
};

static const FactorRecord shading = {
    "shading", false, (const char *const[]){"shadows", "occlusion", "interreflection", NULL}};
static const QuestionRecord ranking = {
    "overall", "clarity", "ranking", "Rank them", "shadows|occlusion|interreflection", NAN, NAN};

static void describe_slot(G_GNUC_UNUSED int slot, int *condition, int *step_count, void *study) {
    *condition = 0;
    *step_count = ((StudyRecord *)study)->factor_count ? MODELS * PAIRS : PAIRS;
}

static void run_trial(SessionRecorder *recorder, const StudyRecord *study, int step, int steps) {
    static const int said_same[PAIRS] = {8, 5, 4, 0, 8};
    int slot = recorder_slot(recorder), pair = PAIRS - 1 - step % PAIRS, condition = step / PAIRS;
    Random random = random_stream(random_mix(slot, step), "pairs");
    g_autofree char *settings =
        g_strdup_printf("seed=%d\nscenario=particles\nparticles.radius=0.%d\nlight.azimuth=-"
                        "30\ninstructions=Look; then "
                        "answer\npair.first=a, b\npair.second=kind%d\ntrial.side=%s\n",
                        slot * 100 + step, 4 + pair % 2, pair, slot % 2 ? "left" : "right");
    TrialRecord trial = {
        step,   condition,          1,        step + 1,        pair + 1, slot * 100 + step, false,
        "main", study->tasks->name, settings, .intensity = NAN};
    ResultRecord result = {
        TRIAL_ANSWERED,        random_between(&random, 3, 9), 10,
        .relative_error = NAN, .error_distance = NAN,         .frame_median_ms = NAN,
        .frame_worst_ms = NAN};
    if (study->factor_count) {
        result.truth = "left";
        result.answer = random_chance(&random, 0.4 + 0.25 * condition) ? "left" : "right";
    } else {
        result.truth = pair == PAIRS - 1 ? "same" : "different";
        result.answer = slot <= said_same[pair] ? "same" : "different";
    }
    result.correct = g_str_equal(result.answer, result.truth);
    AnswerRecord answer = {step,
                           NO_VALUE,
                           NO_VALUE,
                           NO_VALUE,
                           "overall",
                           "clarity",
                           slot > 1 ? "interreflection|occlusion|shadows" : ranking.options,
                           NAN,
                           5};
    bool last = step + 1 == steps;
    Commit commit = {&result, &answer, .answer_count = last ? study->question_count : 0,
                     .finished_step = step, .finished_run = last};
    g_assert_true(recorder_start_trial(recorder, &trial, NULL));
    g_assert_true(recorder_commit(recorder, &commit, NULL));
}

static const char *pair_database(const char *name, const char *task, bool matching) {
    StudyRecord study = {task,
                         "Pairs",
                         "design",
                         "interleaved",
                         "protocol",
                         "",
                         .simulated = true,
                         .participants = PEOPLE,
                         .group_count = 1,
                         .square = 1,
                         .factors = &shading,
                         .tasks = &(TaskRecord){task, "correct"},
                         .questions = &ranking,
                         .factor_count = matching,
                         .task_count = 1,
                         .question_count = matching};
    SessionRequest description = {
        &study, NULL, {1, 1}, .describe_slot = describe_slot, .data = &study};
    g_autoptr(Store) store = store_open(scratch_path(name), STORE_CREATE, NULL);
    for (int person = 0; person < PEOPLE; person++) {
        GError *error = NULL;
        g_autoptr(SessionRecorder) recorder = recorder_begin(store, &description, &error);
        g_assert_no_error(error);
        for (int step = 0, steps = matching ? MODELS * PAIRS : PAIRS; step < steps; step++)
            run_trial(recorder, &study, step, steps);
    }
    return scratch_path(name);
}

const char *screening_database(const char *name) {
    return pair_database(name, "same-different", false);
}

const char *matching_database(const char *name) {
    return pair_database(name, "match-shape", true);
}
