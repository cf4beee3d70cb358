#include "db/write/enrolment.h"

#include "base/text.h"

enum {
    LONGEST_ID = 100, // characters
    TOKEN_LENGTH = 32,
};

static const char *id_fault(const char *id) {
    if (!*id)
        return "is empty";
    if (!g_utf8_validate(id, -1, NULL))
        return "is not UTF-8 text";
    if (g_utf8_strlen(id, -1) > LONGEST_ID)
        return "is longer than 100 characters";
    for (const char *next = id; *next; next = g_utf8_next_char(next)) {
        gunichar character = g_utf8_get_char(next);
        if (g_unichar_iscntrl(character))
            return "has a tab, a line break or another control character";
        if (g_unichar_isspace(character) && (next == id || !*g_utf8_next_char(next)))
            return "starts or ends with a space";
    }
    return NULL;
}

bool enrolment_exists(Store *store, const char *participant) {
    return store->connection &&
           sql_whole(store, "SELECT 1 FROM participants WHERE id = ?", VALUES(TEXT(participant)));
}

bool enrolment_require(Store *store, const char *participant) {
    if (enrolment_exists(store, participant))
        return true;
    g_autoptr(Query) query =
        sql_query(store, "SELECT id FROM participants ORDER BY slot, id", NULL);
    g_autoptr(GPtrArray) ids = g_ptr_array_new_with_free_func(g_free);
    while (sql_next(store, query))
        g_ptr_array_add(ids, g_strdup(cell_text(query, 0)));
    g_ptr_array_add(ids, NULL);
    g_autofree char *remedy = text_suggest(participant, (const char *const *)ids->pdata);
    return sql_refuse(store, "there is no participant \"%s\". %s", participant, remedy);
}

void enrolment_fail_running(Store *store, const char *participant) {
    sql_refuse(store, "participant \"%s\" is being run by another process. End that run first.",
               participant);
}

static gint64 greatest_common_divisor(gint64 a, gint64 b) {
    return b ? greatest_common_divisor(b, a % b) : a;
}

// Dealing rows in turn repeats after lcm(orders, stations) rows, by when a station has met only
// one in gcd(orders, stations) of the orders. Shifting by one station then brings it the next ones.
bool station_has_slot(Station station, const StudyRecord *study, int slot) {
    if (station.count <= 1)
        return true;
    int groups = MAX(study->group_count, 1);
    gint64 orders = MAX(study->square / groups, 1), row = (slot - 1) / groups;
    gint64 period = orders / greatest_common_divisor(orders, station.count) * station.count;
    return (row + row / period) % station.count == station.number - 1;
}

// Or 0.
static int lowest_free_slot(Store *store, const SessionRequest *request) {
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
    if (store->connection) {
        g_autoptr(Query) query =
            sql_query(store, "SELECT slot FROM participants WHERE exclusion IS NULL", NULL);
        while (sql_next(store, query))
            g_hash_table_add(taken, GINT_TO_POINTER(cell_count(query, 0)));
    }
    for (int slot = 1; slot <= request->study->participants; slot++)
        if (station_has_slot(request->station, request->study, slot) &&
            !g_hash_table_contains(taken, GINT_TO_POINTER(slot)))
            return slot;
    return 0;
}

// Stations have different slots, so they never make up the same ID.
static char *made_up_id(Store *store, const StudyRecord *study, int slot) {
    const char *prefix = study->simulated ? "sim" : "P";
    char *id = g_strdup_printf("%s%03d", prefix, slot);
    for (int holder = 2; enrolment_exists(store, id); holder++) {
        g_free(id);
        id = g_strdup_printf("%s%03d-%d", prefix, slot, holder);
    }
    return id;
}

static void find_free_slot(Store *store, const SessionRequest *request, Enrolment *enrolment) {
    Station station = request->station;
    enrolment->slot = lowest_free_slot(store, request);
    if (enrolment->slot == 0 || store->failure) {
        g_autofree char *share =
            g_strdup_printf("station %d/%d has no free slot among", station.number, station.count);
        sql_refuse(store,
                   "%s the %d planned participants. Raise `participants` in the protocol, or free "
                   "a slot with `sightline exclude`.",
                   station.count > 1 ? share : "the study is full: no slot is free among",
                   request->study->participants);
        return;
    }
    enrolment->participant = request->participant
                                 ? g_strdup(request->participant)
                                 : made_up_id(store, request->study, enrolment->slot);
}

static void find_stored_slot(Store *store, const char *id, Enrolment *enrolment) {
    g_autoptr(Query) row =
        sql_query(store, "SELECT slot, finished_at, exclusion FROM participants WHERE id = ?",
                  VALUES(TEXT(id)));
    if (!sql_next(store, row))
        return;
    if (cell_text(row, 2)) {
        sql_refuse(store,
                   "participant \"%s\" is excluded (%s). Use another ID, or `sightline exclude "
                   "--undo`.",
                   id, cell_text(row, 2));
    } else if (lock_file_is_claimed(store->path, id)) {
        enrolment_fail_running(store, id);
    } else {
        *enrolment = (Enrolment){g_strdup(id), cell_count(row, 0),
                                 cell_text(row, 1) ? PERSON_FINISHED : PERSON_UNFINISHED};
    }
}

void enrolment_find(Store *store, const SessionRequest *request, Enrolment *enrolment) {
    const char *id = request->participant, *fault = id ? id_fault(id) : NULL;
    *enrolment = (Enrolment){.state = PERSON_NEW};
    if (store->failure)
        return;
    if (fault)
        fail_input(&store->failure, NOWHERE, "the participant ID %s. Use one such as P07.", fault);
    else if (id && enrolment_exists(store, id))
        find_stored_slot(store, id, enrolment);
    else
        find_free_slot(store, request, enrolment);
}

// A pilot is the same wherever it runs, so its people are too, and merge sees them as such. One
// who was withdrawn is replaced by a new one.
static char *new_token(Store *store, const StudyRecord *study, const char *id) {
    for (int holder = 1;; holder++) {
        guint8 noise[16];
        sqlite3_randomness(sizeof noise, noise);
        g_autofree char *facts = g_strdup_printf("%s\f%s\f%d", study->design, id, holder);
        g_autofree char *token =
            study->simulated ? g_compute_checksum_for_string(G_CHECKSUM_SHA256, facts, -1)
                             : g_compute_checksum_for_data(G_CHECKSUM_SHA256, noise, sizeof noise);
        token[TOKEN_LENGTH] = '\0';
        if (!sql_whole(store, "SELECT 1 FROM withdrawals WHERE token = ?", VALUES(TEXT(token))))
            return g_steal_pointer(&token);
    }
}

void enrolment_store(Store *store, const SessionRequest *request, const Enrolment *enrolment) {
    int condition = 0, step_count = 0;
    request->describe_slot(enrolment->slot, &condition, &step_count, request->data);
    g_autofree char *token = new_token(store, request->study, enrolment->participant);
    sql_run(store,
            "INSERT INTO participants (id, token, slot, condition, step_count, started_at) "
            "VALUES (?, ?, ?, ?, ?, ?)",
            VALUES(TEXT(enrolment->participant), TEXT(token), WHOLE(enrolment->slot),
                   WHOLE(condition), WHOLE(step_count), TEXT(store->now)));
}
