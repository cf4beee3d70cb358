#include "scenarios/modifiers/target_changes.h"

#include "scenarios/abstract/pattern.h"

const Setting target_changes_settings[] = {
    {"objects.target_period", SETTING_NUMBER, "seconds", 0, 3600, "0",
     .help = "How often the targets change during a trial; 0 for never. Where targets are red, "
             "other objects turn red. Elsewhere all targets show, then each kind in turn."},
    {0}};

// What an object was when the scene was made.
typedef struct {
    bool target;
    vec3s colour;
    int turn; // from 1, for a target
} ObjectRole;

struct TargetChanges {
    double period;
    void (*move)(Scene *scene, double seconds);
    bool shuffles;
    uint64_t seed;
    int turns;
    int object_count;   // a task may add more, which have no role
    ObjectRole roles[]; // the originals, then as many again to shuffle without allocating
};

static void shuffle_roles(Scene *scene, uint64_t step) {
    TargetChanges *target_changes = scene->target_changes;
    ObjectRole *roles = target_changes->roles + target_changes->object_count;
    int count = 0;
    for (int i = 0; i < target_changes->object_count; i++)
        if (!scene->objects[i].prop)
            roles[count++] = target_changes->roles[i];
    Random random = {random_mix(target_changes->seed, step)};
    if (step > 0)
        random_shuffle(&random, roles, count, sizeof *roles);
    for (int i = 0; i < target_changes->object_count; i++)
        if (!scene->objects[i].prop) {
            scene->objects[i].target = roles->target;
            scene->objects[i].colour = roles++->colour;
        }
}

static void animate(Scene *scene, double seconds) {
    const TargetChanges *target_changes = scene->target_changes;
    if (target_changes->move)
        target_changes->move(scene, seconds);
    uint64_t step = (uint64_t)CLAMP(seconds / target_changes->period, 0, 1e15);
    if (target_changes->shuffles) {
        shuffle_roles(scene, step);
        return;
    }
    int turn = (int)(step % (target_changes->turns + 1));
    for (int i = 0; i < target_changes->object_count; i++)
        scene->objects[i].target =
            target_changes->roles[i].target && (turn == 0 || turn == target_changes->roles[i].turn);
}

// Gives each kind of target a turn, or else each target. Returns the number of turns.
static int deal_turns(const Scene *scene, ObjectRole *roles, bool by_kind) {
    g_autoptr(GHashTable) turns = g_hash_table_new(g_str_hash, g_str_equal);
    for (int i = 0; i < scene->object_count; i++) {
        const SceneObject *object = &scene->objects[i];
        roles[i] = (ObjectRole){object->target, object->colour};
        if (!object->target)
            continue;
        const char *key = by_kind && object->kind ? object->kind : object->name;
        if (!g_hash_table_contains(turns, key))
            g_hash_table_insert(turns, (gpointer)key,
                                GINT_TO_POINTER(g_hash_table_size(turns) + 1));
        roles[i].turn = GPOINTER_TO_INT(g_hash_table_lookup(turns, key));
    }
    return (int)g_hash_table_size(turns);
}

bool target_changes_apply(Scene *scene, const Settings *settings, GError **error) {
    double period = settings_number(settings, "objects.target_period");
    if (period == 0)
        return true;
    Location where = settings_location(settings, "objects.target_period");
    if (scene_pattern(scene))
        return fail_input(error, where,
                          "targets that change cannot form a letter. Set objects.target_period to "
                          "0, or use a task with no pattern.");
    TargetChanges *target_changes =
        g_malloc(sizeof(TargetChanges) + 2 * sizeof(ObjectRole) * scene->object_count);
    *target_changes =
        (TargetChanges){period, scene->animate, settings_capable(settings, "scenario", RED_TARGETS),
                        scenario_random(settings, "schedule").state};
    target_changes->object_count = scene->object_count;
    scene->target_changes = target_changes;
    target_changes->turns = deal_turns(scene, target_changes->roles, true);
    if (target_changes->turns < 2)
        target_changes->turns = deal_turns(scene, target_changes->roles, false);
    if (target_changes->turns < (target_changes->shuffles ? 1 : 2))
        return fail_input(error, where,
                          "the scene has too few targets for them to change. Add targets, or set "
                          "objects.target_period to 0.");
    scene->animate = animate;
    return true;
}
