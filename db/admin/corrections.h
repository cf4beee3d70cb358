// Changing the design of a study that has begun, where that leaves all stored data as it was.
#pragma once

#include "db/write/recorder.h"

typedef struct {
    TrialRecord record; // without its caption and values
    PastTrial past;
} StoredAttempt;

typedef struct {
    const char *participant;
    int slot, condition, next_step, threshold_count;
    const StoredAttempt *attempts;
    const AnswerRecord *answers;
    int attempt_count, answer_count;
} StoredRun;

typedef struct {
    const StudyRecord *study;
    const char *reason;
    // Facts that a protocol's text holds beyond its design. The result is freed.
    char *(*further_facts)(const char *protocol_text);
    // Whether the new design gives this run. `changed` are the facts that only one of the designs
    // has. Sets the number of steps that the run has from now on.
    bool (*verify)(const StoredRun *run, const char *const *changed, int *step_count, void *data,
                   GError **error);
    void *data;
} CorrectionRequest;

// Gives the difference, which is "" if there was nothing to correct; or NULL. Free it.
char *corrections_make(Store *store, const CorrectionRequest *request, GError **error);

// As store_check_study, for the facts that only the protocols' texts hold.
bool corrections_check_texts(Store *store, const StudyRecord *study,
                             char *(*further_facts)(const char *protocol_text), GError **error);

typedef struct {
    const char *time, *reason, *difference;
    int participants; // who had begun by then
} CorrectionRecord;

// Oldest first, in `memory`.
bool corrections_list(Store *store, Arena *memory, const CorrectionRecord **list, int *count,
                      GError **error);
