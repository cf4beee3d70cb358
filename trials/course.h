// The course of a run: a state machine that says what to show, takes replies and times, and stores
// each one before it moves on. The window, the simulated participant and the tests all drive it.
#pragma once

#include "db/sitting.h"
#include "trials/ending.h"
#include "trials/progress.h"

// What it points to must outlive the course.
typedef struct {
    const Protocol *protocol;
    const StudyRecord *study;
    const char *database;
    const char *participant; // NULL to make up an ID
    Station station;
    SessionRecord session;
} CourseDescription;

typedef enum {
    CUE_SCREEN, // answer with course_reply
    CUE_TRIAL,  // answer with course_end_trial
    CUE_DONE,
} CueKind;

// Valid until it is answered.
typedef struct {
    CueKind kind;
    Screen screen;     // unless it is a trial, whose problem has it
    const Item *item;  // for a question
    int onward_button; // the one that moves the run on
    bool last;         // nothing would be lost by closing now

    Problem *problem;
    double fixation, exposure, time_limit; // seconds; the last two may be INFINITY
    double frame_rate;                     // 0 for the display's

    uint64_t person, occasion; // seeds for a simulated participant
} Cue;

// Whether this person can be run, without writing anything.
bool course_preview(const CourseDescription *description, PersonState *state, GError **error);
// Where they stand, or would start, likewise.
Progress *course_foresee(const CourseDescription *description, GError **error);

typedef struct Course Course;

// Writes nothing until consent is given, if the protocol asks for it.
Course *course_new(const CourseDescription *description, GError **error);
void course_free(Course *course);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Course, course_free)

const Cue *course_cue(const Course *course);

// If one of these fails, the course keeps the answer and waits: call course_retry until that
// succeeds, and keep the ending's trace until then.
bool course_reply(Course *course, const Reply *reply, double seconds, GError **error);
bool course_end_trial(Course *course, const Ending *ending, GError **error);
bool course_retry(Course *course, GError **error);
bool course_has_unsaved_answer(const Course *course);

// NULL until the person is enrolled.
const char *course_participant(const Course *course);
bool course_finished(const Course *course);
double course_fraction_done(const Course *course);
