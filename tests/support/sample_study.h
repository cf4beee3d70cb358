// A made-up study, stored through the calls that a run makes.
//
// Within subjects: transparency (inactive, active) x scenario (abstract, walkthrough), in a
// balanced Latin square. abstract has count-targets and identify-pattern, walkthrough has
// find-object and count-objects. Each task set is one training trial and the measured ones; active
// is faster and more accurate. Around them: `about` (age, comment) first, `ratings` (ease,
// enjoyment; 0 to 4) after each block, and at the end three judge-depth trials in section `depth`
// and `overall` (preference).
#pragma once

#include "db/write/recorder.h"

typedef struct {
    int participants; // planned; 0 for 8
    int repetitions;  // 0 for 3
    int frames;       // of each trial; 0 for 12
    bool real;        // marks the people as real
    bool between;     // adds the between factor expertise (novice, expert)
    bool staircase;   // adds a threshold to each block
    bool timeouts;    // every seventh trial times out
    bool slow_active; // frames take three times as long with transparency active
    Station station;
    const char *comment; // what everyone types; NULL for a plain remark
} Sample;

enum {
    SAMPLE_TO_THE_END = -1
};

// Runs the planned participants, P01, P02 and so on, into the scratch file `name`. Gives its path.
const char *sample_database(const char *name, Sample sample);

// Starts or resumes one person, and stops after `steps` steps. What they do follows from the slot.
void sample_run(const char *path, Sample sample, const char *participant, int steps);

// The parts, for tests of the store itself.
typedef struct {
    Sample sample;
    StudyRecord study;
    SessionRequest description;
} SampleSetup;

void sample_setup(SampleSetup *setup, Sample sample, const char *participant);
int sample_step_count(const SampleSetup *setup);
bool sample_step(const SampleSetup *setup, SessionRecorder *recorder, int step, GError **error);
