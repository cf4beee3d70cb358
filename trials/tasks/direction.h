// Pointing to landmarks from memory. The participant walks or rides, the scene goes, and they set
// an arrow on a dial. Angles are in degrees on the level, clockwise from straight ahead.
#pragma once

#include "trials/tasks/task.h"

// A reply's values: where they pointed for each landmark, and where they last stood and faced.
enum {
    POINTED_FROM = MOST_ANSWER_PARTS, // x, y and z
    POINTED_YAW = POINTED_FROM + 3
};

typedef struct {
    vec3s point;
    int object; // or -1
} Landmark;

// The `details` of its question.
typedef struct {
    const Scene *scene;
    Landmark landmarks[MOST_ANSWER_PARTS]; // in the order of asking
    int count;
    bool from_start;
} Pointing;

extern const Setting direction_settings[];

void direction_stand(Reply *reply, Viewpoint viewpoint);

double direction_seconds(const Settings *settings);
bool direction_set_up(Trial *trial, GError **error);
char *direction_store(const Question *question, const Reply *reply);
void direction_score(const Question *question, const Reply *reply, const char *truth, Score *score);
const char *direction_remark(Trial *trial, const Reply *reply, const Score *score);
Reply direction_simulate(const Trial *trial, Observer *observer);
