#include "harness/check/review.h"
#include "harness/commands/options.h"
#include "harness/study/fit.h"
#include "harness/study/frame_cost.h"
#include "harness/study/precompute.h"
#include "harness/study/preregistration.h"
#include "harness/study/rehearsal.h"
#include "harness/study/study.h"
#include "scenarios/model/reader.h"
#include "trials/design/schedule.h"
#include "trials/design/warnings.h"

#include <math.h>
#include <stdio.h>

static void print_factors(const Protocol *protocol) {
    for (int i = 0; i < protocol->factor_count; i++) {
        const Factor *factor = &protocol->factors[i];
        g_autofree char *levels = g_strjoinv(", ", (char **)factor->levels);
        printf("Factor:        %s (%s), %s subjects%s%s\n", factor->name, levels,
               factor->between ? "between" : "within", factor->outer ? ", blocked outside" : "",
               factor->fixed ? ", in fixed order" : "");
    }
    printf("Conditions:    %d for each participant",
           protocol->condition_count / protocol->group_count);
    if (protocol->group_count > 1)
        printf(", in %d groups", protocol->group_count);
    printf("\nOrder:         %s; a whole square is %d participant%s\n", protocol->order_name,
           protocol->square, protocol->square == 1 ? "" : "s");
}

// Groups may differ in their tasks, so each is counted.
static void print_trials(const Protocol *protocol) {
    gint64 in_design = 0, outside = 0;
    double longest = 0;
    for (int group = 0; group < protocol->group_count; group++) {
        g_autoptr(Schedule) schedule = schedule_new(protocol, group + 1);
        int people =
            (protocol->participants - group + protocol->group_count - 1) / protocol->group_count;
        for (const Step *step = schedule->steps; step < schedule->steps + schedule->count; step++)
            if (step->kind == STEP_TRIAL)
                *(step->section == protocol->main ? &in_design : &outside) += people;
        longest = MAX(longest, schedule_seconds(schedule));
    }
    printf("Participants:  %d\n", protocol->participants);
    printf("Trials:        %s%" G_GINT64_FORMAT " measured trials, %g for each participant\n",
           protocol->staircase_count ? "at most " : "", in_design,
           (double)in_design / protocol->participants);
    if (outside)
        printf("               and %" G_GINT64_FORMAT " outside the design\n", outside);
    printf("Length:        about %.0f minutes a run, at typical speeds\n", ceil(longest / 60));
}

static void print_design(const Study *study) {
    const Protocol *protocol = study->protocol;
    printf("%s\n\n", protocol->title);
    print_factors(protocol);
    printf("Tasks:         ");
    for (int i = 0; i < study->record->task_count; i++)
        printf("%s%s", i ? ", " : "", study->record->tasks[i].name);
    printf("\n");
    for (int i = 0; i < protocol->staircase_count; i++)
        printf("Staircase:     %s on %s, %s\n", protocol->staircases[i].name,
               protocol->staircases[i].setting,
               arena_take(study->arena, staircase_describe(&protocol->staircases[i])));
    for (guint i = 0; i < protocol->questionnaires->len; i++) {
        const Questionnaire *questionnaire = protocol->questionnaires->pdata[i];
        printf("Questionnaire: %s, %d item%s\n", questionnaire->name, questionnaire->item_count,
               questionnaire->item_count == 1 ? "" : "s");
    }
    print_trials(protocol);
    preregistration_print(study->record);
}

// Only --size says what the display will be, so without it this is a warning.
static bool check_fit(const Study *study, Size size, bool stated, GError **error) {
    g_autoptr(GError) cause = NULL;
    if (stated)
        return fit_check(study->protocol, size, error);
    if (!fit_check(study->protocol, size, &cause))
        protocol_warn(
            study->protocol, WARNING_PICTURE_SIZE,
            protocol_key_location(study->protocol, CHOICES("trial_list", "tasks", "settings")),
            "%s Give --size if the display is larger.", cause->message);
    return true;
}

// A design can be checked where nothing can be drawn, but not strictly.
static bool check_review(Review *review, bool strict, GError **error) {
    if (review->failure) {
        g_propagate_error(error, g_steal_pointer(&review->failure));
        return false;
    }
    if (review->no_renderer && strict)
        return fail_system(error, "--strict must look at the pictures, but %s",
                           review->no_renderer->message);
    if (review->too_slow)
        command_say("note: conditions that bake many particles were not compared with the others.");
    if (review->no_renderer)
        command_say("note: the pictures were not looked at: %s", review->no_renderer->message);
    return true;
}

static void print_acceptances(const Protocol *protocol, bool timed) {
    for (guint i = 0; i < protocol->acceptances->len; i++) {
        const Acceptance *acceptance = &g_array_index(protocol->acceptances, Acceptance, i);
        for (guint j = 0; j < acceptance->warnings->len; j++)
            printf("Accepted:      %s\n", (const char *)acceptance->warnings->pdata[j]);
        if (acceptance->warnings->len)
            printf("  because:     %s\n", acceptance->reason);
        else if (timed || acceptance->kind != WARNING_FRAME_RATES)
            command_say("note: %s:%d: there is no such warning of %s to accept. Remove it.",
                        acceptance->where.file, acceptance->where.line,
                        warning_name(acceptance->kind));
    }
}

// The first `said` were printed when the study was opened.
static bool conclude(const Protocol *protocol, guint said, bool strict, GError **error) {
    guint count = protocol->warnings->len;
    fflush(stdout);
    for (guint i = said; i < count; i++)
        command_say("warning: %s", (const char *)protocol->warnings->pdata[i]);
    return !strict || !count ||
           fail_input(error, IN_FILE(protocol->path),
                      "the design has %u warning%s. Mend %s, or give the name in brackets and a "
                      "reason under `accept`.",
                      count, count == 1 ? "" : "s", count == 1 ? "it" : "each");
}

static bool run(int argc, char **argv, GError **error) {
    g_autofree char *size_text = NULL, *preregistration = NULL;
    gboolean timing = FALSE, strict = FALSE;
    const GOptionEntry options[] = {
        {"strict", 0, 0, G_OPTION_ARG_NONE, &strict,
         "Fail on any warning about the design that the protocol does not accept"},
        {"preregistration", 0, 0, G_OPTION_ARG_FILENAME, &preregistration,
         "Write the design and the analysis plan as Markdown", "FILE.md"},
        {"timing", 0, 0, G_OPTION_ARG_NONE, &timing,
         "Render every condition here and compare their frame rates"},
        {"size", 0, 0, G_OPTION_ARG_FILENAME, &size_text,
         "The display's size, for pictures and --timing (default: 1920x1080)", "WxH"},
        {0}};
    g_auto(GStrv) arguments = command_parse(argc, argv, options, 1, 1, error);
    Size size = {1920, 1080};
    if (!arguments || !option_size(size_text, &size, error))
        return false;
    g_autoptr(Study) study = study_open_checked(arguments[0], error);
    guint said = study ? study->protocol->warnings->len : 0;
    if (!study || !check_fit(study, size, size_text != NULL, error) ||
        !own_shader_uses_compile(&study->shaders, error) ||
        !precompute_check_files(study->protocol, error) ||
        !rehearsal_of_study(study->protocol, error))
        return false;
    g_autoptr(Review) review = review_new(study);
    if (!check_review(review, strict, error))
        return false;
    g_autofree char *note =
        editions_note(study->registries->editions, study->protocol->main->settings);
    if (note)
        command_say("note: %s", note);
    g_auto(GStrv) omissions = model_notes();
    for (char **omission = omissions; *omission; omission++)
        command_say("note: %s", *omission);
    print_design(study);
    for (guint i = 0; i < review->scores->len; i++)
        printf("%-15s%s\n", i ? "" : "Never looking:", (const char *)review->scores->pdata[i]);
    if (timing && !frame_cost_report(study, size, error))
        return false;
    print_acceptances(study->protocol, timing);
    return conclude(study->protocol, said, strict, error) &&
           (!preregistration || preregistration_write(study->record, preregistration, error));
}

const Command check_command = {"check", "STUDY", "Validates a protocol and prints its design",
                               "sightline check study.yaml --timing", run};
