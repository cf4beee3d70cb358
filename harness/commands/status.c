#include "base/arena.h"
#include "base/command.h"
#include "db/admin/corrections.h"
#include "db/admin/people.h"
#include "db/read/results.h"
#include "harness/study/monitor.h"

#include <stdio.h>
#include <string.h>

static const char *const headings[] = {"slot",     "participant", "group",    "state",
                                       "progress", "trials",      "sessions", "note"};

enum {
    COLUMNS = G_N_ELEMENTS(headings),
    GROUP_COLUMN = 2,
    MOST_ORDERS_SHOWN = 24,
    MOST_DATABASES = 200,
};

typedef struct {
    Arena *arena;
    const StudyRecord *study;
    GPtrArray *cells;         // of the table of people, row by row
    GHashTable *taken;        // slots
    int *finished_at;         // people, by their place in the square
    const char **group_names; // NULL until someone is in the group
    int finished, unfinished, excluded;
} StatusCounts;

static const char *text_of(Rows *rows, const char *name) {
    return rows_text(rows, rows_find_column(rows, name));
}

static int whole_of(Rows *rows, const char *name) {
    return (int)rows_number(rows, rows_find_column(rows, name));
}

static char *group_of(Rows *rows, const StudyRecord *study) {
    GString *name = g_string_new(NULL);
    for (int i = 0; i < study->factor_count; i++)
        if (study->factors[i].between)
            g_string_append_printf(name, "%s%s", name->len ? ", " : "",
                                   text_of(rows, study->factors[i].name));
    return g_string_free(name, FALSE);
}

static char *note_of(Rows *rows) {
    const char *reason = text_of(rows, "exclusion"), *flag = text_of(rows, "flag");
    char *note =
        g_strconcat(reason, *reason && *flag ? "; " : "", *flag ? "flagged: " : "", flag, NULL);
    for (char *next = note; *next; next++)
        if (g_ascii_iscntrl(*next))
            *next = ' ';
    return note;
}

static void add_person(StatusCounts *counts, Store *store, Rows *rows) {
    const char *id = text_of(rows, "participant"), *state = text_of(rows, "status");
    int slot = whole_of(rows, "slot"), place = MAX(slot - 1, 0) % counts->study->square;
    bool finished = strcmp(state, "finished") == 0, excluded = strcmp(state, "excluded") == 0;
    counts->finished += finished;
    counts->excluded += excluded;
    counts->unfinished += !finished && !excluded;
    counts->finished_at[place] += finished;
    if (!excluded)
        g_hash_table_add(counts->taken, GINT_TO_POINTER(slot));
    const char **group = &counts->group_names[place % counts->study->group_count];
    if (!*group)
        *group = arena_take(counts->arena, group_of(rows, counts->study));
    double share =
        (double)whole_of(rows, "completed_steps") / MAX(whole_of(rows, "planned_steps"), 1);
    int percent = *text_of(rows, "finished_at") ? 100 : MIN((int)(100 * share), 99);
    const char *cells[COLUMNS] = {arena_format(counts->arena, "%d", slot),
                                  id,
                                  *group,
                                  people_is_running(store, id) ? "running" : state,
                                  arena_format(counts->arena, "%d%%", percent),
                                  text_of(rows, "completed_trials"),
                                  text_of(rows, "sessions"),
                                  arena_take(counts->arena, note_of(rows))};
    for (int i = 0; i < COLUMNS; i++)
        g_ptr_array_add(counts->cells, (gpointer)arena_copy(counts->arena, cells[i]));
}

static int terminal_width(const char *text) {
    int width = 0;
    for (; *text; text = g_utf8_next_char(text)) {
        gunichar character = g_utf8_get_char(text);
        width += g_unichar_iszerowidth(character) ? 0 : 1 + g_unichar_iswide(character);
    }
    return width;
}

static void print_people(const StatusCounts *counts) {
    int widths[COLUMNS] = {0};
    for (guint i = 0; i < counts->cells->len; i++)
        widths[i % COLUMNS] = MAX(widths[i % COLUMNS], terminal_width(counts->cells->pdata[i]));
    g_autoptr(GString) line = g_string_new(NULL);
    for (guint i = 0; i < counts->cells->len; i++) {
        const char *cell = counts->cells->pdata[i];
        guint column = i % COLUMNS;
        if (column != GROUP_COLUMN || counts->study->group_count > 1)
            g_string_append_printf(line, "%s%*s", cell, widths[column] - terminal_width(cell) + 2,
                                   "");
        if (column == COLUMNS - 1) {
            puts(g_strchomp(line->str));
            g_string_truncate(line, 0);
        }
    }
}

static bool is_free(const StatusCounts *counts, int slot) {
    return slot <= counts->study->participants &&
           !g_hash_table_contains(counts->taken, GINT_TO_POINTER(slot));
}

static void print_free_slots(const StatusCounts *counts) {
    g_autoptr(GString) list = g_string_new(NULL);
    for (int slot = 1; slot <= counts->study->participants; slot++) {
        if (!is_free(counts, slot))
            continue;
        g_string_append_printf(list, "%s%d", list->len ? ", " : "", slot);
        int first = slot;
        while (is_free(counts, slot + 1))
            slot++;
        if (slot > first)
            g_string_append_printf(list, "-%d", slot);
    }
    printf("Free slots: %s\n", list->len ? list->str : "none");
}

static void print_group(const StatusCounts *counts, int group) {
    const StudyRecord *study = counts->study;
    int orders = study->square / study->group_count, total = 0;
    g_autoptr(GString) by_order = g_string_new(NULL);
    for (int place = group; place < study->square; place += study->group_count) {
        total += counts->finished_at[place];
        g_string_append_printf(by_order, " %d", counts->finished_at[place]);
    }
    if (counts->group_names[group] && *counts->group_names[group])
        printf("Finished in %s: %d", counts->group_names[group], total);
    else if (study->group_count > 1)
        printf("Finished in group %d: %d", group + 1, total);
    else
        printf("Finished: %d", total);
    if (orders > 1 && orders <= MOST_ORDERS_SHOWN)
        printf(" (in each order:%s)", by_order->str);
    putchar('\n');
}

static void print_balance(const StatusCounts *counts) {
    int most = 0;
    for (int place = 0; place < counts->study->square; place++)
        most = MAX(most, counts->finished_at[place]);
    for (int group = 0; group < counts->study->group_count; group++)
        print_group(counts, group);
    gint64 missing = (gint64)most * counts->study->square - counts->finished;
    if (missing > 0)
        printf("Balance: not balanced; %" G_GINT64_FORMAT
               " more must finish to even out the groups and orders\n",
               missing);
    else
        printf("Balance: %s\n", most ? "balanced" : "nobody has finished yet");
}

static bool print_status(Store *store, const StudyRecord *study, GError **error) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
    StatusCounts counts = {arena,
                           study,
                           arena_pointers(arena),
                           taken,
                           arena_array(arena, int, study->square),
                           arena_array(arena, const char *, study->group_count)};
    for (int i = 0; i < COLUMNS; i++)
        g_ptr_array_add(counts.cells, (gpointer)headings[i]);
    g_autoptr(Rows) rows = results_open(store, RESULTS_PARTICIPANTS, (ResultsFilter){0}, error);
    while (rows && rows_next(rows, error))
        add_person(&counts, store, rows);
    int withdrawals = *error ? -1 : results_withdrawals(store, error);
    g_autofree char *shared = *error ? NULL : people_shared_slots(store, error);
    if (!shared)
        return false;
    printf("%s%s\n", study->title, study->simulated ? " (simulated participants)" : "");
    printf("%d planned: %d finished, %d unfinished, %d excluded, %d withdrawn\n\n",
           study->participants, counts.finished, counts.unfinished, counts.excluded, withdrawals);
    print_people(&counts);
    putchar('\n');
    print_balance(&counts);
    print_free_slots(&counts);
    fputs(shared, stdout);
    const CorrectionRecord *corrections = NULL;
    int count = 0;
    if (!corrections_list(store, arena, &corrections, &count, error))
        return false;
    for (int i = 0; i < count; i++)
        printf("Corrected on %.10s, when %d had begun: %s\n%s", corrections[i].time,
               corrections[i].participants, corrections[i].reason, corrections[i].difference);
    return true;
}

static bool print_database(const char *database, GError **error) {
    g_autoptr(Store) store = store_open(database, STORE_READ, error);
    bool enrolled = false;
    if (!store || !people_ever_enrolled(store, &enrolled, error))
        return false;
    if (!enrolled) {
        puts("Nobody has taken part yet.");
        return true;
    }
    g_autoptr(StudyRecord) study = results_study(store, error);
    return study && print_status(store, study, error);
}

static bool run(int argc, char **argv, GError **error) {
    g_auto(GStrv) named = NULL;
    gboolean watch = FALSE;
    const GOptionEntry options[] = {
        {"db", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &named, "In place of DB", "FILE"},
        {"watch", 0, 0, G_OPTION_ARG_NONE, &watch,
         "Follow who is running, how far they are and the time left, until Ctrl+C"},
        {0}};
    g_auto(GStrv) rest = command_parse(argc, argv, options, 0, MOST_DATABASES, error);
    if (!rest)
        return false;
    char **databases = named ? named : rest;
    if (!*databases || (named && *rest))
        return fail_input(error, NOWHERE,
                          "name one database, or several in one way. See `%s --help`.",
                          g_get_prgname());
    if (watch)
        monitor_stations(databases);
    for (char **database = databases; !watch && *database; database++) {
        if (databases[1])
            printf("%s%s\n", database == databases ? "" : "\n", *database);
        if (!print_database(*database, error))
            return false;
    }
    return true;
}

const Command status_command = {"status", "DB...",
                                "Shows who has taken part, and the design's balance",
                                "sightline status study.db", run};
