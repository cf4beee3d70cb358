// A constructor decides where a bending camera's rays turn in each frame.
#pragma once

#include "shaders/camera/bending/turns.h"
#include "shaders/gl/geometry.h"
#include "shaders/technique.h"

// What is known of its turns ahead of time, to compile shaders and cut triangles for.
typedef struct {
    int most_turns;
    bool fanned;   // some planes are not parallel
    bool level;    // every plane is upright and every push level, so upright edges stay straight
    bool still;    // the frame's time makes no difference
    float longest; // the longest edge that may be left uncut
} TurnLimits;

typedef struct {
    // NULL with the error set if the scene lacks what it needs.
    void *(*create)(const Scene *scene, const Settings *settings, TurnLimits *limits,
                    GError **error);
    void (*destroy)(void *state);
    // Gives the number of turns. It depends on the frame alone; the scene is at its time.
    int (*lay_out)(const void *state, const Frame *frame, WorldTurn *world_turns);
    // See compositor_steer. May be NULL.
    void (*steer)(void *state, Geometry *geometry, Frame *frame);
} ConstructorKind;

extern const ConstructorKind fixed_constructor, tracking_constructor, path_constructor;

// Shortens limits->longest to what this turn needs when it is seen from a distance.
void turn_limits_expect(TurnLimits *limits, const WorldTurn *world_turn, float distance,
                        const Scene *scene, const Settings *settings);

// The fixed constructor's turns in a frame, with the steering added.
void fixed_turns(const void *state, const Frame *frame, Turns *turns);
// Replaces them with as many others.
void fixed_set_turns(void *state, const Turns *turns);
