// How a simulated participant looks at a scene. It knows an object only once that object has shown
// in a rendered frame, and it never sees the condition, so any effect comes from visibility. It
// exercises a study; it is no model of people.
#pragma once

#include "trials/session/trace.h"
#include "trials/tasks/task.h"

typedef struct {
    int pixels;
    float share; // of those pixels' colour
    vec2s centre;
} Glimpse;

// The renderer, which this folder cannot call itself.
typedef struct {
    int width, height;
    // One glimpse for each object.
    // A camera that steers itself changes the viewpoint's bend.
    void (*look)(void *data, Viewpoint *viewpoint, double time, Glimpse *glimpses);
    int (*pick)(void *data, Viewpoint viewpoint, double time, vec2s pixel);
    Image *(*picture)(void *data, Viewpoint viewpoint, double time);
    void *data;
} Eyes;

struct Observer {
    const Trial *trial;
    const Eyes *eyes;
    Random random;
    double pace;     // this person's seconds for a typical person's one
    double exposure; // after which there is nothing more to see
    double time, walked;
    double asked; // when the question came, if it explored before that; else 0
    Viewpoint viewpoint;
    Glimpse *glimpses; // of the last look
    bool *noticed;
    int found; // wanted objects noticed
    Trace *trace;
};

Observer *observer_new(const Trial *trial, const Eyes *eyes, Random random, double pace,
                       double exposure);
void observer_free(Observer *observer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Observer, observer_free)

// Records its viewpoint as the frame of that time.
void observer_trace(Observer *observer, double time);
// Moves there and takes one look. Returns how many objects it noticed for the first time.
int observer_look(Observer *observer, Viewpoint viewpoint);
// Takes the time of a look, and sees nothing.
void observer_glance(Observer *observer);
void observer_look_from_above(Observer *observer);
// Looks from place after place until nothing new turns up, or the first wanted object does.
void observer_explore(Observer *observer, bool until_found);
// The picture of the last look, for comparing things that are no objects. Free it.
Image *observer_picture(Observer *observer);
// Lets a typical person's `seconds` pass.
void observer_spend(Observer *observer, double seconds);
// The object under a pixel of the last look, or -1.
int observer_point_at(Observer *observer, vec2s pixel);
