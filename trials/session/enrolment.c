#include "trials/session/enrolment.h"

#include "base/io/path.h"
#include "db/admin/corrections.h"
#include "db/write/consent.h"
#include "trials/design/shuffle_facts.h"
#include "trials/session/pages.h"

static void describe_slot(int slot, int *condition, int *step_count, void *protocol) {
    g_autoptr(Schedule) schedule = schedule_new(protocol, slot);
    *condition = schedule->first_condition;
    *step_count = schedule->count;
}

// As the protocol states the display, unless its width has been measured.
static SessionRecord with_display(SessionRecord record, const Protocol *protocol) {
    if (!protocol->main->variant_count)
        return record;
    const Settings *settings = protocol->main->variants[0].settings;
    if (record.width_cm == 0 && settings_given(settings, "display.width_cm"))
        record.width_cm = settings_number(settings, "display.width_cm");
    record.distance_cm = settings_number(settings, "display.distance_cm");
    record.gamma = settings_number(settings, "display.gamma");
    return record;
}

static ConsentRecord consent_words(const Protocol *protocol) {
    Screen page = protocol->consent ? page_consent(protocol) : (Screen){0};
    return (ConsentRecord){page.title, page.text, page.buttons[0]};
}

SessionRequest enrolment_request(const SessionDescription *description) {
    return (SessionRequest){.study = description->study,
                            .participant = description->participant,
                            .station = description->station,
                            .record = with_display(description->record, description->protocol),
                            .describe_slot = describe_slot,
                            .consent = consent_words(description->protocol),
                            .matched_rate = description->matched_rate,
                            .data = (void *)description->protocol};
}

// Leaves `store` NULL if there is no file yet.
static bool open_for_reading(const SessionDescription *description, Store **store, GError **error) {
    if (path_is_unused(description->database))
        return true;
    *store = store_open(description->database, STORE_READ, error);
    return *store && store_check_study(*store, description->study, error) &&
           corrections_check_texts(*store, description->study, shuffle_facts, error);
}

bool session_preview(const SessionDescription *description, PersonState *state, GError **error) {
    SessionRequest request = enrolment_request(description);
    g_autoptr(Store) store = NULL;
    return open_for_reading(description, &store, error) &&
           recorder_preview(store, &request, state, error);
}

bool session_earlier_rate(const SessionDescription *description, double *rate, GError **error) {
    g_autoptr(Store) store = NULL;
    *rate = 0;
    return open_for_reading(description, &store, error) &&
           (!store || recorder_matched_rate(store, &description->record, rate, error));
}

Progress *enrolment_progress(const SessionDescription *description,
                             const SessionRecorder *recorder) {
    return progress_new(description->protocol, recorder_slot(recorder), recorder_history(recorder),
                        !description->study->simulated);
}

Progress *session_foresee(const SessionDescription *description, GError **error) {
    SessionRequest wanted = enrolment_request(description);
    g_autoptr(Store) store = NULL;
    g_autoptr(SessionRecorder) recorder = open_for_reading(description, &store, error)
                                              ? recorder_dry_run(store, &wanted, error)
                                              : NULL;
    return recorder ? enrolment_progress(description, recorder) : NULL;
}

bool enrolment_needs_consent(const SessionDescription *description, bool resumed, bool *needs,
                             GError **error) {
    SessionRequest request = enrolment_request(description);
    g_autoptr(Store) store = NULL;
    bool stands = false;
    if (request.consent.text && resumed &&
        (!open_for_reading(description, &store, error) ||
         (store && !consent_stands(store, &request, &stands, error))))
        return false;
    *needs = request.consent.text && !stands;
    return true;
}
