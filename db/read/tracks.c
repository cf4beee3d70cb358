#include "db/read/tracks.h"

#include "db/file/sql.h"

#include <math.h>

static const char *const FACTS =
    "^staircase \\d+, (?<name>.+): (?<setting>\\S+) from \\S+ in (?<minimum>\\S+) to "
    "(?<maximum>\\S+), harder is .*, (?<down>\\d+) down, (?<up>\\d+) up, \\d+ trials, "
    "(?<reversals>\\d+) reversals, (?<discard>\\d+) discarded"
    "(\\nstaircase \\d+, \\k<name>: (?<method>\\S+), (?<scale>\\w+) scale, target "
    "(?<target>\\S+))?$";

static const char *part(const GMatchInfo *match, const char *name, Arena *arena) {
    const char *text = arena_take(arena, g_match_info_fetch_named(match, name));
    return text ? text : "";
}

static double number(const GMatchInfo *match, const char *name, Arena *arena) {
    return g_ascii_strtod(part(match, name, arena), NULL);
}

// With equal steps, where `down` right answers in a row are as likely to come first as `up` wrong.
static double balance_point(double down, double up) {
    double low = 0, high = 1;
    for (int i = 0; i < 50; i++) {
        double p = (low + high) / 2, q = 1 - p;
        bool harder = pow(p, down - 1) * (1 - pow(q, up)) > pow(q, up - 1) * (1 - pow(p, down));
        *(harder ? &high : &low) = p;
    }
    return round(low * 1000) / 1000;
}

const GArray *stored_staircases(const char *design, Arena *arena) {
    GArray *staircases = arena_list(arena, sizeof(StoredStaircase));
    g_autoptr(GRegex) regex = g_regex_new(FACTS, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(regex, design, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        StoredStaircase staircase = {
            .name = part(match, "name", arena),
            .setting = part(match, "setting", arena),
            .minimum = number(match, "minimum", arena),
            .maximum = number(match, "maximum", arena),
            .target = number(match, "target", arena),
            .logarithmic = g_str_equal(part(match, "scale", arena), "log"),
            .quest = g_str_equal(part(match, "method", arena), "quest+"),
            .reversals = (int)number(match, "reversals", arena),
            .discard = (int)number(match, "discard", arena),
        };
        if (staircase.target == 0)
            staircase.target = staircase.quest ? NAN
                                               : balance_point(number(match, "down", arena),
                                                               number(match, "up", arena));
        g_array_append_val(staircases, staircase);
    }
    return staircases;
}

const StoredStaircase *stored_staircase(const GArray *staircases, const char *name) {
    for (guint i = 0; i < staircases->len; i++)
        if (g_str_equal(g_array_index(staircases, StoredStaircase, i).name, name))
            return &g_array_index(staircases, StoredStaircase, i);
    return NULL;
}

char *shown_column(const char *setting) {
    return g_strdelimit(g_strconcat("shown_", setting, NULL), ".-", '_');
}

static double position_of(const StoredStaircase *staircase, double value) {
    return staircase->logarithmic ? log(value) : value;
}

// QUEST+ also visits the ends of its range to learn the slope, so more of that is allowed.
static bool leans_on(const StoredStaircase *staircase, const StoredTrack *track, double limit,
                     int side) {
    int late = track->trials - track->trials / 2, there = 0;
    for (int i = track->trials / 2; i < track->trials; i++)
        there += fabs(track->asked[i] - limit) <= 1e-6 * fabs(limit);
    if (!staircase->quest)
        return there >= 2 && 4 * there >= late;
    return 2 * there > late || side * ((side > 0 ? track->high : track->low) - limit) > 0;
}

static bool was_shown(const StoredTrack *track) {
    double asked = 0, missed = 0;
    for (int i = track->trials / 2; i < track->trials; i++) {
        asked += fabs(track->asked[i]);
        missed += isnan(track->shown[i]) ? 0 : fabs(track->shown[i] - track->asked[i]);
    }
    return missed <= 0.2 * asked;
}

// About its threshold, a track's steps cancel. One that has gone much further than a random walk
// with the same steps would, since its first kept reversal, was still on its way.
static bool drifts(const StoredStaircase *staircase, const StoredTrack *track) {
    double net = 0, squares = 0, last = 0;
    for (int i = 1, reversals = 0; i < track->trials; i++) {
        double step =
            position_of(staircase, track->asked[i]) - position_of(staircase, track->asked[i - 1]);
        reversals += step * last < 0;
        last = step != 0 ? step : last;
        net += reversals > staircase->discard ? step : 0;
        squares += reversals > staircase->discard ? step * step : 0;
    }
    return fabs(net) > 1.8 * sqrt(squares);
}

static bool has_settled(const StoredStaircase *staircase, const StoredTrack *track) {
    if (staircase->quest)
        return position_of(staircase, track->high) - position_of(staircase, track->low) <
               0.6 * (position_of(staircase, staircase->maximum) -
                      position_of(staircase, staircase->minimum));
    int wanted = staircase->reversals ? MIN(4, staircase->reversals - staircase->discard) : 4;
    return track->reversals - staircase->discard >= wanted && !drifts(staircase, track);
}

const char *track_problem(const StoredStaircase *staircase, const StoredTrack *track) {
    if (leans_on(staircase, track, staircase->maximum, 1))
        return "at maximum";
    if (leans_on(staircase, track, staircase->minimum, -1))
        return "at minimum";
    // QUEST+ learns from what was shown, and so needs no scene to be exact.
    if (!staircase->quest && !was_shown(track))
        return "not shown";
    return has_settled(staircase, track) ? NULL : "unsettled";
}

static void judge_row(sqlite3_context *context, G_GNUC_UNUSED int count,
                      sqlite3_value **arguments) {
    Store *store = sqlite3_user_data(context);
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Query) row = sql_query(
        store,
        "SELECT t.intensity, " STAIRCASE_SHOWN_SQL
        ", h.staircase, h.reversals, h.low, h.high, (SELECT design FROM study) "
        "FROM thresholds h JOIN trials t USING (participant, staircase, task) "
        "WHERE h.rowid = ? AND t.condition IS h.condition AND t.step <= h.step AND NOT t.training "
        "AND t.status IN ('answered', 'timeout') ORDER BY t.attempt",
        VALUES(WHOLE(sqlite3_value_int64(arguments[0]))));
    GArray *asked = arena_list(arena, sizeof(double)), *shown = arena_list(arena, sizeof(double));
    const StoredStaircase *staircase = NULL;
    StoredTrack track = {0};
    while (sql_next(store, row)) {
        if (track.trials++ == 0) {
            staircase =
                stored_staircase(stored_staircases(cell_text(row, 6), arena), cell_text(row, 2));
            track = (StoredTrack){
                .trials = 1, cell_count(row, 3), cell_real(row, 4), cell_real(row, 5)};
        }
        g_array_append_vals(asked, &(double){cell_real(row, 0)}, 1);
        g_array_append_vals(shown, &(double){cell_real(row, 1)}, 1);
    }
    track.asked = (const double *)asked->data;
    track.shown = (const double *)shown->data;
    sqlite3_result_text(context, staircase ? track_problem(staircase, &track) : NULL, -1,
                        SQLITE_STATIC);
}

void track_problem_declare(Store *store) {
    // SQLite refuses to replace it while a query runs, and then it is there already.
    sqlite3_create_function(store->connection, "track_problem", 1, SQLITE_UTF8, store, judge_row,
                            NULL, NULL);
}
