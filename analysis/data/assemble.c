#include "analysis/data/subsets.h"

#include <math.h>
#include <string.h>

enum {
    MOST_NAMED = 100 // in one note
};

// A participant's entries that have a value.
typedef struct {
    const char *name;
    Aggregate **entries;
    int count;
} Person;

typedef struct {
    const Aggregation *aggregation;
    Dataset *data;
    int keys[MOST_FACTORS];    // of each factor
    int *levels[MOST_FACTORS]; // of each of that key's codes
    Aggregate *const *given;   // with or without a value
    Aggregate **entries;       // those in use
    Person *people;
    int given_count, entry_count, person_count;
} Assembly;

static const char *keep_text(Dataset *data, const char *text) {
    return g_string_chunk_insert(data->texts, text);
}

static Dataset *start_dataset(const Aggregation *aggregation, const Aggregate *first) {
    Dataset *data = g_new0(Dataset, 1);
    data->texts = g_string_chunk_new(1024);
    data->notes = notes_new();
    data->measure = keep_text(data, aggregation->measure);
    data->simulated = aggregation->simulated;
    g_autoptr(GString) part = g_string_new(NULL);
    for (int i = 1; i < aggregation->key_count && aggregation->keys[i].role == KEY_BY; i++) {
        const char *level = key_level(&aggregation->keys[i], first->codes[i]);
        data->by_names[data->by_count] = keep_text(data, aggregation->keys[i].name);
        data->by_levels[data->by_count++] = keep_text(data, level);
        list_append(part, ", ", "%s = %s", aggregation->keys[i].name, *level ? level : "(empty)");
    }
    data->part = keep_text(data, part->str);
    return data;
}

// Keeps the entries that have a value, a participant, and a level of each factor that is in use.
static void choose_entries(Assembly *assembly) {
    const Aggregation *aggregation = assembly->aggregation;
    Aggregate *const *entries = assembly->given;
    int count = assembly->given_count;
    bool needed[MOST_KEYS] = {0};
    for (int i = 0; i < count; i++)
        for (int k = 0; k < aggregation->key_count && entries[i]->count > 0; k++)
            needed[k] |= aggregation->keys[k].role != KEY_BY &&
                         (!aggregation->keys[k].optional || entries[i]->codes[k] != 0);
    int lacking[MOST_KEYS] = {0};
    Person *person = NULL;
    for (int i = 0; i < count; i++) {
        int gap = 0;
        while (gap < aggregation->key_count && (!needed[gap] || entries[i]->codes[gap] != 0))
            gap++;
        if (gap < aggregation->key_count) {
            lacking[gap] += entries[i]->count;
            continue;
        }
        const char *name = key_level(aggregation->keys, entries[i]->codes[0]);
        if (!person || person->name != name) {
            person = &assembly->people[assembly->person_count++];
            *person = (Person){name, assembly->entries + assembly->entry_count};
        }
        if (!isnan(aggregate_mean(aggregation, entries[i]))) {
            assembly->entries[assembly->entry_count++] = entries[i];
            person->count++;
        }
    }
    for (int k = 0; k < aggregation->key_count; k++)
        if (lacking[k] > 0)
            notes_add(assembly->data->notes, "Left out %d row%s with an empty %s.", lacking[k],
                      plural(lacking[k]), aggregation->keys[k].name);
}

static void warn_of_twins(Dataset *data, const DataFactor *factor) {
    for (int i = 0; i < factor->level_count; i++)
        for (int j = 0; j < i; j++)
            if (g_ascii_strcasecmp(factor->levels[i], factor->levels[j]) == 0)
                notes_add(data->notes, "\"%s\" and \"%s\" count as different levels of %s.",
                          factor->levels[j], factor->levels[i], factor->name);
}

// A level whose trials all timed out would otherwise vanish from the test without a word.
static void note_empty_levels(const Assembly *assembly, int key_index, const int *in_use) {
    const GroupKey *key = &assembly->aggregation->keys[key_index];
    g_autofree bool *has_rows = g_new0(bool, key->levels->len);
    for (int i = 0; i < assembly->given_count; i++)
        has_rows[assembly->given[i]->codes[key_index]] = true;
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint code = 1, count = 0; code < key->levels->len; code++)
        if (has_rows[code] && !in_use[code] && count++ < MOST_NAMED)
            list_append(names, ", ", "\"%s\"", key_level(key, (int)code));
    if (names->len > 0)
        notes_add(assembly->data->notes, "Left out %s = %s, where no row has a value.", key->name,
                  names->str);
}

static bool add_factor(Assembly *assembly, int key_index, GError **error) {
    Dataset *data = assembly->data;
    const GroupKey *key = &assembly->aggregation->keys[key_index];
    g_autofree int *levels = g_new0(int, key->levels->len);
    for (int i = 0; i < assembly->entry_count; i++)
        levels[assembly->entries[i]->codes[key_index]] = 1;
    note_empty_levels(assembly, key_index, levels);
    g_autofree const char **names = g_new0(const char *, key->levels->len);
    int count = 0;
    for (guint code = 1; code < key->levels->len; code++)
        if (levels[code]) {
            names[count] = keep_text(data, key_level(key, (int)code));
            levels[code] = count++;
        }
    if (count == 1 && !key->optional)
        return fail_input(error, NOWHERE,
                          "%s has only one level with values, \"%s\". A factor needs two: leave "
                          "it out.",
                          key->name, names[0]);
    if (count > MOST_GROUPS)
        return fail_input(error, NOWHERE,
                          "%s has %d levels, over the limit of %d. Check that it is a factor and "
                          "not a measure.",
                          key->name, count, MOST_GROUPS);
    if (count < 2)
        return true;
    assembly->keys[data->factor_count] = key_index;
    assembly->levels[data->factor_count] = g_steal_pointer(&levels);
    DataFactor *factor = &data->factors[data->factor_count++];
    *factor = (DataFactor){keep_text(data, key->name), g_steal_pointer(&names), count, NOT_NESTED};
    data->between_count += key->role == KEY_BETWEEN;
    warn_of_twins(data, factor);
    return true;
}

static Cell cell_of(const Assembly *assembly, const Aggregate *entry, FactorSet set) {
    Cell cell = {0};
    for (int i = 0; i < MOST_FACTORS && assembly->levels[i]; i++)
        if (set_has(set, i))
            cell.level[i] = assembly->levels[i][entry->codes[assembly->keys[i]]];
    return cell;
}

// An entry of the person's whose level of the key differs from their first, or NULL.
static const Aggregate *other_level(const Person *person, int key) {
    for (int i = 1; i < person->count; i++)
        if (person->entries[i]->codes[key] != person->entries[0]->codes[key])
            return person->entries[i];
    return NULL;
}

static bool check_role(const Assembly *assembly, int factor, GError **error) {
    int index = assembly->keys[factor], varying = 0;
    const GroupKey *key = &assembly->aggregation->keys[index];
    const Person *culprit = NULL;
    for (int i = 0; i < assembly->person_count; i++)
        if (other_level(&assembly->people[i], index) && varying++ == 0)
            culprit = &assembly->people[i];
    if (key->role == KEY_WITHIN)
        return culprit || fail_input(error, NOWHERE,
                                     "no participant has more than one level of %s, so it is not "
                                     "a within factor. Give it to --between. If the table is wide, "
                                     "with a column for each condition, list those: --dv A,B.",
                                     key->name);
    if (!culprit)
        return true;
    const Aggregate *first = culprit->entries[0], *second = other_level(culprit, index);
    g_autofree char *lines =
        first->line ? g_strdup_printf(" (lines %d and %d)", first->line, second->line) : NULL;
    g_autofree char *fact =
        g_strdup_printf("participant \"%s\" is in two groups of %s, \"%s\" and \"%s\"%s",
                        culprit->name, key->name, key_level(key, first->codes[index]),
                        key_level(key, second->codes[index]), lines ? lines : "");
    if (varying * 2 <= assembly->person_count)
        return fail_input(error, NOWHERE,
                          "%s. Correct the group, or give each person their own ID.", fact);
    return fail_input(error, NOWHERE,
                      "%s varies within %d of %d participants; %s. If it is a within factor, give "
                      "it to --within. If the groups reuse IDs, give each person their own.",
                      key->name, varying, assembly->person_count, fact);
}

static bool find_cells(Assembly *assembly, GError **error) {
    Dataset *data = assembly->data;
    // Duplicates are removed whenever the list fills, so it stays small.
    data->cells = g_new(Cell, 2 * MOST_CELLS);
    for (int i = 0; i < assembly->entry_count; i++) {
        data->cells[data->cell_count++] =
            cell_of(assembly, assembly->entries[i], dataset_within(data));
        if (data->cell_count < 2 * MOST_CELLS && i + 1 < assembly->entry_count)
            continue;
        data->cell_count = cells_make_distinct(data->cells, data->cell_count);
        if (data->cell_count > MOST_CELLS)
            return fail_input(error, NOWHERE,
                              "the within factors make more than %d cells. Name fewer factors.",
                              MOST_CELLS);
    }
    data->cells = g_renew(Cell, data->cells, data->cell_count);
    return crossing_check_cells(data, error);
}

static int cell_index(const Assembly *assembly, const Aggregate *entry) {
    Cell cell = cell_of(assembly, entry, dataset_within(assembly->data));
    return cells_find(assembly->data->cells, assembly->data->cell_count, &cell);
}

// The cell in which these entries are fewest.
static char *rarest_cell(const Assembly *assembly, Aggregate *const *entries, int count,
                         int *fewest) {
    const Dataset *data = assembly->data;
    g_autofree int *counts = g_new0(int, data->cell_count);
    for (int i = 0; i < count; i++)
        counts[cell_index(assembly, entries[i])]++;
    int rarest = 0;
    for (int i = 0; i < data->cell_count; i++)
        if (counts[i] < counts[rarest])
            rarest = i;
    *fewest = counts[rarest];
    return cell_describe(data, &data->cells[rarest], dataset_within(data));
}

static bool drop_incomplete(Assembly *assembly, GError **error) {
    Dataset *data = assembly->data;
    g_autoptr(GString) names = g_string_new(NULL);
    int kept = 0, dropped = 0, fewest = 0;
    for (int i = 0; i < assembly->person_count; i++) {
        const Person *person = &assembly->people[i];
        if (person->count == data->cell_count) {
            assembly->people[kept++] = *person;
        } else if (dropped++ < MOST_NAMED) {
            g_autofree char *cell = rarest_cell(assembly, person->entries, person->count, &fewest);
            list_append(names, "; ", "%s (%s%s)", person->name,
                        person->count ? "lacks " : "has no values", person->count ? cell : "");
        }
    }
    assembly->person_count = data->subject_count = kept;
    if (dropped > 0)
        notes_add(data->notes, "Dropped %d participant%s for a missing cell: %s%s.", dropped,
                  plural(dropped), names->str, dropped > MOST_NAMED ? "; and others" : "");
    if (kept > 0)
        return true;
    g_autofree char *cell =
        rarest_cell(assembly, assembly->entries, assembly->entry_count, &fewest);
    return fail_input(error, NOWHERE,
                      "no participant has a value in every cell; only %d of %d have one for %s. "
                      "Check the levels' spelling, leave that level out with --where or, if the "
                      "groups had different levels, analyse them apart with --by.",
                      fewest, dropped, cell);
}

static bool find_groups(Assembly *assembly, GError **error) {
    Dataset *data = assembly->data;
    data->groups = g_new(Cell, data->subject_count);
    for (int i = 0; i < data->subject_count; i++)
        data->groups[i] = cell_of(assembly, assembly->people[i].entries[0], dataset_between(data));
    data->group_count = cells_make_distinct(data->groups, data->subject_count);
    if (data->group_count > MOST_GROUPS)
        return fail_input(error, NOWHERE,
                          "the between factors make more than %d groups. Name fewer factors.",
                          MOST_GROUPS);
    data->group_sizes = g_new0(int, data->group_count);
    data->group_of = g_new(int, data->subject_count);
    for (int i = 0; i < data->subject_count; i++) {
        Cell group = cell_of(assembly, assembly->people[i].entries[0], dataset_between(data));
        data->group_of[i] = cells_find(data->groups, data->group_count, &group);
        data->group_sizes[data->group_of[i]]++;
    }
    return crossing_check_groups(data, error);
}

static void fill_values(Assembly *assembly) {
    Dataset *data = assembly->data;
    data->values = g_new(double, (size_t)data->subject_count * data->cell_count);
    int fewest = G_MAXINT, most = 0;
    for (int i = 0; i < data->subject_count; i++)
        for (int j = 0; j < data->cell_count; j++) {
            const Aggregate *entry = assembly->people[i].entries[j];
            data->values[(size_t)i * data->cell_count + cell_index(assembly, entry)] =
                aggregate_mean(assembly->aggregation, entry);
            fewest = MIN(fewest, entry->count);
            most = MAX(most, entry->count);
        }
    if (fewest < most)
        notes_add(data->notes,
                  "The participants' values rest on unequal numbers of rows, from %d to %d a cell.",
                  fewest, most);
}

// For each entry, the tasks of all the entries that share its levels of these factors.
static unsigned *unite_tasks(const Assembly *assembly, FactorSet set) {
    int count = assembly->entry_count;
    g_autofree Cell *cells = g_new(Cell, count);
    for (int i = 0; i < count; i++)
        cells[i] = cell_of(assembly, assembly->entries[i], set);
    int distinct = cells_make_distinct(cells, count);
    g_autofree unsigned *of_cell = g_new0(unsigned, distinct);
    unsigned *united = g_new(unsigned, count);
    for (int i = 0; i < count; i++) {
        Cell cell = cell_of(assembly, assembly->entries[i], set);
        united[i] = (unsigned)cells_find(cells, distinct, &cell);
        of_cell[united[i]] |= assembly->entries[i]->tasks;
    }
    for (int i = 0; i < count; i++)
        united[i] = of_cell[united[i]];
    return united;
}

// Whether the tasks change with this factor while the others in `set` stay as they are.
static bool changes_tasks(const Assembly *assembly, int factor, FactorSet set) {
    for (int i = 0; i < assembly->data->factor_count; i++)
        if (assembly->data->factors[i].outer == factor)
            set &= ~(1u << i); // it cannot stay
    g_autofree unsigned *at_level = unite_tasks(assembly, set);
    g_autofree unsigned *at_any = unite_tasks(assembly, set & ~(1u << factor));
    return memcmp(at_level, at_any, assembly->entry_count * sizeof *at_any) != 0;
}

// After time-outs, or in an unfinished run, a mean may rest on other tasks than everyone else's.
static void note_lacking_tasks(const Assembly *assembly, FactorSet all) {
    g_autofree unsigned *usual = unite_tasks(assembly, all);
    g_autoptr(GString) names = g_string_new(NULL);
    for (int i = 0, count = 0; i < assembly->person_count; i++) {
        const Person *person = &assembly->people[i];
        const unsigned *expected = usual + (person->entries - assembly->entries);
        bool lacks = false;
        for (int j = 0; j < person->count; j++)
            lacks |= person->entries[j]->tasks != expected[j];
        if (lacks && count++ < MOST_NAMED)
            list_append(names, ", ", "%s", person->name);
    }
    if (names->len > 0)
        notes_add(assembly->data->notes,
                  "Some means of %s lack a task that other participants have in that cell, so "
                  "they are not comparable. --average-by task drops such participants.",
                  names->str);
}

static void compare_tasks(Assembly *assembly) {
    Dataset *data = assembly->data;
    unsigned tasks = 0;
    for (int i = 0; i < assembly->entry_count; i++)
        tasks |= assembly->entries[i]->tasks;
    if (__builtin_popcount(tasks) < 2)
        return;
    FactorSet all = dataset_between(data) | dataset_within(data), others = all;
    for (int i = 0; i < data->factor_count; i++)
        if (strcmp(data->factors[i].name, "task") == 0)
            others &= ~(1u << i);
    for (int i = 0; i < data->factor_count; i++)
        if (set_has(others, i) && changes_tasks(assembly, i, others)) {
            data->changing_tasks |= 1u << i;
            notes_add(data->notes,
                      "The levels of %s have different tasks, so its effect includes theirs. To "
                      "compare like with like, use --by task, or leave levels out with --where.",
                      data->factors[i].name);
        }
    note_lacking_tasks(assembly, all);
}

static bool assemble(Assembly *assembly, GError **error) {
    const Aggregation *aggregation = assembly->aggregation;
    if (assembly->entry_count == 0)
        return fail_input(error, NOWHERE,
                          "no row has a value of %s together with a participant and a level of "
                          "each factor. Check the columns that are named.",
                          aggregation->measure);
    for (int i = 0; i < aggregation->key_count; i++)
        if (aggregation->keys[i].role >= KEY_BETWEEN && !add_factor(assembly, i, error))
            return false;
    for (int i = 0; i < assembly->data->factor_count; i++)
        if (!check_role(assembly, i, error))
            return false;
    if (!find_cells(assembly, error) || !drop_incomplete(assembly, error) ||
        !find_groups(assembly, error))
        return false;
    fill_values(assembly);
    compare_tasks(assembly);
    return true;
}

Dataset *assemble_dataset(const Aggregation *aggregation, Aggregate *const *entries, int count) {
    Dataset *data = start_dataset(aggregation, entries[0]);
    Assembly assembly = {aggregation,
                         data,
                         .given = entries,
                         .given_count = count,
                         .entries = g_new(Aggregate *, count),
                         .people = g_new(Person, count)};
    choose_entries(&assembly);
    g_autoptr(GError) error = NULL;
    if (!assemble(&assembly, &error))
        data->problem = keep_text(data, error->message);
    for (int i = 0; i < data->factor_count; i++)
        g_free(assembly.levels[i]);
    g_free(assembly.entries);
    g_free(assembly.people);
    return data;
}
