#include "db/write/consent.h"

#include "db/file/sql.h"

#include <string.h>

// A form may be shown as a scan, whose words change without the text that names it.
static char *picture_hashes(const SessionRequest *request) {
    GString *lines = g_string_new(NULL);
    const char *first = strstr(request->consent.text, "![");
    for (int i = 0; first && i < request->study->file_count; i++) {
        const FileRecord *file = &request->study->files[i];
        g_autofree char *name = g_path_get_basename(file->path);
        if (strstr(first, name))
            g_string_append_printf(lines, "%s %s\n", file->sha256, name);
    }
    return g_string_free(lines, FALSE);
}

static bool is_last_agreed(Store *store, const SessionRequest *request, const char *participant) {
    g_autofree char *pictures = picture_hashes(request);
    const ConsentRecord *words = &request->consent;
    return sql_whole(store,
                     "SELECT (title, text, button, pictures) = (?, ?, ?, ?) FROM consents "
                     "WHERE participant = ? ORDER BY session DESC LIMIT 1",
                     VALUES(TEXT(words->title), TEXT(words->text), TEXT(words->button),
                            TEXT(pictures), TEXT(participant)));
}

// Format 1, whose sessions have no gamma, kept no record. But the words are known if the protocol
// and its files are as they were when the person enrolled.
static bool agreed_in_format_1(Store *store, const StudyRecord *study, const char *participant) {
    g_autofree char *hash = sql_text(
        store,
        "SELECT hash FROM sessions JOIN protocols ON hash = protocol WHERE participant = ?1 "
        "AND session = 1 AND display_gamma IS NULL AND text = ?2 "
        "AND NOT EXISTS (SELECT 1 FROM consents WHERE participant = ?1)",
        VALUES(TEXT(participant), TEXT(study->protocol)));
    bool same = hash != NULL;
    for (int i = 0; same && i < study->file_count; i++)
        same = sql_whole(store, "SELECT 1 FROM files WHERE protocol = ? AND sha256 = ?",
                         VALUES(TEXT(hash), TEXT(study->files[i].sha256)));
    return same;
}

bool consent_stands(Store *store, const SessionRequest *request, bool *stands, GError **error) {
    *stands = is_last_agreed(store, request, request->participant) ||
              agreed_in_format_1(store, request->study, request->participant);
    return sql_check(store, error);
}

void consent_store(Store *store, const SessionRequest *request, const char *participant,
                   int session) {
    const ConsentRecord *words = &request->consent;
    if (!words->text || is_last_agreed(store, request, participant))
        return;
    g_autofree char *pictures = picture_hashes(request);
    session = agreed_in_format_1(store, request->study, participant) ? 1 : session;
    sql_run(store,
            "INSERT INTO consents SELECT participant, session, started_at, ?, ?, ?, ? "
            "FROM sessions WHERE participant = ? AND session = ?",
            VALUES(TEXT(words->title), TEXT(words->text), TEXT(words->button), TEXT(pictures),
                   TEXT(participant), WHOLE(session)));
}
