// Docking, placing and resizing: the participant brings an object to a target pose.
#pragma once

#include "scenarios/surface/surface.h"
#include "trials/tasks/task.h"

// The place of the object's middle in the world; its turn from how the scene has it, in degrees,
// as a roll about Z, then a pitch about X, then a yaw about Y; and its size, with 1 for its own.
typedef enum {
    POSE_X,
    POSE_Y,
    POSE_Z,
    POSE_YAW,
    POSE_PITCH,
    POSE_ROLL,
    POSE_SIZE,
    POSE_FREEDOMS
} PoseFreedom;

typedef struct {
    float values[POSE_FREEDOMS];
} ObjectPose;

// The `details` of its question. A reply's values are those of a pose.
typedef struct {
    Scene *scene;
    GArray *parts;         // the ids of the objects that move together
    mat4s *own_transforms; // of those, about their common middle
    float width;           // the longest side of the box around them
    float unit; // of the world, in those of the scene's file, which poses and errors are given in
    Box room;   // for the middle
    SightLines lines;
    bool free[POSE_FREEDOMS];
    ObjectPose start, target;
    float angle_tolerance, size_tolerance;
} Docking;

extern const Setting pose_settings[];

vec3s pose_position(const ObjectPose *pose);
mat4s pose_rotation(const ObjectPose *pose);
void pose_set_rotation(ObjectPose *pose, mat4s rotation);
void docking_read_freedoms(Docking *docking, const Settings *settings);
// How many of the three from POSE_X or from POSE_YAW are free.
int docking_free_count(const Docking *docking, PoseFreedom first);
// Whether it is wholly clear of floors and walls, or as clear as at its target.
bool docking_clear_of_walls(const Docking *docking, const ObjectPose *pose);
// For its middle: `margin` beyond the scene, the start and the target.
Box docking_room(const Docking *docking, float margin);
// Keeps a pose within the room, and its size and angles within their ranges.
void docking_confine(const Docking *docking, ObjectPose *pose);
// Puts the scene's objects there.
void docking_show(const Docking *docking, const ObjectPose *pose);

bool pose_set_up(Trial *trial, GError **error);
char *pose_store(const Question *question, const Reply *reply);
void pose_score(const Question *question, const Reply *reply, const char *truth, Score *score);
const char *pose_remark(Trial *trial, const Reply *reply, const Score *score);
Reply pose_simulate(const Trial *trial, Observer *observer);
