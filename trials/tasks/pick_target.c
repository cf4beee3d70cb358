// Click the object that is named or shown.
#include "base/text.h"
#include "scenarios/grid.h"
#include "trials/observer.h"
#include "trials/posing.h"
#include "trials/strings.h"

#include <math.h>
#include <string.h>

static const char *spoken_name(Problem *problem, const char *kind) {
    g_auto(GStrv) pairs = settings_list(problem->strings, "pick-target.names");
    for (char **pair = pairs; *pair; pair++) {
        g_auto(GStrv) sides = g_strsplit(*pair, "=", 2);
        if (g_strv_length(sides) == 2 && strcmp(g_strstrip(sides[0]), kind) == 0)
            return arena_copy(problem->arena, g_strstrip(sides[1]));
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

static bool pose(Problem *problem, GError **error) {
    int object = want_random_kind(problem, 1, G_MAXINT, true);
    if (object < 0)
        return fail_input(error, NOWHERE, "it has no targets to click. Make some objects targets.");
    problem->truth = problem->scene->objects[object].kind;
    problem->screen.response = RESPOND_CLICK;
    if (shows_picture(problem->settings))
        problem->portrait = object;
    if (!settings_is(problem->settings, "pick.cue", "picture"))
        problem->screen.title = arena_take(
            problem->arena, text_fill(task_string(problem->task, problem->strings, "named"), "name",
                                      spoken_name(problem, problem->truth), NULL));
    return true;
}

static Score score(Problem *problem, const Reply *reply) {
    if (reply->object < 0)
        return (Score){"nothing", false, NAN, NAN};
    const SceneObject *object = &problem->scene->objects[reply->object];
    return (Score){object->kind ? object->kind : object->name, problem->wanted[reply->object], NAN,
                   NAN};
}

static Reply simulate(const Problem *problem, Observer *observer) {
    observer_explore(observer, true);
    Glimpse best = {.centre = {{observer->eyes->width / 2.0f, observer->eyes->height / 2.0f}}};
    for (int i = 0; i < problem->scene->object_count; i++)
        if (problem->wanted[i] && observer->noticed[i] &&
            observer->glimpses[i].pixels > best.pixels)
            best = observer->glimpses[i];
    // A person aims at the shape, which may be a ring: try points around its middle.
    Reply reply = {.object = -1};
    for (int aim = 0; aim < (best.pixels ? 4 : 1); aim++) {
        double spread = 0.5 + 0.25 * aim * sqrt(best.pixels);
        reply.point.x = best.centre.x + spread * random_normal(&observer->random);
        reply.point.y = best.centre.y + spread * random_normal(&observer->random);
        reply.object = observer_point_at(observer, reply.point);
        if (reply.object >= 0 && problem->wanted[reply.object])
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
    .pose = pose,
    .score = score,
    .simulate = simulate,
};
