// A scale from paired comparisons.
#include "analysis/methods/psychophysics.h"

#include "analysis/data/notes.h"
#include "analysis/stats/bradley_terry.h"
#include "analysis/stats/distributions.h"

#include <math.h>
#include <string.h>

enum {
    WINNER,
    ON_OFFER, // all of them, sorted and joined by the separator
};

#define SEPARATOR "\xff" // which UTF-8 cannot hold

static const Quantity quantities[] = {
    {"score", "score", FORMAT_STATISTIC},
    {"se", "SE", FORMAT_STATISTIC},
    {"ci_low", "95% CI", FORMAT_STATISTIC, .interval = true},
    {"ci_high", NULL, FORMAT_STATISTIC},
    {"wins", "chosen", FORMAT_COUNT},
    {"comparisons", "offered", FORMAT_COUNT},
    {0},
};

typedef struct {
    int winner, others; // columns
    int offered;        // stands for the others where it has a value; or -1
    bool of_panes;      // so the others are a list, with the winner among them
} ChoiceReading;

static bool read_row(Observations *observations, Observation *row, void *data, GError **error) {
    ChoiceReading *reading = data;
    RowSource *source = observations->source;
    const char *winner = observations_keep(observations, source_text(source, reading->winner));
    const char *others =
        observations_keep(observations, source_text(source, *source_text(source, reading->offered)
                                                                ? reading->offered
                                                                : reading->others));
    if (!*winner || !*others)
        return false;
    g_auto(GStrv) items = reading->of_panes
                              ? g_strsplit(others, "|", -1)
                              : g_strdupv((char *[]){(char *)winner, (char *)others, NULL});
    guint count = g_strv_length(items);
    if (count > MOST_ON_OFFER)
        return fail_input(error, source_location(source),
                          "there are more than %d panes in \"%s\". Correct the row.", MOST_ON_OFFER,
                          others);
    // A task with panes may ask something else than which to pick.
    if (text_index(winner, (const char *const *)items) < 0)
        return false;
    qsort(items, count, sizeof *items, text_compare);
    g_autofree char *joined = g_strjoinv(SEPARATOR, items);
    row->texts[WINNER] = winner;
    row->stimulus = row->texts[ON_OFFER] = g_string_chunk_insert_const(observations->texts, joined);
    return !g_str_equal(items[0], items[count - 1]);
}

// Numbers the items in the order of their names, which `names` gets.
static Preference *number_items(Observations *observations, const ObservationGroup *group,
                                GPtrArray *names) {
    g_autoptr(GHashTable) offers =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_strfreev);
    g_autoptr(GHashTable) numbers = g_hash_table_new(g_str_hash, g_str_equal);
    for (const Observation *row = group->rows; row < group->rows + group->count; row++) {
        if (g_hash_table_contains(offers, row->texts[ON_OFFER]))
            continue;
        char **items = g_strsplit(row->texts[ON_OFFER], SEPARATOR, -1);
        g_hash_table_insert(offers, (gpointer)row->texts[ON_OFFER], items);
        for (; *items; items++)
            if (g_hash_table_add(numbers, *items))
                g_ptr_array_add(names, (gpointer)observations_keep(observations, *items));
    }
    g_ptr_array_sort(names, text_compare);
    for (guint i = 0; i < names->len; i++)
        g_hash_table_insert(numbers, names->pdata[i], GUINT_TO_POINTER(i));
    Preference *choices = arena_array(observations->arena, Preference, group->count);
    for (int i = 0, judge = 0; i < group->count; i++) {
        const Observation *row = &group->rows[i];
        judge += i > 0 && row->subject != row[-1].subject;
        choices[i] = (Preference){
            {GPOINTER_TO_INT(g_hash_table_lookup(numbers, row->texts[WINNER]))}, 1, judge};
        for (char **item = g_hash_table_lookup(offers, row->texts[ON_OFFER]); *item; item++)
            if (!g_str_equal(*item, row->texts[WINNER]))
                choices[i].items[choices[i].count++] =
                    GPOINTER_TO_INT(g_hash_table_lookup(numbers, *item));
    }
    return choices;
}

static void note_group(Observations *observations, const ObservationGroup *group,
                       ScalingOutcome outcome) {
    g_autoptr(GString) name = g_string_new(NULL);
    observations_list(name, group);
    if (outcome == SCALING_SHRUNK)
        observations_note(observations, name,
                          "Some items never lost to the others, so their lead has no finite "
                          "estimate. These scores are "
                          "pulled together by a fraction of a win each way, and show the order "
                          "rather than the distances");
    if (observations->subject < 0)
        notes_add(
            observations->notes,
            "The intervals take each row for a different judge. If it is not, add --subject.");
    else if (group->subject_count == 1)
        notes_add(observations->notes, "With one judge, the intervals hold for that judge alone.");
    else
        notes_add(observations->notes,
                  "The intervals allow for judges who differ and each choose many times%s.",
                  group->subject_count < FEW_JUDGES ? ", but with so few judges they are rough"
                                                    : "");
}

static bool add_group(Observations *observations, Findings *findings, const ObservationGroup *group,
                      GError **error) {
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    const Preference *choices = number_items(observations, group, names);
    int items = (int)names->len;
    if (items > MOST_SCALED_ITEMS)
        return fail_input(error, NOWHERE,
                          "there are %d items, and the limit is %d. Split them with --by.", items,
                          MOST_SCALED_ITEMS);
    g_autofree double *scores = g_new(double, items), *errors = g_new(double, items);
    g_autofree int *wins = g_new0(int, items), *offered = g_new0(int, items);
    ScalingOutcome outcome = bradley_terry_fit(choices, group->count, items, scores, errors);
    if (outcome == SCALING_DISCONNECTED)
        return fail_input(error, NOWHERE,
                          "some items were never compared with the rest, even through others, so "
                          "they share no scale. "
                          "Scale each set by itself, with --by or --where.");
    for (const Preference *choice = choices; choice < choices + group->count; choice++) {
        wins[choice->items[0]]++;
        for (int i = 0; i < choice->count; i++)
            offered[choice->items[i]]++;
    }
    double critical =
        group->subject_count > 1 ? t_critical(group->subject_count - 1) : normal_quantile(0.975);
    ObservationGroup labelled = *group;
    for (int i = 0; i < items; i++) {
        double low = scores[i] - critical * errors[i], high = scores[i] + critical * errors[i];
        labelled.labels[observations->key_count] = names->pdata[i];
        findings_add_row(findings, labelled.labels,
                         (double[]){scores[i], errors[i], low, high, wins[i], offered[i]});
        findings_say(findings, "%sthe Bradley–Terry score of %s was %s, 95%% CI [%s, %s].",
                     observations_lead(observations, group), (const char *)names->pdata[i],
                     format_apa(scores[i], FORMAT_STATISTIC).text,
                     format_apa(low, FORMAT_STATISTIC).text,
                     format_apa(high, FORMAT_STATISTIC).text);
    }
    note_group(observations, group, outcome);
    return true;
}

static bool read_choices(Observations *observations, const char *winner, const char *loser,
                         GError **error) {
    RowSource *source = observations->source;
    bool of_panes = !loser && source_find(source, "panes") >= 0;
    if (!of_panes && !loser && observations->input->study) {
        fail_input(error, IN_FILE(observations->input->path),
                   "no trial has panes to choose between. Name the database of a study whose task "
                   "has `response: pane`.");
        return false;
    }
    ChoiceReading reading = {.offered = of_panes ? source_find(source, "panes_offered") : -1,
                             of_panes};
    winner = winner ? winner : of_panes ? "answer" : "winner";
    loser = loser ? loser : of_panes ? "panes" : "loser";
    return (reading.winner = source_require(source, winner, error)) >= 0 &&
           (reading.others = source_require(source, loser, error)) >= 0 &&
           observations_read(observations, read_row, &reading, "a choice between different items",
                             error);
}

bool scale_contrast(Observations *observations, const LevelWeights *panes, Estimate *estimate,
                    bool *shrunk, GError **error) {
    if (!read_choices(observations, NULL, NULL, error))
        return false;
    const ObservationGroup *group = observations->groups;
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    const Preference *choices = number_items(observations, group, names);
    if (names->len > MOST_SCALED_ITEMS)
        return fail_input(error, NOWHERE, "there are more than %d panes.", MOST_SCALED_ITEMS);
    g_autofree double *weights = g_new0(double, names->len);
    for (int i = 0; panes->levels[i]; i++) {
        guint item = 0;
        if (!g_ptr_array_find(names, observations_keep(observations, panes->levels[i]), &item))
            return fail_input(error, NOWHERE, "no choice offered the pane %s.", panes->levels[i]);
        weights[item] = panes->weights[i];
    }
    Estimate found = {.freedom = group->subject_count - 1};
    ScalingOutcome outcome = bradley_terry_contrast(choices, group->count, (int)names->len, weights,
                                                    &found.value, &found.error);
    if (outcome == SCALING_DISCONNECTED)
        return fail_input(error, NOWHERE,
                          "some panes were never compared with the rest, even through others.");
    note_group(observations, group, outcome);
    *shrunk = outcome == SCALING_SHRUNK;
    *estimate = (Estimate){found.value, found.freedom > 0 ? found.error : NAN, found.freedom};
    return true;
}

Findings *scale_findings(Observations *observations, const char *winner, const char *loser,
                         GError **error) {
    if (!read_choices(observations, winner, loser, error))
        return NULL;
    Findings *findings = group_findings(
        observations, "Bradley–Terry scores: log worths, with mean 0", "item", quantities);
    for (int i = 0; i < observations->group_count; i++) {
        const ObservationGroup *group = &observations->groups[i];
        g_autoptr(GError) cause = NULL;
        if (add_group(observations, findings, group, &cause))
            continue;
        if (i + 1 == observations->group_count && findings->row_count == 0) {
            fail_input(error, IN_FILE(observations->input->path), "%s", cause->message);
            return NULL;
        }
        notes_add(observations->notes, "Not scaled, %s: %s", group->name, cause->message);
    }
    return findings;
}
