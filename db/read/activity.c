#include "db/read/activity.h"

#include "db/admin/people.h"
#include "db/file/sql.h"

static void read_person(Query *row, Arena *memory, void *item) {
    *(Activity *)item =
        (Activity){cell_kept(row, 0, memory), cell_kept(row, 1, memory), false,
                   cell_count(row, 2),        cell_count(row, 3),        cell_count(row, 4)};
}

// Steps differ in length, so the best guide is how long others took from the same step on, in one
// session. Failing that, it is this person's pace in their present session.
static double seconds_left(Store *store, const Activity *person) {
    double others = sql_real(
        store,
        "SELECT 86400 * avg(julianday(p.finished_at) - julianday(coalesce((SELECT finished_at "
        "FROM steps WHERE participant = p.id AND step < ? ORDER BY step DESC), p.started_at))) "
        "FROM participants p WHERE p.finished_at >= p.started_at AND exclusion IS NULL AND "
        "NOT EXISTS (SELECT 1 FROM sessions WHERE participant = p.id AND session > 1)",
        VALUES(WHOLE(person->steps_done)));
    if (others >= 0)
        return others;
    double each = sql_real(
        store,
        "SELECT 86400 * (max(julianday(finished_at)) - julianday(began)) / count(*) FROM steps, "
        "(SELECT started_at AS began FROM sessions WHERE participant = ?1 ORDER BY session DESC "
        "LIMIT 1) WHERE participant = ?1 AND finished_at >= began HAVING count(*) >= 3",
        VALUES(TEXT(person->participant)));
    return each * MAX(person->step_count - person->steps_done, 0);
}

bool activity_read(Store *store, Arena *memory, StationActivity *activity, GError **error) {
    Activity *people = sql_list(
        store,
        "SELECT id, (SELECT station FROM sessions WHERE participant = id ORDER BY session DESC), "
        "(SELECT coalesce(max(step) + 1, 0) FROM steps WHERE participant = id), step_count, "
        "(SELECT count(*) FROM trials WHERE participant = id AND NOT training AND "
        "status IN ('answered', 'timeout')) FROM participants "
        "WHERE finished_at IS NULL AND exclusion IS NULL ORDER BY slot, id",
        NULL, read_person, sizeof(Activity), memory, &activity->count);
    for (int i = 0; i < activity->count; i++) {
        people[i].running = people_is_running(store, people[i].participant);
        people[i].seconds_left = seconds_left(store, &people[i]);
    }
    activity->people = people;
    activity->finished = sql_whole(
        store, "SELECT count(finished_at) FROM participants WHERE exclusion IS NULL", NULL);
    activity->planned = sql_whole(store, "SELECT participants FROM study", NULL);
    return sql_check(store, error);
}
