#include "db/admin/people.h"

#include "db/file/writer.h"
#include "db/write/enrolment.h"
#include "db/write/study.h"

bool people_ever_enrolled(Store *store, bool *enrolled, GError **error) {
    *enrolled = sql_whole(store, "SELECT count(*) FROM study", NULL) > 0;
    return sql_check(store, error);
}

bool people_has(Store *store, const char *participant, bool *found, GError **error) {
    *found = enrolment_exists(store, participant);
    return sql_check(store, error);
}

bool people_is_running(const Store *store, const char *participant) {
    return lock_file_is_claimed(store->path, participant);
}

char *people_shared_slots(Store *store, GError **error) {
    g_autofree char *lines = sql_text(
        store,
        "SELECT coalesce(group_concat(line, ''), '') FROM (SELECT printf('Slot %d is shared by %s, "
        "which unbalances the design. Keep them, or exclude all but one.%s', slot, "
        "group_concat('\"' || id || '\"', ' and '), char(10)) AS line FROM participants "
        "INDEXED BY by_slot WHERE exclusion IS NULL GROUP BY slot HAVING count(*) > 1)",
        NULL);
    return sql_check(store, error) ? g_steal_pointer(&lines) : NULL;
}

bool people_exclude(Store *store, const char *participant, const char *reason, GError **error) {
    sql_begin(store);
    if (enrolment_require(store, participant) && people_is_running(store, participant))
        enrolment_fail_running(store, participant);
    sql_run(store,
            "UPDATE participants SET exclusion = ?1, exclusion_changed_at = " SQL_NOT_BEFORE(
                "?2", "exclusion_changed_at") " "
                                              "WHERE id = ?3 AND exclusion IS NOT ?1",
            VALUES(TEXT(reason), TEXT(store->now), TEXT(participant)));
    return sql_commit(store, error);
}

// secure_delete zeroes what is deleted, but not the copies that splitting pages left behind, nor
// the log. Rebuilding the file and emptying the log removes those.
static bool scrub(Store *store, GError **error) {
    sql_script(store, "VACUUM; PRAGMA wal_checkpoint(TRUNCATE);"
                      "UPDATE withdrawals SET scrubbed = 1");
    if (sql_check(store, error))
        return true;
    g_prefix_error(error, "the rows are deleted, but traces may stay until this command is run "
                          "again: ");
    return false;
}

bool people_withdraw(Store *store, const char *participant, GError **error) {
    bool interrupted = sql_whole(store, "SELECT 1 FROM withdrawals WHERE NOT scrubbed", NULL);
    // Only another case is suggested here: a near ID is someone else, and erasing is for good.
    if (!interrupted && sql_whole(store, "SELECT 1 FROM participants WHERE id = ? COLLATE NOCASE",
                                  VALUES(TEXT(participant))))
        enrolment_require(store, participant);
    else if (!interrupted)
        sql_refuse(store,
                   "there is no participant \"%s\"; they may have been erased already. `sightline "
                   "status` lists those whom it holds.",
                   participant);
    writer_take_over(store);
    sql_begin(store);
    sql_run(store, "INSERT INTO withdrawals SELECT token, 0 FROM participants WHERE id = ?",
            VALUES(TEXT(participant)));
    sql_run(store, "DELETE FROM participants WHERE id = ?", VALUES(TEXT(participant)));
    return sql_commit(store, error) && scrub(store, error);
}
