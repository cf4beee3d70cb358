// Turns that keep their place relative to the viewer, as the settings give them.
#pragma once

#include "base/settings/settings.h"
#include "shaders/camera/bending/warp.h"

extern const Setting bend_settings[];
// Refuses settings that the chosen constructor would not obey.
bool bend_check(const Settings *settings, GError **error);
// The first setting in use that only the fixed constructor obeys, or NULL.
const char *bend_fixed_setting(const Settings *settings);

// Each field is the setting of its name after "bend.", in that setting's unit.
typedef struct {
    float distance, angle, direction, transition, tilt, fan, setback;
} Turn;

typedef struct {
    Turn turns[MOST_TURNS]; // nearest first
    int count;
} Turns;

// Those that bend.turns lists, or else the one of the other settings. What is left open is NaN.
bool turns_read(const Settings *settings, Turns *turns, GError **error);
// As bend.turns takes them.
char *turns_text(const Turns *turns);
// Keeps each field within its setting's range.
void turn_limit(Turn *turn);

// Adds radians to the right and upwards.
void turn_steer(Turn *turn, vec2s bend);
// The same turn in equal parts, which share its transition.
void turn_split(Turn turn, int count, Turns *parts);

// Where the middle ray starts, and what counts as right and up there.
typedef struct {
    vec3s position, forward, right, up;
} Heading;

// A level heading leaves out the pitch, so that turning sideways keeps the ground level.
Heading heading_of(Viewpoint viewpoint, bool level);
// Follows the middle ray. `world_turns` gets one for each turn.
void turns_lay_out(const Turns *turns, Heading heading, Optics optics, WorldTurn *world_turns);
