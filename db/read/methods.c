#include "db/read/methods.h"

#include "db/file/sql.h"

#define SESSIONS "sessions JOIN participants ON id = participant AND exclusion IS NULL"
// A measured width differs a little each time, and a refresh rate may be 59.95 or 60.
#define DISPLAY                                                                                    \
    "coalesce(width || ' x ' || height || ' pixels', '') || "                                      \
    "iif(refresh_hz > 0, printf(' at %.0f Hz', refresh_hz), '')"
#define DRIVER                                                                                     \
    "coalesce(renderer, '') || coalesce(', on ' || video_driver, '') || "                          \
    "coalesce(', onsets by ' || onset_method, '')"

static const double width_tolerance = 1.05;

static void read_apparatus(Query *row, Arena *memory, void *item) {
    *(Apparatus *)item =
        (Apparatus){cell_kept(row, 0, memory), cell_kept(row, 1, memory), cell_kept(row, 2, memory),
                    cell_kept(row, 3, memory), cell_count(row, 4)};
}

static void read_example(Query *row, Arena *memory, void *item) {
    *(StimulusExample *)item =
        (StimulusExample){cell_kept(row, 0, memory), cell_kept(row, 1, memory),
                          cell_kept(row, 2, memory), cell_kept(row, 3, memory)};
}

static double median_minutes(Store *store) {
    return sql_real(
        store,
        "WITH times AS (SELECT total(max(0, julianday(active_at) - "
        "julianday(sessions.started_at))) "
        "* 1440 AS minutes FROM " SESSIONS " WHERE finished_at NOT NULL GROUP BY id) "
        "SELECT avg(minutes) FROM (SELECT minutes FROM times ORDER BY 1 "
        "LIMIT 2 - (SELECT count(*) FROM times) % 2 OFFSET (SELECT (count(*) - 1) / 2 FROM times))",
        NULL);
}

static void read_counts(Store *store, Arena *memory, MethodsRecord *methods) {
    g_autoptr(Query) row =
        sql_query(store,
                  "WITH kept AS (SELECT id FROM participants WHERE exclusion IS NULL) "
                  "SELECT date(min(started_at)), date(max(active_at)), "
                  "(SELECT count(DISTINCT participant) FROM consents WHERE participant IN kept), "
                  "(SELECT count(DISTINCT text) FROM consents WHERE participant IN kept), "
                  "total(session = 2), count(DISTINCT protocol), "
                  "(SELECT count(*) FROM trials WHERE participant IN kept AND training), "
                  "(SELECT count(*) FROM trials WHERE participant IN kept AND NOT training AND "
                  "status = 'aborted') FROM sessions WHERE participant IN kept",
                  NULL);
    if (sql_next(store, row))
        *methods = (MethodsRecord){.first_day = cell_kept(row, 0, memory),
                                   .last_day = cell_kept(row, 1, memory),
                                   .consenting = cell_count(row, 2),
                                   .consent_texts = cell_count(row, 3),
                                   .resumed = cell_count(row, 4),
                                   .protocols = cell_count(row, 5),
                                   .practice_trials = cell_count(row, 6),
                                   .aborted_trials = cell_count(row, 7)};
}

bool methods_read(Store *store, Arena *memory, MethodsRecord *methods, GError **error) {
    read_counts(store, memory, methods);
    methods->minutes = median_minutes(store);
    methods->apparatus =
        sql_list(store,
                 "SELECT coalesce(station, ''), display || CASE min(vsync) WHEN 0 THEN ', without "
                 "vsync' WHEN 1 THEN "
                 "printf(', with vsync at a measured %.1f Hz', avg(hz)) ELSE '' END || "
                 "iif(avg(cm), printf(', %.1f cm wide, seen from "
                 "%g cm', avg(cm), avg(distance)), ''), driver, version, count(DISTINCT id) FROM "
                 "(SELECT station, " DISPLAY " AS display, " DRIVER
                 " AS driver, version, id, vsync, measured_refresh_hz AS hz, "
                 "display_width_cm AS cm, display_distance_cm AS distance FROM " SESSIONS ") "
                 "GROUP BY station, display, driver, version",
                 NULL, read_apparatus, sizeof(Apparatus), memory, &methods->apparatus_count);
    methods->examples = sql_list(
        store,
        "SELECT coalesce((SELECT group_concat(level, ', ') FROM (SELECT level FROM conditions "
        "JOIN factors ON name = factor WHERE condition = e.condition ORDER BY position)), ''), "
        "task, prompt, png FROM stimulus_examples e "
        "ORDER BY (SELECT position FROM tasks WHERE name = task), condition",
        NULL, read_example, sizeof(StimulusExample), memory, &methods->example_count);
    return sql_check(store, error);
}

static void add_difference(Store *store, const char *what, const char *value, GString *text) {
    g_autofree char *sql = g_strdup_printf(
        "SELECT iif(count(*) > 1, group_concat(value, '; '), NULL) FROM "
        "(SELECT DISTINCT %s AS value FROM " SESSIONS " WHERE value != '' ORDER BY 1)",
        value);
    g_autofree char *values = sql_text(store, sql, NULL);
    if (values)
        g_string_append_printf(text, "%s%s (%s)", text->len ? " and in " : "", what, values);
}

char *apparatus_differences(Store *store, GError **error) {
    g_autoptr(GString) text = g_string_new(NULL);
    add_difference(store, "display", DISPLAY, text);
    g_autofree char *widths =
        sql_text(store,
                 "SELECT iif(most > ? * least, printf('%.0f to %.0f cm', least, most), NULL) FROM "
                 "(SELECT min(display_width_cm) AS least, max(display_width_cm) AS most "
                 "FROM " SESSIONS ")",
                 VALUES(REAL(width_tolerance)));
    if (widths)
        g_string_append_printf(text, "%sthe display's width (%s)", text->len ? " and in " : "",
                               widths);
    add_difference(store, "graphics driver", DRIVER, text);
    add_difference(store, "Sightline's version", "version", text);
    if (!sql_check(store, error))
        return NULL;
    return text->len
               ? g_strdup_printf("Stations or sessions differed in %s. That can change what "
                                 "people saw and how fast; participants.csv says who had which.",
                                 text->str)
               : g_strdup("");
}
