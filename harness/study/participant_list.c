#include "harness/study/participant_list.h"

#include "base/io/path.h"
#include "db/admin/people.h"
#include "db/read/results.h"

GPtrArray *unfinished_participants(const char *database, const StudyRecord *study, int *finished,
                                   GError **error) {
    g_autoptr(GPtrArray) unfinished = g_ptr_array_new_with_free_func(g_free);
    *finished = 0;
    if (path_is_unused(database))
        return g_steal_pointer(&unfinished);
    g_autoptr(Store) store = store_open(database, STORE_READ, error);
    bool enrolled = false;
    if (!store || !store_check_study(store, study, error) ||
        !people_ever_enrolled(store, &enrolled, error))
        return NULL;
    g_autoptr(Rows) rows =
        enrolled ? results_open(store, RESULTS_PARTICIPANTS, (ResultsFilter){0}, error) : NULL;
    while (rows && rows_next(rows, error)) {
        const char *status = rows_text(rows, rows_find_column(rows, "status"));
        *finished += g_str_equal(status, "finished");
        if (g_str_equal(status, "unfinished"))
            g_ptr_array_add(unfinished,
                            g_strdup(rows_text(rows, rows_find_column(rows, "participant"))));
    }
    return *error ? NULL : g_steal_pointer(&unfinished);
}
