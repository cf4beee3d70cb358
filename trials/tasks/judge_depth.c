// The static depth test: in a still view, which of two marked objects is nearer?
// depth_objects.c, depth_points.c and inside_or_front.c set up its three forms.
#include "trials/tasks/common.h"
#include "trials/tasks/depth_view.h"

#include <math.h>

static bool asks_inside(const Settings *settings) {
    return settings_is(settings, "depth.question", "inside");
}

static bool marks_points(const Settings *settings) {
    return settings_is(settings, "depth.between", "points");
}

static const AnswerSetting *answer_setting(const Settings *settings) {
    static const AnswerSetting answers = {"depth.nearer", depth_labels};
    if (asks_inside(settings))
        return answer_by_side(settings);
    return settings_is(settings, "depth.nearer", "random") ? &answers : NULL;
}

static const char *wording(const Settings *settings) {
    return asks_inside(settings)    ? "judge-depth.inside"
           : marks_points(settings) ? "judge-depth.points"
                                    : "judge-depth";
}

// A lamp that dims with depth would give the part in front away by its brightness.
static void adjust(Settings *settings) {
    if (asks_inside(settings) && !settings_given(settings, "light.falloff"))
        settings_put(settings, "light.falloff", "0");
    // One surface spans much less depth than a scene of objects.
    if (marks_points(settings) && !settings_given(settings, "depth.difference"))
        settings_put(settings, "depth.difference", "0.04");
    // Rings with the disparity of their points would answer the question by themselves.
    if (marks_points(settings) && !settings_is(settings, "stereo", "off") &&
        !settings_given(settings, "stereo.marks"))
        settings_put(settings, "stereo.marks", "left");
}

static bool set_up(Trial *trial, GError **error) {
    if (marks_points(trial->settings) && asks_inside(trial->settings))
        return fail_input(
            error, NOWHERE,
            "the question inside marks no points. Remove depth.between, or depth.question.");
    if (marks_points(trial->settings))
        return depth_points_set_up(trial, error);
    if (!require_one_straight_view(
            trial, "what is nearer or hidden is known only along straight rays from one viewpoint",
            error))
        return false;
    if (asks_inside(trial->settings))
        return inside_or_front_set_up(trial, error);
    if (!settings_is(trial->settings, "depth.balance", "none") &&
        settings_is(trial->settings, "depth.height", "level"))
        return fail_input(error, NOWHERE,
                          "of two level objects neither is the lower. Remove depth.height, or "
                          "depth.balance.");
    return depth_objects_set_up(trial, error);
}

// The less of an object shows, the less sure its distance is.
static Reply simulate(const Trial *trial, Observer *observer) {
    if (marks_points(trial->settings))
        return depth_points_simulate(trial, observer);
    if (asks_inside(trial->settings))
        return inside_or_front_simulate(trial, observer);
    observer_look(observer, observer->viewpoint);
    // A balance serves to measure fine differences, so its observer must have a threshold there.
    double coarseness = settings_is(trial->settings, "depth.balance", "none") ? 1 : 0.2;
    double seeming[2];
    for (int i = 0; i < 2; i++) {
        int object = trial->screen.marks[i].object;
        double evidence = observer->glimpses[object].pixels * observer->glimpses[object].share;
        double spread = evidence > 0 ? coarseness * (0.06 + 0.4 / sqrt(evidence)) : 100;
        vec3s centre = scene_object_centre(&trial->scene->objects[object]);
        seeming[i] = logf(glms_vec3_distance(centre, observer->viewpoint.position)) +
                     spread * random_normal(&observer->random);
    }
    return reply_choosing(seeming[1] < seeming[0]);
}

const Task judge_depth_task = {
    .name = "judge-depth",
    .measure = "correct",
    .typical_seconds = 5,
    .settings =
        (const Setting[]){
            {"depth.question", SETTING_CHOICE, .initial = "nearer",
             .choices = CHOICES("nearer", "inside"),
             .help = "Whether judge-depth asks which of two objects is nearer, or whether a red "
                     "part is inside or in front."},
            {"depth.between", SETTING_CHOICE, .initial = "objects",
             .choices = CHOICES("objects", "points"),
             .help = "Whether judge-depth marks two objects, or two points on a surface or on "
                     "particles. Points have a depth.difference of 0.04 unless it is set."},
            {"depth.nearer", SETTING_CHOICE, .initial = "random",
             .choices = CHOICES("random", "A", "B"),
             .help = "Which mark is on the nearer one. See trial.answers."},
            {"depth.balance", SETTING_CHOICE, .initial = "none",
             .choices = CHOICES("none", "position", "position-and-size"),
             .help = "Coins decide whether the nearer mark is the left, the lower and the more "
                     "central one, and whether what it marks looks larger, so that none of these "
                     "gives the answer away."},
            {"depth.height", SETTING_CHOICE, .initial = "scene",
             .choices = CHOICES("scene", "level"),
             .help = "With level, the two marked objects float at one height in the picture."},
            {"depth.lower", SETTING_CHOICE, .initial = "random",
             .choices = CHOICES("random", "nearer", "farther"),
             .help = "Which of two level objects reaches lower in the picture. A trial list can "
                     "balance it exactly."},
            {"depth.marks", SETTING_CHOICE, .initial = "on-top",
             .choices = CHOICES("on-top", "clear"),
             .help = "Whether it is enough that no other object covers a mark, or none may be near "
                     "it in the picture and its own object must be large. Clear points lie on "
                     "different objects."},
            {"depth.cover", SETTING_CHOICE, .initial = "any",
             .choices = CHOICES("any", "some", "removed"),
             .help = "With some, walls or a shell hide at least one marked object. Removed is its "
                     "control: the same pair, with those taken away."},
            {"depth.red", SETTING_CHOICE, .initial = "pure", .choices = CHOICES("pure", "varied"),
             .help = "Whether the part that is inside or in front is pure red, or a red whose "
                     "lightness and purity the seed picks."},
            {"depth.tint", SETTING_NUMBER, NULL, 0, 0.9, "0",
             .help = "The share of its cover's colour that a part in front is painted with, to "
                     "match what a see-through technique does to one inside."},
            {"depth.separation", SETTING_NUMBER, NULL, 0, 0.8, "0",
             .help = "How far apart two points are in the picture, as a share of its shorter side; "
                     "0 for anything from 0.08."},
            {"depth.difference", SETTING_NUMBER, NULL, 0.005, 10, "0.3",
             .help =
                 "judge-depth marks the pair in which one is closest to this share farther away."},
            {0}},
    .strings =
        (const Setting[]){
            TASK_STRINGS("judge-depth", "Which is nearer?",
                         "You will see a still picture in which two objects are marked **A** and "
                         "**B**. Decide **which of them is nearer to you**.\n\n"
                         "- Press `A` or `B`, or click the letter below the picture.",
                         "Which of the marked objects is nearer?"),
            TASK_STRINGS(
                "judge-depth.points", "Which is nearer?",
                "You will see a still picture with two small rings, **A** and **B**. Look at "
                "the spot in the middle of each, and decide **which spot is nearer to you**.\n\n"
                "- Press `A` or `B`, or click the letter below the picture.",
                "Which of the two ringed spots is nearer?"),
            TASK_STRINGS("judge-depth.inside", "Inside or in front?",
                         "You will see a still picture with one **red part**. Either it is "
                         "**inside**, hidden by other things and shown through them, or it floats "
                         "**in front** of everything. Decide which.\n\n"
                         "- Press `I` for inside or `F` for in front, or click your answer below "
                         "the picture.",
                         "Is the red part inside or in front?"),
            STRING("judge-depth.inside.inside", "Inside", "The answer on the key I."),
            STRING("judge-depth.inside.front", "In front", "The answer on the key F."),
            {0}},
    .adjust = adjust,
    .answer_setting = answer_setting,
    .balances_answer = asks_inside,
    .wording = wording,
    .set_up = set_up,
    .simulate = simulate,
};
