#include "tests/trials/rig.h"

#include <math.h>

Study *study_of(const char *text) {
    GError *error = NULL;
    Study *study = study_open_checked(scratch_file("study.yaml", text), &error);
    g_assert_no_error(error);
    return study;
}

const char *refusal_of(const char *text) {
    g_autoptr(GError) error = NULL;
    g_autoptr(Study) study = study_open_checked(scratch_file("study.yaml", text), &error);
    if (study)
        g_error("this protocol was accepted:\n%.2000s", text);
    g_assert_cmpint(error->code, ==, ERROR_INPUT);
    return g_intern_string(error->message);
}

void rig_restart(Rig *rig) {
    g_clear_pointer(&rig->session, session_free);
    GError *error = NULL;
    rig->session = session_new(
        &(SessionDescription){rig->study->protocol, rig->study->record, rig->database, "P", {1, 1}},
        &error);
    g_assert_no_error(error);
}

Rig rig_start(const char *text) {
    g_autofree char *name = g_strdelimit(g_strconcat(g_test_get_path(), ".db", NULL), "/", '_');
    Rig rig = {study_of(text), scratch_path(name)};
    rig_restart(&rig);
    return rig;
}

void rig_clear(Rig *rig) {
    g_clear_pointer(&rig->session, session_free);
    g_clear_pointer(&rig->study, study_close);
}

const SessionEvent *rig_event(const Rig *rig) {
    return session_event(rig->session);
}

void rig_reply(Rig *rig, Reply reply) {
    GError *error = NULL;
    session_reply(rig->session, &reply, 1, &error);
    g_assert_no_error(error);
}

const SessionEvent *rig_skip_pages(Rig *rig) {
    while (rig_event(rig)->kind == SESSION_EVENT_SCREEN && !rig_event(rig)->item)
        rig_reply(rig, (Reply){0});
    return rig_event(rig);
}

void rig_end_trial(Rig *rig, TrialStatus status, int miscount) {
    const SessionEvent *event = rig_skip_pages(rig);
    g_assert_cmpint(event->kind, ==, SESSION_EVENT_TRIAL);
    g_autoptr(Trace) trace = trace_new(640, 480, 0);
    Reply reply = {.number = g_ascii_strtod(event->trial->truth, NULL) + miscount};
    GError *error = NULL;
    session_end_trial(rig->session, &(Ending){status, &reply, 2, 2, trace}, &error);
    g_assert_no_error(error);
}
