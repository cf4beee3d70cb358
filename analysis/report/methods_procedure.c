#include "analysis/report/methods_procedure.h"

#include <math.h>
#include <string.h>

static const char *order_in_words(const char *name) {
    static const char *const orders[][2] = {
        {"balanced-latin-square",
         "in blocks, ordered by a balanced Latin square (Williams design)"},
        {"latin-square", "in blocks, ordered by a Latin square"},
        {"permutations", "in blocks, in every possible order"},
        {"random", "in blocks, in a random order for each participant"},
        {"interleaved", "in one block, shuffled trial by trial"},
        {"fixed", "in blocks, in the same order for everyone"}};
    for (size_t i = 0; i < G_N_ELEMENTS(orders); i++)
        if (g_str_equal(orders[i][0], name))
            return orders[i][1];
    return name;
}

// The first group of each match in these lines, once each, with commas between.
static const char *matches_in(Report *report, const char *pattern, const char *lines) {
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    g_autoptr(GPtrArray) found = g_ptr_array_new();
    for (g_regex_match(regex, lines ? lines : "", 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL))
        place_in(found,
                 g_string_chunk_insert_const(
                     report->texts, arena_take(report->arena, g_match_info_fetch(match, 1))));
    g_ptr_array_add(found, NULL);
    return arena_take(report->arena, g_strjoinv(", ", (char **)found->pdata));
}

void methods_add_design(Report *report) {
    const StudyRecord *study = report->study;
    page_add(report->page, "<h3>Design</h3>\n<p>%s",
             study->factor_count ? "" : "There was one condition. ");
    bool within = false;
    for (int i = 0; i < study->factor_count; i++) {
        const FactorRecord *factor = &study->factors[i];
        g_autofree char *levels = g_strjoinv(", ", (char **)factor->levels);
        page_add(report->page, "The factor <bdi>%s</bdi> (<bdi>%s</bdi>) varied %s subjects. ",
                 factor->name, levels, factor->between ? "between" : "within");
        within |= !factor->between;
    }
    if (study->group_count > 1)
        page_add(report->page, "Participants were assigned to the %d groups in turn. ",
                 study->group_count);
    if (within)
        page_add(report->page, "The conditions came %s. ", order_in_words(study->ordering));
    const char *staircases = matches_in(report, "^staircase \\d+, .+: (\\S+) from ", study->design);
    if (*staircases)
        page_add(report->page, "The answers drove a staircase on <bdi>%s</bdi>. ", staircases);
    page_add(report->page, "</p>\n");
}

static void add_trial_course(Report *report, const GPtrArray *common) {
    static const char *const parts[][3] = {
        {"trial.fixation=", "Each trial began with a fixation cross for ", " s."},
        {"trial.exposure=", "The stimulus showed for at most ", " s."},
        {"trial.time_limit=", "The answer had to come within ", " s."},
        {"training.pass_mark=", "Practice went on until ", " answers in a row were right."}};
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        for (guint j = 0; j < common->len; j++)
            if (g_str_has_prefix(common->pdata[j], parts[i][0]))
                page_add(report->page, " %s%s%s", parts[i][1],
                         (const char *)common->pdata[j] + strlen(parts[i][0]), parts[i][2]);
    if (g_ptr_array_find_with_equal_func((GPtrArray *)common, "trial.feedback=true", g_str_equal,
                                         NULL))
        page_add(report->page, " Every answer was followed by feedback.");
}

static void add_questionnaires(Report *report) {
    static const char *const places[][2] = {{"before", "before the trials"},
                                            {"after_trial", "after a trial"},
                                            {"after_block", "after a block"},
                                            {"after", "at the end"}};
    g_autoptr(GString) list = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
        const char *names = matches_in(
            report, arena_format(report->arena, "^%s \\d+: questionnaire (.+)$", places[i][0]),
            report->study->design);
        if (*names)
            list_append(list, "; ", "%s, %s", places[i][1], names);
    }
    if (list->len)
        page_add(report->page, " The questionnaires were: <bdi>%s</bdi>.", list->str);
    if (strstr(list->str, "nasa-tlx"))
        page_add(report->page, " Sightline's nasa-tlx has the six dimensions of the NASA Task Load "
                               "Index (Hart and Staveland, 1988), in its own wording.");
}

static void add_language(Report *report) {
    const char *language = matches_in(report, "^language=(.+)$", report->study->strings);
    const char *translation = matches_in(report, "^translation=(.+)$", report->study->strings);
    if (*language)
        page_add(report->page, " The language was <bdi>%s</bdi>.", language);
    if (*translation)
        page_add(report->page,
                 " The translation of the built-in texts, and of any bundled questionnaire, was: "
                 "<bdi>%s</bdi>.",
                 translation);
}

void methods_add_procedure(Report *report, const MethodsRecord *methods, const GPtrArray *common,
                           int participants) {
    double people = MAX(participants, 1);
    page_add(
        report->page,
        "<h3>Procedure</h3>\n<p>On average a participant did %s practice and %s measured trials.",
        number_text(round(10 * methods->practice_trials / people) / 10).text,
        number_text(round(10 * (double)(report->trials_end - report->trials) / people) / 10).text);
    add_trial_course(report, common);
    add_questionnaires(report);
    if (!isnan(methods->minutes) && !report->study->simulated)
        page_add(report->page, " Those who finished took a median of %s minutes.",
                 number_text(round(10 * methods->minutes) / 10).text);
    if (methods->resumed)
        page_add(report->page, " %d of them stopped and resumed later.", methods->resumed);
    if (methods->protocols > 1)
        page_add(report->page, " The protocol had %d versions.", methods->protocols);
    add_language(report);
    page_add(report->page, "</p>\n");
}
