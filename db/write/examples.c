#include "db/write/examples.h"

#include "db/file/sql.h"

bool example_store(Store *store, int condition, const char *task, const char *prompt, GBytes *png,
                   GError **error) {
    g_autofree char *text = g_base64_encode(g_bytes_get_data(png, NULL), g_bytes_get_size(png));
    sql_begin(store);
    sql_run(store, "INSERT OR IGNORE INTO stimulus_examples VALUES (?, ?, coalesce(?, ''), ?)",
            VALUES(WHOLE(condition), TEXT(task), TEXT(prompt), TEXT(text)));
    return sql_commit(store, error);
}

GArray *examples_missing(Store *store, const char *participant, Arena *memory, GError **error) {
    GArray *keys = arena_list(memory, sizeof(AttemptKey));
    g_autoptr(Query) row = sql_query(
        store,
        "SELECT participant, min(attempt) FROM trials t WHERE participant = "
        "coalesce(?, participant) AND frames > 0 AND NOT training AND "
        "(coalesce(condition, -1), task) NOT IN (SELECT condition, task FROM stimulus_examples) "
        "GROUP BY condition, task "
        "LIMIT max(0, ? - (SELECT count(*) FROM stimulus_examples))",
        VALUES(TEXT(participant), WHOLE(MOST_EXAMPLES)));
    while (sql_next(store, row)) {
        AttemptKey key = {(char *)cell_kept(row, 0, memory), cell_count(row, 1)};
        g_array_append_val(keys, key);
    }
    return sql_check(store, error) ? keys : NULL;
}
