#include "tests/support/sample_study.h"

#include "base/random.h"
#include "base/text.h"
#include "tests/support/support.h"

#include <math.h>

enum {
    BLOCKS = 4,
    DEPTH_TRIALS = 3,
    DEPTH_TASK = 4
};

// The between factor comes first, so that leaving it out keeps the other conditions' numbers.
static const FactorRecord factors[] = {
    {"expertise", true, (const char *const[]){"novice", "expert", NULL}},
    {"transparency", false, (const char *const[]){"inactive", "active", NULL}},
    {"scenario", false, (const char *const[]){"abstract", "walkthrough", NULL}},
};
static const TaskRecord tasks[] = {
    {"count-targets", "relative_error"}, {"identify-pattern", "correct"},
    {"find-object", "error_distance"},   {"count-objects", "relative_error"},
    {"judge-depth", "correct"},
};
static const QuestionRecord questions[] = {
    {"about", "age", "number", "How old are you?", NULL, 18, 99},
    {"about", "comment", "text", "Anything else?", NULL, NAN, NAN},
    {"ratings", "ease", "likert", "How easy was it?", "Very hard|Very easy", 0, 4},
    {"ratings", "enjoyment", "likert", "Did you enjoy it?", "Not at all|Very much", 0, 4},
    {"overall", "preference", "choice", "Which did you prefer?", "inactive|active", NAN, NAN},
};
static const FileRecord files[] = {
    {"welcome.png", "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"}};
static const PlanLineRecord plan[] = {
    {false, -40, -40, 40, -40}, {false, 40, -40, 40, 40}, {false, 40, 40, -40, 40},
    {false, -40, 40, -40, -40}, {false, -40, 10, 0, 10},  {false, 15, -40, 15, 5},
    {true, 25, -20, 25, -20},
};
static const int williams[BLOCKS][BLOCKS] = {
    {0, 1, 3, 2}, {1, 2, 0, 3}, {2, 3, 1, 0}, {3, 0, 2, 1}};

// Two task sets and the ratings.
static int block_steps(const SampleSetup *setup) {
    return 2 * (1 + setup->sample.repetitions) + 1;
}

int sample_step_count(const SampleSetup *setup) {
    return 1 + BLOCKS * block_steps(setup) + DEPTH_TRIALS + 1;
}

static int condition_of(const SampleSetup *setup, int slot, int block) {
    int groups = setup->study.group_count;
    return (slot - 1) % groups * BLOCKS + williams[(slot - 1) / groups % BLOCKS][block];
}

static void describe_slot(int slot, int *condition, int *step_count, void *data) {
    *condition = condition_of(data, slot, 0);
    *step_count = sample_step_count(data);
}

void sample_setup(SampleSetup *setup, Sample sample, const char *participant) {
    sample.participants = sample.participants ? sample.participants : 8;
    sample.repetitions = sample.repetitions ? sample.repetitions : 3;
    sample.frames = sample.frames ? sample.frames : 12;
    g_autofree char *design =
        g_strdup_printf("order: balanced-latin-square\nrepetitions: %d\nbetween: %s\n",
                        sample.repetitions, sample.between ? "expertise" : "none");
    setup->sample = sample;
    setup->study = (StudyRecord){"sample",
                                 "A sample study",
                                 g_intern_string(design),
                                 "balanced-latin-square",
                                 "title: A sample study\n",
                                 "",
                                 .simulated = !sample.real,
                                 .participants = sample.participants,
                                 .group_count = 1 + sample.between,
                                 .square = BLOCKS * (1 + sample.between),
                                 .factors = factors + !sample.between,
                                 .tasks = tasks,
                                 .questions = questions,
                                 .files = files,
                                 .factor_count = 2 + sample.between,
                                 .task_count = G_N_ELEMENTS(tasks),
                                 .question_count = G_N_ELEMENTS(questions),
                                 .file_count = G_N_ELEMENTS(files)};
    setup->description =
        (SessionRequest){&setup->study,  participant,
                         sample.station, {"1/1", "Sample renderer", 1920, 1080, 60, 59.95, 1},
                         describe_slot,  setup};
}

typedef struct {
    const SampleSetup *setup;
    SessionRecorder *recorder;
    int step, condition, block;
    bool active;
    Random random;
} Moment;

static const char *number_kept(double number) {
    return g_intern_string(number_text(number).text);
}

static void score(Moment *moment, int task, ResultRecord *result) {
    Random *random = &moment->random;
    double spread = moment->active ? 0.5 : 1;
    if (task == 0 || task == 3) {
        double truth = 10 + random_below(random, 30);
        double answer = round(truth * (1 - 0.25 * spread * fabs(random_normal(random))));
        result->truth = number_kept(truth);
        result->answer = number_kept(answer);
        result->correct = answer == truth;
        result->relative_error = fabs(answer - truth) / truth;
    } else if (task == 2) {
        result->error_distance = round(800 * spread * random_unit(random)) / 100;
        result->correct = result->error_distance < 5;
        result->truth = "25 -20";
        result->answer = "-3.5 12";
    } else {
        result->correct = !random_chance(random, 0.35 * spread);
        result->truth = "K";
        result->answer = result->correct ? "K" : "X";
    }
}

static FrameRecord *walk(Moment *moment, double seconds) {
    int count = moment->setup->sample.frames;
    FrameRecord *frames = g_new0(FrameRecord, count);
    double bend = random_between(&moment->random, -25, 25);
    for (int i = 0; i < count; i++) {
        double along = (double)i / count, aside = bend * sin(along * G_PI);
        frames[i] = (FrameRecord){seconds * along,
                                  seconds * along + 0.016,
                                  25 * along + aside,
                                  1.7f,
                                  -20 * along + aside,
                                  -along,
                                  0,
                                  0.5f,
                                  0.5f};
    }
    return frames;
}

static bool run_trial(Moment *moment, int task, int number, GError **error) {
    const Sample *sample = &moment->setup->sample;
    bool walkthrough = task == 2 || task == 3;
    TrialRecord trial = {moment->step,
                         moment->condition,
                         moment->block,
                         number,
                         NO_VALUE,
                         random_below(&moment->random, 1000000),
                         number == NO_VALUE,
                         task == DEPTH_TASK ? "depth" : "main",
                         tasks[task].name,
                         walkthrough ? "scenario=walkthrough\n" : "scenario=abstract\n",
                         NULL,
                         NAN,
                         0.5,
                         "Halfway"};
    Random person = random_stream(recorder_slot(moment->recorder), "pace");
    double pace = 0.2 * random_normal(&person) + 0.25 * random_normal(&moment->random);
    double seconds =
        round(1000 * (walkthrough ? 40 : 20) * exp(pace - 0.4 * moment->active)) / 1000;
    double frame_ms = sample->slow_active && moment->active ? 50 : 16.7;
    g_autofree FrameRecord *frames = walk(moment, seconds);
    InputRecord inputs[] = {{0.5, "press", NULL, 10, 20}, {seconds, "key-down", "enter", 0, 0}};
    ResultRecord result = {sample->timeouts && number % 7 == 0 ? TRIAL_TIMEOUT : TRIAL_ANSWERED,
                           seconds,
                           seconds + 1,
                           .relative_error = NAN,
                           .error_distance = NAN,
                           .width = 1280,
                           .height = 720,
                           .frame_median_ms = frame_ms,
                           .frame_worst_ms = 2 * frame_ms,
                           .path_length = 2 * seconds,
                           .rotation_deg = 9 * seconds,
                           .first_visible_s = seconds / 4,
                           .visibility_known = true,
                           .frames = frames,
                           .inputs = inputs,
                           .plan_lines = plan,
                           .frame_count = sample->frames,
                           .input_count = G_N_ELEMENTS(inputs),
                           .plan_line_count = walkthrough ? G_N_ELEMENTS(plan) : 0};
    score(moment, task, &result);
    return recorder_start_trial(moment->recorder, &trial, error) &&
           recorder_commit(moment->recorder,
                           &(Commit){.result = &result, .finished_step = moment->step}, error);
}

static AnswerRecord answer_to(const Moment *moment, int question, const char *text, double value) {
    return (AnswerRecord){moment->step,
                          moment->condition,
                          moment->block,
                          NO_VALUE,
                          questions[question].questionnaire,
                          questions[question].item,
                          text ? text : number_kept(value),
                          value,
                          2.5};
}

static bool rate(Moment *moment, GError **error) {
    AnswerRecord answers[2];
    for (int i = 0; i < 2; i++)
        answers[i] =
            answer_to(moment, 2 + i, NULL, random_below(&moment->random, 4) + moment->active);
    double estimate = 0.5 - 0.2 * moment->active + random_below(&moment->random, 100) / 1000.0;
    ThresholdRecord threshold = {moment->step,
                                 moment->condition,
                                 "opacity",
                                 "identify-pattern",
                                 "transparency.opacity",
                                 estimate,
                                 8,
                                 30,
                                 NAN,
                                 NAN};
    Commit commit = {NULL,
                     answers,
                     &threshold,
                     2,
                     moment->setup->sample.staircase,
                     .finished_step = moment->step};
    return recorder_commit(moment->recorder, &commit, error);
}

static bool ask_once(Moment *moment, bool last, GError **error) {
    const char *comment = moment->setup->sample.comment;
    AnswerRecord answers[] = {
        answer_to(moment, 0, NULL, 20 + recorder_slot(moment->recorder) % 40),
        answer_to(moment, 1, comment ? comment : "Nothing, thanks", NAN),
        answer_to(moment, 4, random_chance(&moment->random, 0.8) ? "active" : "inactive", NAN)};
    Commit commit = {.answers = last ? answers + 2 : answers,
                     .answer_count = last ? 1 : 2,
                     .finished_step = moment->step,
                     .finished_run = last};
    return recorder_commit(moment->recorder, &commit, error);
}

bool sample_step(const SampleSetup *setup, SessionRecorder *recorder, int step, GError **error) {
    int slot = recorder_slot(recorder), repetitions = setup->sample.repetitions;
    Moment moment = {setup,    recorder, step,
                     NO_VALUE, NO_VALUE, .random = random_stream(random_mix(slot, step), "sample")};
    if (step == 0 || step == sample_step_count(setup) - 1)
        return ask_once(&moment, step > 0, error);
    int block = (step - 1) / block_steps(setup), place = (step - 1) % block_steps(setup);
    int earlier = block * 2 * repetitions;
    moment.block = block + 1;
    if (block == BLOCKS)
        return run_trial(&moment, DEPTH_TASK, earlier + place + 1, error);
    moment.condition = condition_of(setup, slot, block);
    moment.active = moment.condition / 2 % 2;
    if (place == block_steps(setup) - 1)
        return rate(&moment, error);
    int set = place / (1 + repetitions), repetition = place % (1 + repetitions);
    return run_trial(&moment, moment.condition % 2 * 2 + set,
                     repetition ? earlier + set * repetitions + repetition : NO_VALUE, error);
}

void sample_run(const char *path, Sample sample, const char *participant, int steps) {
    SampleSetup setup;
    sample_setup(&setup, sample, participant);
    GError *error = NULL;
    g_autoptr(Store) store = store_open(path, STORE_CREATE, &error);
    g_assert_no_error(error);
    g_autoptr(SessionRecorder) recorder = recorder_begin(store, &setup.description, &error);
    g_assert_no_error(error);
    int first = recorder_history(recorder)->next_step, end = sample_step_count(&setup);
    for (int step = first; step < end && step - first != steps; step++) {
        sample_step(&setup, recorder, step, &error);
        g_assert_no_error(error);
    }
}

const char *sample_database(const char *name, Sample sample) {
    SampleSetup setup;
    sample_setup(&setup, sample, NULL);
    for (int slot = 1; slot <= setup.study.participants; slot++) {
        g_autofree char *id = g_strdup_printf("P%02d", slot);
        if (station_has_slot(sample.station, &setup.study, slot))
            sample_run(scratch_path(name), sample, id, SAMPLE_TO_THE_END);
    }
    return scratch_path(name);
}
