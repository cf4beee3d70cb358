// Click the object that is named or shown.
#include "base/text.h"
#include "scenarios/modifiers/grid.h"
#include "trials/tasks/common.h"

#include <math.h>

static const char *spoken_name(Trial *trial, const char *kind) {
    g_auto(GStrv) pairs = settings_list(trial->strings, "pick-target.names");
    for (char **pair = pairs; *pair; pair++) {
        g_auto(GStrv) sides = g_strsplit(*pair, "=", 2);
        if (g_strv_length(sides) == 2 && g_str_equal(g_strstrip(sides[0]), kind))
            return arena_copy(trial->arena, g_strstrip(sides[1]));
    }
    return kind;
}

static bool shows_picture(const Settings *settings) {
    return !settings_is(settings, "pick.cue", "name");
}

static void adjust(Settings *settings) {
    if (shows_picture(settings))
        grid_free_corner(settings);
}

static bool set_up(Trial *trial, GError **error) {
    int object = want_random_kind(trial, 1, G_MAXINT, true);
    if (object < 0)
        return fail_input(error, NOWHERE, "it has no targets to click. Make some objects targets.");
    trial->truth = trial->scene->objects[object].kind;
    if (shows_picture(trial->settings))
        trial_cue_object(trial, object);
    if (!settings_is(trial->settings, "pick.cue", "picture"))
        trial->screen.title =
            arena_take(trial->arena, text_fill(settings_text(trial->strings, "pick-target.named"),
                                               "name", spoken_name(trial, trial->truth), NULL));
    return true;
}

// Among look-alike pieces, the less of each shows, the less sure its shape is. -1 if none was seen.
static int likeliest_piece(const Trial *trial, Observer *observer) {
    int best = -1;
    double most = -INFINITY;
    for (int i = 0; i < trial->scene->object_count; i++) {
        double evidence = observer->glimpses[i].pixels * observer->glimpses[i].share;
        if (!trial->scene->objects[i].target || !observer->noticed[i] || evidence <= 0)
            continue;
        double spread = 0.2 + 0.006 * observer->eyes->height / sqrt(evidence);
        double likeness = trial->wanted[i] + spread * random_normal(&observer->random);
        best = likeness > most ? i : best;
        most = fmax(most, likeness);
    }
    return best;
}

static Reply simulate(const Trial *trial, Observer *observer) {
    observer_explore(observer, true);
    Glimpse best = {.centre = {{observer->eyes->width / 2.0f, observer->eyes->height / 2.0f}}};
    for (int i = 0; i < trial->scene->object_count; i++)
        if (trial->wanted[i] && observer->noticed[i] && observer->glimpses[i].pixels > best.pixels)
            best = observer->glimpses[i];
    int piece =
        settings_integer(trial->settings, "vehicle.pieces") ? likeliest_piece(trial, observer) : -1;
    if (piece >= 0)
        best = observer->glimpses[piece];
    // A person aims at the shape, which may be a ring: try points around its middle.
    Reply reply = {.object = -1};
    for (int aim = 0; aim < (best.pixels ? 4 : 1); aim++) {
        double spread = 0.5 + 0.25 * aim * sqrt(best.pixels);
        reply.point.x = best.centre.x + spread * random_normal(&observer->random);
        reply.point.y = best.centre.y + spread * random_normal(&observer->random);
        reply.object = observer_point_at(observer, reply.point);
        if (reply.object >= 0 && (piece >= 0 ? reply.object == piece : trial->wanted[reply.object]))
            break;
    }
    return reply;
}

const Task pick_target_task = {
    .name = "pick-target",
    .measure = "correct",
    .typical_seconds = 10,
    .settings =
        (const Setting[]){
            {"pick.cue", SETTING_CHOICE, .initial = "both",
             .choices = CHOICES("both", "name", "picture"),
             .help = "Whether pick-target names the object, shows it in the corner, or both."},
            {0}},
    .strings =
        (const Setting[]){
            TASK_STRINGS(
                "pick-target", "Click the object",
                "You will be asked for an object. **Find it in the scene and click it.** If "
                "there are several like it, any of them will do.\n\n"
                "- Drag with the mouse to turn.\n"
                "- A click without dragging is your answer.",
                "Click the object shown in the corner."),
            STRING("pick-target.named", "Click the {name}.",
                   "The prompt when the object is named."),
            {"pick-target.names", SETTING_LIST,
             .help = "Other names for kinds of object, such as [engine = Motor, seat = Sitz]."},
            {0}},
    .adjust = adjust,
    .set_up = set_up,
    .simulate = simulate,
};
