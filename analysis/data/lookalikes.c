#include "analysis/data/lookalikes.h"

#include "analysis/data/filter.h"
#include "analysis/data/notes.h"
#include "base/text.h"

#include <string.h>

typedef struct {
    Screening *screening;
    RowSource *source;
    GHashTable *index;    // from what identifies a pair to the pair
    GPtrArray *names;     // of every setting, in the order that trials store them
    GHashTable *unsteady; // the names of those that change between one pair's trials
    GRegex *boundary;     // between two settings; a value may hold "; " too
} PairReading;

static bool describes_pair(const char *name) {
    return g_str_has_prefix(name, "pair.") || g_str_has_prefix(name, "light.");
}

// The next study chooses these for itself.
static bool belongs_to_session(const char *name) {
    return g_str_has_prefix(name, "trial.") || g_str_has_prefix(name, "training.") ||
           text_index(name, (const char *[]){"seed", "tasks", "instructions", NULL}) >= 0;
}

static const char *keep(const PairReading *reading, const char *text) {
    return g_string_chunk_insert_const(reading->screening->texts, text);
}

// Kept texts are equal if their pointers are. Adds those that describe a pair to `identity`.
static GHashTable *read_settings(const PairReading *reading, GString *identity) {
    GHashTable *settings = g_hash_table_new(g_str_hash, g_str_equal);
    g_auto(GStrv) assignments =
        g_regex_split(reading->boundary, source_cell(reading->source, "trial_settings"), 0);
    for (char **assignment = assignments; *assignment; assignment++) {
        g_auto(GStrv) parts = g_strsplit(*assignment, "=", 2);
        if (g_strv_length(parts) < 2 || belongs_to_session(parts[0]))
            continue;
        g_autofree char *value = g_strcompress(parts[1]);
        gpointer name = (gpointer)keep(reading, parts[0]);
        g_hash_table_insert(settings, name, (gpointer)keep(reading, value));
        if (!g_ptr_array_find(reading->names, name, NULL))
            g_ptr_array_add(reading->names, name);
        if (describes_pair(name))
            g_string_append_printf(identity, "\n%s", *assignment);
    }
    return settings;
}

static void close_participant(ShownPair *pair) {
    pair->people += pair->answers > 0;
    pair->said_same += pair->answers > 0 && 2 * pair->same_answers >= pair->answers;
    pair->answers = pair->same_answers = 0;
}

static void add_trial(PairReading *reading) {
    const char *row = source_cell(reading->source, "list_row");
    g_autoptr(GString) identity = g_string_new(NULL);
    g_string_printf(identity, "%s\n%s\n%s", source_cell(reading->source, "section"), row,
                    source_cell(reading->source, "truth"));
    g_autoptr(GHashTable) settings = read_settings(reading, identity);
    ShownPair *pair = g_hash_table_lookup(reading->index, identity->str);
    if (!pair) {
        pair = g_new(ShownPair, 1);
        *pair = (ShownPair){g_hash_table_ref(settings), (int)g_ascii_strtoll(row, NULL, 10),
                            strcmp(source_cell(reading->source, "truth"), "same") != 0};
        g_hash_table_insert(reading->index, g_strdup(identity->str), pair);
        g_ptr_array_add(reading->screening->pairs, pair);
        reading->screening->differing += pair->differs;
    }
    for (guint i = 0; i < reading->names->len; i++) {
        gpointer name = reading->names->pdata[i];
        if (g_hash_table_lookup(settings, name) != g_hash_table_lookup(pair->settings, name))
            g_hash_table_add(reading->unsteady, name);
    }
    const char *participant = keep(reading, source_cell(reading->source, "participant"));
    if (participant != pair->participant)
        close_participant(pair);
    pair->participant = participant;
    pair->answers++;
    pair->same_answers += strcmp(source_cell(reading->source, "answer"), "same") == 0;
}

bool screening_varies(const Screening *screening, const char *name) {
    const GPtrArray *pairs = screening->pairs;
    for (guint i = 1; i < pairs->len; i++)
        if (strcmp(shown_pair_setting(pairs->pdata[i], name),
                   shown_pair_setting(pairs->pdata[0], name)) != 0)
            return true;
    return false;
}

// Any other setting counts if the trial list varied it.
static void choose_settings(const PairReading *reading) {
    for (guint i = 0; i < reading->names->len; i++) {
        gpointer name = reading->names->pdata[i];
        if ((describes_pair(name) || screening_varies(reading->screening, name)) &&
            !g_hash_table_contains(reading->unsteady, name))
            g_ptr_array_add(reading->screening->settings, name);
    }
}

static bool read_trials(PairReading *reading, const char *const *where, GPtrArray *notes,
                        GError **error) {
    g_autoptr(GPtrArray) filters = g_ptr_array_new_with_free_func((GDestroyNotify)filter_free);
    for (; where && *where; where++) {
        Filter *filter = filter_new(*where, reading->source, error);
        if (!filter)
            return false;
        g_ptr_array_add(filters, filter);
    }
    while (!*error && source_next(reading->source, error)) {
        bool kept = strcmp(source_cell(reading->source, "task"), LOOKALIKE_TASK) == 0 &&
                    *source_cell(reading->source, "answer");
        for (guint i = 0; i < filters->len && !*error; i++)
            filter_test(filters->pdata[i], reading->source, &kept, error);
        if (kept && !*error)
            add_trial(reading);
    }
    for (guint i = 0; i < filters->len; i++)
        filter_note_unseen(filters->pdata[i], notes);
    return !*error;
}

static void shown_pair_free(gpointer pair) {
    g_hash_table_unref(((ShownPair *)pair)->settings);
    g_free(pair);
}

static int compare_list_rows(gconstpointer a, gconstpointer b) {
    return (*(ShownPair *const *)a)->list_row - (*(ShownPair *const *)b)->list_row;
}

Screening *screening_read(const DataFile *input, const char *const *where, GPtrArray *notes,
                          GError **error) {
    g_autoptr(RowSource) source = source_open(input, RESULTS_TRIALS, (ResultsFilter){0}, error);
    g_autoptr(Screening) screening = g_new(Screening, 1);
    *screening = (Screening){g_ptr_array_new_with_free_func(shown_pair_free), g_ptr_array_new(),
                             .texts = g_string_chunk_new(1024)};
    g_autoptr(GHashTable) index = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) unsteady = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    g_autoptr(GRegex) boundary = g_regex_new("; (?=[a-z_.0-9]+=)", G_REGEX_RAW, 0, NULL);
    PairReading reading = {screening, source, index, names, unsteady, boundary};
    if (!source || !read_trials(&reading, where, notes, error))
        return NULL;
    if (screening->pairs->len == 0) {
        fail_input(error, IN_FILE(input->path),
                   "there is no answered trial of the task " LOOKALIKE_TASK
                   "%s. Name the database of a screening study.",
                   where && *where ? " that passes the filters" : "");
        return NULL;
    }
    g_ptr_array_sort(screening->pairs, compare_list_rows);
    for (guint i = 0; i < screening->pairs->len; i++)
        close_participant(screening->pairs->pdata[i]);
    choose_settings(&reading);
    return g_steal_pointer(&screening);
}

void screening_free(Screening *screening) {
    g_ptr_array_unref(screening->pairs);
    g_ptr_array_unref(screening->settings);
    g_string_chunk_free(screening->texts);
    g_free(screening);
}

const char *shown_pair_setting(const ShownPair *pair, const char *name) {
    const char *value = g_hash_table_lookup(pair->settings, name);
    return value ? value : "";
}

bool shown_pair_looks_alike(const ShownPair *pair, double share) {
    return pair->differs && pair->said_same > share * pair->people + 1e-9;
}
