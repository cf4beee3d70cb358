#include "harness/study/preregistration.h"

#include "base/io/output.h"
#include "db/hypothesis.h"

#include <stdio.h>

#define HEADING "# Preregistration: "

static const char methods[] =
    "## Analysis\n\n"
    "Each hypothesis is tested on the measured trials of the levels that it names. Training, "
    "aborted attempts, trials that timed out and excluded participants are left out, and no other "
    "data unless the hypothesis says so. Outliers are judged within each task and condition.\n\n"
    "The model is a mixed one, with the factors and the task as fixed effects, and participants "
    "and scenes as random effects with every slope that the design supports. If that is singular, "
    "each slope becomes an intercept by the cells. It is linear, with Satterthwaite's degrees of "
    "freedom, or logistic for right and wrong answers unless a margin or a chance level is given. "
    "Where no such model can be fitted, as with one value for each participant and condition, the "
    "test is a t test on the participants' means; or, if they are all alike and there is no "
    "margin, a sign test.\n\n"
    "A direction is tested one-sidedly, and equivalence by two one-sided tests, at α = .05. Holm's "
    "method adjusts over the hypotheses of each family but `none`. Every other analysis is "
    "exploratory.\n";

void preregistration_print(const StudyRecord *study) {
    g_autoptr(Arena) arena = arena_new();
    GArray *hypotheses = hypotheses_parse(study->analysis_plan, arena);
    for (guint i = 0; i < hypotheses->len; i++) {
        const Hypothesis *hypothesis = &g_array_index(hypotheses, Hypothesis, i);
        printf("Hypothesis:    %s. %s\n", hypothesis->name,
               arena_take(arena, hypothesis_statement(hypothesis)));
    }
}

// Users' words stay text.
static void add_words(GString *text, const char *before, const char *words) {
    g_string_append(text, before);
    for (; *words; words++) {
        if (strchr("\\`*[]<", *words))
            g_string_append_c(text, '\\');
        g_string_append_c(text, *words == '\n' ? ' ' : *words);
    }
}

static void add_design(GString *text, const StudyRecord *study) {
    g_string_append_printf(text,
                           "## Design\n\n- Participants: %d; a whole square takes %d.\n"
                           "- Order of conditions: %s.",
                           study->participants, study->square, study->ordering);
    for (const FactorRecord *f = study->factors; f < study->factors + study->factor_count; f++) {
        add_words(text, "\n- Factor ", f->name);
        g_string_append(text, f->between ? ", between subjects" : ", within subjects");
        for (int i = 0; f->levels[i]; i++)
            add_words(text, i ? ", " : ": ", f->levels[i]);
    }
    for (const TaskRecord *task = study->tasks; task < study->tasks + study->task_count; task++) {
        add_words(text, "\n- Task ", task->name);
        if (task->measure && *task->measure)
            add_words(text, ", scored by ", task->measure);
    }
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, study->protocol, -1);
    g_string_append_printf(text, "\n- SHA-256 of the protocol's text: %s\n\n", hash);
}

bool preregistration_write(const StudyRecord *study, const char *path, GError **error) {
    g_autoptr(Arena) arena = arena_new();
    GArray *hypotheses = hypotheses_parse(study->analysis_plan, arena);
    if (hypotheses->len == 0)
        return fail_input(error, NOWHERE,
                          "the protocol has no plan to preregister. Add `analysis` to it.");
    g_autofree char *earlier = NULL;
    if ((!g_str_has_suffix(path, ".md") && !g_str_has_suffix(path, ".txt")) ||
        (g_file_test(path, G_FILE_TEST_IS_REGULAR) &&
         g_file_get_contents(path, &earlier, NULL, NULL) && !g_str_has_prefix(earlier, HEADING)))
        return fail_input(error, IN_FILE(g_intern_string(path)),
                          "give --preregistration a new name that ends in .md or .txt.");
    g_autoptr(GString) text = g_string_new(NULL);
    add_words(text, HEADING, study->title);
    g_string_append(text, "\n\n## Hypotheses\n\n");
    for (guint i = 0; i < hypotheses->len; i++) {
        const Hypothesis *hypothesis = &g_array_index(hypotheses, Hypothesis, i);
        add_words(text, "### ", hypothesis->name);
        if (*hypothesis->claim)
            add_words(text, "\n\n", hypothesis->claim);
        add_words(text, "\n\n", arena_take(arena, hypothesis_statement(hypothesis)));
        g_string_append(text, "\n\n");
    }
    add_design(text, study);
    g_string_append(text, methods);
    if (!output_write_file(path, text->str, text->len, error))
        return false;
    printf("Wrote the preregistration to %s\n", path);
    return true;
}
