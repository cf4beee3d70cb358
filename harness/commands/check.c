#include "base/command.h"
#include "harness/study/frame_cost.h"
#include "harness/study/identical_pairs.h"
#include "harness/study/precompute.h"
#include "harness/study/study.h"
#include "trials/design/schedule.h"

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
        printf("Staircase:     %s on %s, %d down %d up\n", protocol->staircases[i].name,
               protocol->staircases[i].setting, protocol->staircases[i].down,
               protocol->staircases[i].up);
    for (guint i = 0; i < protocol->questionnaires->len; i++) {
        const Questionnaire *questionnaire = protocol->questionnaires->pdata[i];
        printf("Questionnaire: %s, %d item%s\n", questionnaire->name, questionnaire->item_count,
               questionnaire->item_count == 1 ? "" : "s");
    }
    print_trials(protocol);
}

static bool run(int argc, char **argv, GError **error) {
    g_autofree char *size_text = NULL;
    gboolean timing = FALSE;
    const GOptionEntry options[] = {{"timing", 0, 0, G_OPTION_ARG_NONE, &timing,
                                     "Render every condition here and compare their frame rates"},
                                    {"size", 0, 0, G_OPTION_ARG_FILENAME, &size_text,
                                     "The display's size, for --timing (default: 1920x1080)",
                                     "WxH"},
                                    {0}};
    g_auto(GStrv) arguments = command_parse(argc, argv, options, 1, 1, error);
    Size size = {1920, 1080};
    if (!arguments || !option_size(size_text, &size, error))
        return false;
    g_autoptr(Study) study = study_open_checked(arguments[0], error);
    if (!study || !precompute_check_files(study->protocol, error) ||
        !identical_pairs_warn(study, error))
        return false;
    g_autofree char *note =
        editions_note(study->registries->editions, study->protocol->main->settings);
    if (note)
        command_say("note: %s", note);
    print_design(study);
    return !timing || frame_cost_report(study, size, error);
}

const Command check_command = {"check", "STUDY", "Validates a protocol and prints its design",
                               "sightline check study.yaml --timing", run};
