// The settings that the piecewise and curved cameras share.
#include "shaders/camera/bending/turns.h"

#define SHORTEST 0.001
#define LONGEST 1e7

// The first rows are the fields of a Turn, in order.
const Setting bend_settings[] = {
    {"bend.distance", SETTING_NUMBER, "world units", SHORTEST, LONGEST,
     .help = "From the viewer to the middle of the turn. The scenario has a default."},
    {"bend.angle", SETTING_NUMBER, "degrees", -SHARPEST_TURN, SHARPEST_TURN,
     .help = "How far rays turn; negative for the opposite way. The scenario has a default."},
    {"bend.direction", SETTING_NUMBER, "degrees", -180, 180, "0",
     .help = "Which way rays turn: 0 is to the right, 90 upwards, 45 diagonally."},
    {"bend.transition", SETTING_NUMBER, "world units", SHORTEST, LONGEST,
     .help = "The length over which the curved camera's rays turn. The scenario has a default."},
    {"bend.tilt", SETTING_NUMBER, NULL, 0, 2, "1",
     .help = "Of the plane where viewpoints change: 0 faces the viewer, 1 halves the turn."},
    {"bend.fan", SETTING_NUMBER, NULL, 0, 1, "0",
     .help = "0 keeps a transition's planes parallel; at 1 they meet just outside the view."},
    {"bend.setback", SETTING_NUMBER, NULL, 0.25, 4, "1",
     .help = "Scales the next viewpoint's distance from the turn; above 1 the rays spread less."},
    {"bend.turns", SETTING_TEXT,
     .help =
         "Several turns, such as \"distance=10 angle=30; distance=25 angle=-40 direction=90\"."},
    {"bend.viewpoints", SETTING_INTEGER, NULL, 2, MOST_TURNS + 1,
     .help = "Shares the turn among this many viewpoints (by default 2), or limits those of a path "
             "preview (by default 16)."},
    {"bend.constructor", SETTING_CHOICE, .initial = "auto",
     .choices = CHOICES("auto", "fixed", "tracking", "path"),
     .help = "Bend as set, to keep a target in sight, or to straighten the route ahead. On a ride "
             "with no bend set, auto is path; otherwise it is fixed."},
    {"bend.steering", SETTING_BOOLEAN, .initial = "false",
     .help = "Lets the participant bend the view left or right, from straight or from bend.angle."},
    {"bend.preview", SETTING_NUMBER, "world units", 0, LONGEST,
     .help = "How much of the route ahead is straightened. The scenario has a default."},
    {"bend.tint", SETTING_BOOLEAN, .initial = "false",
     .help = "Tints what is displaced from where the pinhole would show it."},
    {"bend.tolerance", SETTING_NUMBER, "pixels of 720", 0.05, 100, "3",
     .help = "How far a straight edge may stray from its curve; less needs more triangles."},
    {"tracking.target", SETTING_TEXT,
     .help = "The name of the object to keep in sight; by default the first target."},
    {"tracking.start", SETTING_NUMBER, NULL, 0.2, 0.9, "0.5",
     .help = "Where rays start to bend, as a share of the distance to the target."},
    {"tracking.amplitude", SETTING_NUMBER, NULL, 0.01, 1, "0.5",
     .help = "How far sideways the second viewpoint may go, as a share of that distance."},
    {"tracking.margin", SETTING_NUMBER, "pixels", 0, 500, "4",
     .help = "The clear space that is wanted around the target."},
    {"tracking.confirm", SETTING_BOOLEAN, .initial = "true",
     .help = "Where a box overlaps the target's, sight lines decide; false to go by boxes alone."},
    {"tracking.rate", SETTING_NUMBER, "amplitudes/s", 0.001, 1000, "0.5",
     .help = "How fast the second viewpoint may move."},
    {0},
};

const char *bend_fixed_setting(const Settings *settings) {
    for (const char *const *name =
             CHOICES("bend.distance", "bend.angle", "bend.direction", "bend.tilt", "bend.fan",
                     "bend.setback", "bend.turns", "bend.steering");
         *name; name++) {
        if (settings_changed(settings, *name))
            return *name;
    }
    return NULL;
}

static bool refuse(const Settings *settings, const char *name, const char *other, GError **error) {
    return fail_input(error, settings_location(settings, name),
                      "%s has no effect with %s=%s. Remove one of them.", name, other,
                      settings_text(settings, other));
}

bool bend_check(const Settings *settings, GError **error) {
    bool tracking = settings_is(settings, "bend.constructor", "tracking");
    bool path = settings_is(settings, "bend.constructor", "path");
    bool automatic = settings_is(settings, "bend.constructor", "auto");
    const char *fixed = bend_fixed_setting(settings);
    int viewpoints = settings_integer(settings, "bend.viewpoints");
    Turns turns;
    if (fixed && (tracking || path))
        return refuse(settings, fixed, "bend.constructor", error);
    if (tracking && viewpoints > 2)
        return refuse(settings, "bend.viewpoints", "bend.constructor", error);
    if (settings_given(settings, "bend.preview") && !path && (fixed || !automatic))
        return refuse(settings, "bend.preview", automatic ? fixed : "bend.constructor", error);
    if (!turns_read(settings, &turns, error))
        return false;
    return turns.count == 1 || !viewpoints || viewpoints == turns.count + 1 ||
           fail_input(error, settings_location(settings, "bend.viewpoints"),
                      "bend.viewpoints is %d, but bend.turns makes %d. Remove bend.viewpoints.",
                      viewpoints, turns.count + 1);
}
