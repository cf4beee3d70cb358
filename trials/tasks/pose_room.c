// Where an object that the participant moves may go.
#include "trials/tasks/pose.h"

#include <math.h>

// The space that floors and walls leave around the target. Such a thing is flat, and spans most of
// the scene.
static Box space_within_walls(const Docking *docking) {
    const Scene *scene = docking->scene;
    Box space = {glms_vec3_broadcast(-INFINITY), glms_vec3_broadcast(INFINITY)};
    for (const SceneObject *object = scene->objects; object < scene->objects + scene->object_count;
         object++) {
        Box box = box_placed(object->mesh->bounds, object->transform);
        vec3s share = glms_vec3_div(box_size(box), box_size(scene->bounds));
        for (int i = 0; i < 3 && !object->moves; i++) {
            if (share.raw[i] > 0.2f || MIN(share.raw[(i + 1) % 3], share.raw[(i + 2) % 3]) < 0.8f)
                continue;
            if (box.high.raw[i] < docking->target.values[i])
                space.low.raw[i] = fmaxf(space.low.raw[i], box.high.raw[i]);
            if (box.low.raw[i] > docking->target.values[i])
                space.high.raw[i] = fminf(space.high.raw[i], box.low.raw[i]);
        }
    }
    return space;
}

bool docking_clear_of_walls(const Docking *docking, const ObjectPose *pose) {
    Box space = space_within_walls(docking);
    for (int i = 0; i < 3; i++)
        if (pose->values[i] <
                fminf(docking->target.values[i], space.low.raw[i] + docking->width / 2) ||
            pose->values[i] >
                fmaxf(docking->target.values[i], space.high.raw[i] - docking->width / 2))
            return false;
    return true;
}

// Its limits must not lead to the target, so it reaches well past that. But the object must not get
// lost behind a floor or a wall.
Box docking_room(const Docking *docking, float margin) {
    Box space = space_within_walls(docking);
    Box room = box_include(box_include(docking->scene->bounds, pose_position(&docking->start)),
                           pose_position(&docking->target));
    room = (Box){glms_vec3_maxv(glms_vec3_subs(room.low, margin), space.low),
                 glms_vec3_minv(glms_vec3_adds(room.high, margin), space.high)};
    return box_include(room, pose_position(&docking->start));
}
