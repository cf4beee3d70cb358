#include "analysis/data/observations.h"

#include "analysis/data/notes.h"
#include "base/text.h"

#include <string.h>

enum {
    LONGEST_LIST = 300 // bytes of groups' names in a note
};

static bool add_key(Observations *observations, const char *name, GError **error) {
    int column = source_require(observations->source, name, error);
    if (column < 0)
        return false;
    if (observations->key_count == MOST_GROUPING_KEYS - 1)
        return fail_input(error, NOWHERE, "there are too many columns to split by. Name fewer.");
    if (text_index(source_name(observations->source, column), observations->keys) < 0)
        observations->keys[observations->key_count++] = source_name(observations->source, column);
    return true;
}

Observations *observations_open(const DataFile *input, const AnalysisQuery *query,
                                bool each_participant, GError **error) {
    Arena *arena = arena_new();
    g_autoptr(Observations) observations = arena_array(arena, Observations, 1);
    *observations = (Observations){
        arena,
        input,
        query,
        .texts = arena_keep(arena, g_string_chunk_new(4096), (GDestroyNotify)g_string_chunk_free),
        .notes = arena_keep(arena, notes_new(), (GDestroyNotify)g_ptr_array_unref),
        .subject = -1};
    if (!column_map_open_trials(&observations->map, input, query, error))
        return NULL;
    RowSource *source = observations->source = observations->map.source;
    if (query->subject && strcmp(query->subject, "none") != 0 &&
        (observations->subject = source_require(source, query->subject, error)) < 0)
        return NULL;
    for (const char *const *usual = NAMES("participant", "subject", "judge"); *usual; usual++)
        if (!query->subject && observations->subject < 0)
            observations->subject = source_find(source, *usual);
    bool known = true;
    for (const char *const *name = query->by; known && name && *name; name++)
        known = add_key(observations, *name, error);
    if (!query->by && input->study) {
        known = (!each_participant || add_key(observations, "participant", error)) &&
                add_key(observations, "task", error);
        for (int i = 0; known && i < input->study->factor_count; i++)
            known = add_key(observations, input->study->factors[i].name, error);
    }
    return known ? g_steal_pointer(&observations) : NULL;
}

void observations_free(Observations *observations) {
    column_map_clear(&observations->map);
    arena_free(observations->arena);
}

const char *observations_keep(Observations *observations, const char *text) {
    // An accent may be a character of its own or not.
    g_autofree char *composed =
        g_str_is_ascii(text) ? NULL : g_utf8_normalize(text, -1, G_NORMALIZE_NFC);
    return g_string_chunk_insert_const(observations->texts, composed ? composed : text);
}

// One pass through the rows. The subject's key comes after those that make groups.
typedef struct {
    Observations *observations;
    GroupKey keys[MOST_GROUPING_KEYS];
    int columns[MOST_GROUPING_KEYS];
    ObservationReader *read;
    void *data;
    GArray *rows;
    int empty;
} ObservationScan;

static void start_keys(ObservationScan *scan) {
    Observations *observations = scan->observations;
    RowSource *source = observations->source;
    const StudyRecord *study = observations->input->study;
    for (int i = 0; i <= observations->key_count; i++) {
        const char *name = observations->keys[i];
        scan->columns[i] = name ? source_find(source, name) : observations->subject;
        scan->keys[i] = (GroupKey){
            .levels =
                arena_keep(observations->arena, notes_new(), (GDestroyNotify)g_ptr_array_unref),
            .codes = arena_keep(observations->arena, g_hash_table_new(g_str_hash, g_str_equal),
                                (GDestroyNotify)g_hash_table_unref)};
        for (int j = 0; name && study && j < study->factor_count; j++)
            for (const char *const *level = study->factors[j].levels; *level; level++)
                if (g_str_equal(study->factors[j].name, name))
                    key_code(&scan->keys[i], *level);
    }
}

static bool add_row(void *data, RowSource *source, GError **error) {
    ObservationScan *scan = data;
    Observations *observations = scan->observations;
    Observation row = {
        observations_keep(observations, source_level(source, observations->subject))};
    if (!scan->read(observations, &row, scan->data, error)) {
        scan->empty++;
        return !*error;
    }
    for (int i = 0; i <= observations->key_count; i++)
        row.codes[i] =
            key_code(&scan->keys[i],
                     observations_keep(observations, source_level(source, scan->columns[i])));
    g_array_append_val(scan->rows, row);
    return true;
}

// A key that nobody asked for goes if it is constant, or if each of its levels has one stimulus.
static bool is_useful(const ObservationScan *scan, int key, const GArray *rows) {
    const Observation *first = (const Observation *)rows->data;
    g_autofree const char **stimuli = g_new0(const char *, scan->keys[key].levels->len);
    bool varies = false, stimulus_varies = false, settles = true;
    for (const Observation *row = first; row < first + rows->len; row++) {
        const char **stimulus = &stimuli[row->codes[key]];
        varies |= row->codes[key] != first->codes[key];
        stimulus_varies |= row->stimulus != first->stimulus;
        settles &= !*stimulus || *stimulus == row->stimulus;
        *stimulus = row->stimulus;
    }
    return scan->observations->query->by || scan->columns[key] == scan->observations->subject ||
           (varies && !(settles && stimulus_varies));
}

static int compare_codes(gconstpointer a, gconstpointer b, gpointer count) {
    const int *first = ((const Observation *)a)->codes, *second = ((const Observation *)b)->codes;
    for (int i = 0; i < GPOINTER_TO_INT(count); i++)
        if (first[i] != second[i])
            return first[i] - second[i];
    return 0;
}

static void make_groups(ObservationScan *scan, GArray *rows) {
    Observations *observations = scan->observations;
    int kept = 0;
    for (int key = 0; key <= observations->key_count; key++) {
        if (key < observations->key_count && !is_useful(scan, key, rows))
            continue;
        for (guint i = 0; i < rows->len; i++)
            g_array_index(rows, Observation, i).codes[kept] =
                g_array_index(rows, Observation, i).codes[key];
        scan->keys[kept] = scan->keys[key];
        observations->keys[kept++] = observations->keys[key];
    }
    observations->key_count = kept - 1;
    g_array_sort_with_data(rows, compare_codes, GINT_TO_POINTER(kept));
    GArray *groups = arena_list(observations->arena, sizeof(ObservationGroup));
    const Observation *row = (const Observation *)rows->data, *end = row + rows->len;
    while (row < end) {
        ObservationGroup group = {.rows = row};
        for (int key = 0; key < observations->key_count; key++)
            group.labels[key] = key_level(&scan->keys[key], row->codes[key]);
        group.name = arena_take(observations->arena, g_strjoinv(", ", (char **)group.labels));
        for (; row < end && compare_codes(row, group.rows, GINT_TO_POINTER(kept - 1)) == 0; row++)
            group.subject_count += group.count++ == 0 || row->subject != row[-1].subject;
        g_array_append_val(groups, group);
    }
    observations->groups = (const ObservationGroup *)groups->data;
    observations->group_count = (int)groups->len;
}

bool observations_read(Observations *observations, ObservationReader *read, void *data,
                       const char *wanted, GError **error) {
    ObservationScan scan = {observations, .read = read, data,
                            arena_list(observations->arena, sizeof(Observation))};
    start_keys(&scan);
    GError *cause = NULL;
    if (!query_visit(&observations->map, observations->query, (RowVisitor){add_row, .data = &scan},
                     observations->notes, &cause)) {
        g_propagate_error(error, cause);
        return false;
    }
    if (scan.rows->len == 0)
        return fail_input(error, IN_FILE(observations->input->path),
                          "no row has %s. --help lists the options that name the columns.", wanted);
    if (scan.empty)
        notes_add(observations->notes, "Left out %d row%s without %s.", scan.empty,
                  plural(scan.empty), wanted);
    observations->simulated = observations->map.aggregation->simulated;
    make_groups(&scan, scan.rows);
    return true;
}

const char *observations_lead(Observations *observations, const ObservationGroup *group) {
    return arena_format(observations->arena, "%s%s%s%s",
                        observations->simulated ? "in simulated data, " : "",
                        *group->name ? "for " : "", group->name, *group->name ? ", " : "");
}

void observations_list(GString *list, const ObservationGroup *group) {
    if (list->len < LONGEST_LIST)
        list_append(list, "; ", "%s", *group->name ? group->name : "all rows");
    else if (!g_str_has_suffix(list->str, "…"))
        g_string_append(list, "; …");
}

void observations_note(Observations *observations, const GString *list, const char *sentence) {
    if (list->len)
        notes_add(observations->notes, "%s (%s).", sentence, list->str);
}
