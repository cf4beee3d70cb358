// People are known by their tokens. Every choice here is a maximum in an order that depends on the
// rows alone, which is why neither the order of the files nor merging again changes the result.
#include "db/admin/merge_plan.h"

#include <string.h>

enum {
    SUFFIX_LENGTH = 6
};

static GHashTable *text_set_new(void) {
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

static void add_texts(GHashTable *set, Store *source, const char *sql, const SqlValue *values) {
    g_autoptr(Query) query = sql_query(source, sql, values);
    while (sql_next(source, query))
        g_hash_table_add(set, g_strdup(cell_text(query, 0)));
}

static void read_copies(MergePlan *plan, Store *source, GHashTable *withdrawn, GArray *copies) {
    g_autoptr(Query) row = sql_query(
        source,
        "SELECT token, id, slot, exclusion, exclusion_changed_at, "
        "(SELECT printf('%09d ', count(*)) FROM steps WHERE participant = id) || "
        "(SELECT printf('%09d %09d %09d ', total(status IN ('answered', 'timeout')), count(*), "
        "total(visibility_known)) FROM trials WHERE participant = id) || "
        "(SELECT printf('%09d %s', count(*), max(active_at)) FROM sessions WHERE participant = id) "
        "FROM participants ORDER BY slot, id",
        NULL);
    while (sql_next(source, row)) {
        PersonCopy copy = {source,
                           cell_kept(row, 0, plan->memory),
                           cell_kept(row, 1, plan->memory),
                           cell_count(row, 2),
                           cell_kept(row, 3, plan->memory),
                           cell_kept(row, 4, plan->memory),
                           cell_kept(row, 5, plan->memory)};
        bool withdrew = g_hash_table_contains(withdrawn, copy.token);
        if (withdrew && source == plan->output)
            g_string_append_printf(plan->notes, "\"%s\" withdrew, and is now erased from %s too.\n",
                                   copy.id, source->name);
        else if (withdrew)
            g_string_append_printf(plan->notes,
                                   "\"%s\" withdrew and is left out, but %s still holds their "
                                   "data. Use `sightline withdraw` on that file.\n",
                                   copy.id, source->name);
        else
            g_array_append_val(copies, copy);
    }
}

static int by_token_longest_first(const void *left, const void *right) {
    const PersonCopy *a = left, *b = right;
    int order = strcmp(a->token, b->token);
    return order ? order : strcmp(b->length, a->length);
}

// Everything that the person confirmed. Times of day stay out, so that two runs of one pilot agree.
static GHashTable *confirmed_answers(const PersonCopy *copy) {
    GHashTable *answers = text_set_new();
    add_texts(answers, copy->source,
              "SELECT printf('trial %d %Q %d %Q %Q %Q', step, task, seed, status, time_s, answer) "
              "FROM trials WHERE participant = ?1 AND status IN ('answered', 'timeout') UNION ALL "
              "SELECT printf('answer %d %Q %Q %Q', step, questionnaire, item, answer) "
              "FROM answers WHERE participant = ?1",
              VALUES(TEXT(copy->id)));
    return answers;
}

static int answers_only_in(const PersonCopy *shorter, const PersonCopy *longer) {
    g_autoptr(GHashTable) few = confirmed_answers(shorter), many = confirmed_answers(longer);
    g_autofree void **answers = g_hash_table_get_keys_as_array(few, NULL);
    int count = 0;
    for (void **answer = answers; *answer; answer++)
        count += !g_hash_table_contains(many, *answer);
    return count;
}

static void compare_runs(MergePlan *plan, const PersonCopy *longer, const PersonCopy *shorter) {
    int lost = answers_only_in(shorter, longer);
    if (lost == 0 && shorter->slot == longer->slot)
        return;
    g_string_append_printf(
        plan->keep_longer ? plan->notes : plan->conflicts,
        "The run of \"%s\" went different ways: %s (slot %d) has %d answers "
        "that %s (slot %d) lacks. %s\n",
        longer->id, shorter->source->name, shorter->slot, lost, longer->source->name, longer->slot,
        plan->keep_longer ? "The latter is kept." : "--longer keeps the latter.");
}

static void choose_exclusion(MergePlan *plan, const PersonCopy *copies, int count,
                             PersonCopy *chosen) {
    const PersonCopy *latest = copies;
    bool differs = false;
    for (const PersonCopy *copy = copies + 1; copy < copies + count; copy++) {
        int order = g_strcmp0(copy->exclusion_changed_at, latest->exclusion_changed_at);
        if (order > 0 || (order == 0 && g_strcmp0(copy->exclusion, latest->exclusion) > 0))
            latest = copy;
        differs = differs || g_strcmp0(copy->exclusion, copies->exclusion) != 0;
    }
    chosen->exclusion = latest->exclusion;
    chosen->exclusion_changed_at = latest->exclusion_changed_at;
    if (differs)
        g_string_append_printf(plan->notes, "\"%s\" is %s, by the latest decision, in %s.\n",
                               chosen->id, latest->exclusion ? "excluded" : "included",
                               latest->source->name);
}

static void choose(MergePlan *plan, const PersonCopy *copies, int count) {
    PersonCopy chosen = copies[0];
    chosen.merged_id = chosen.id;
    for (int i = 1; i < count; i++) {
        compare_runs(plan, &copies[0], &copies[i]);
        if (strlen(copies[i].id) > strlen(chosen.merged_id))
            chosen.merged_id = copies[i].id; // an earlier merge renamed them
    }
    choose_exclusion(plan, copies, count, &chosen);
    g_array_append_val(plan->chosen, chosen);
}

static void settle_id(MergePlan *plan, GPtrArray *people) {
    g_autoptr(GString) places = g_string_new(NULL);
    const char *id = ((PersonCopy *)people->pdata[0])->merged_id;
    for (guint i = 0; i < people->len; i++) {
        PersonCopy *person = people->pdata[i];
        g_string_append_printf(places, "%s%s (slot %d)", i ? " and " : "", person->source->name,
                               person->slot);
        if (!plan->rename)
            continue;
        person->merged_id = arena_format(plan->memory, "%s~%.*s", id, SUFFIX_LENGTH, person->token);
        g_string_append_printf(plan->notes, "\"%s\" of %s is now \"%s\".\n", id,
                               person->source->name, person->merged_id);
    }
    if (!plan->rename)
        g_string_append_printf(plan->conflicts,
                               "The ID \"%s\" was given out separately in %s. --rename keeps each "
                               "under a new ID.\n",
                               id, places->str);
}

static void settle_ids(MergePlan *plan) {
    g_autoptr(GHashTable) by_id =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_ptr_array_unref);
    for (guint i = 0; i < plan->chosen->len; i++) {
        PersonCopy *person = &g_array_index(plan->chosen, PersonCopy, i);
        if (!g_hash_table_contains(by_id, person->merged_id))
            g_hash_table_insert(by_id, (gpointer)person->merged_id, g_ptr_array_new());
        g_ptr_array_add(g_hash_table_lookup(by_id, person->merged_id), person);
    }
    g_autoptr(GList) ids = g_list_sort(g_hash_table_get_keys(by_id), (GCompareFunc)g_strcmp0);
    for (GList *id = ids; id; id = id->next) {
        GPtrArray *people = g_hash_table_lookup(by_id, id->data);
        if (people->len > 1)
            settle_id(plan, people);
    }
}

void merge_plan(MergePlan *plan, GPtrArray *sources) {
    g_autoptr(GHashTable) withdrawn = text_set_new();
    g_autoptr(GArray) copies = g_array_new(FALSE, FALSE, sizeof(PersonCopy));
    for (guint i = 0; i < sources->len; i++)
        add_texts(withdrawn, sources->pdata[i], "SELECT token FROM withdrawals", NULL);
    for (guint i = 0; i < sources->len; i++)
        read_copies(plan, sources->pdata[i], withdrawn, copies);
    g_array_sort(copies, by_token_longest_first);
    const PersonCopy *all = (const PersonCopy *)copies->data;
    for (guint first = 0, end = 0; first < copies->len; first = end) {
        while (end < copies->len && strcmp(all[end].token, all[first].token) == 0)
            end++;
        choose(plan, all + first, (int)(end - first));
    }
    settle_ids(plan);
}
