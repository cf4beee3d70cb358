#include "scenarios/scene/bend.h"

static const char ATTACHMENT[] = "bend";

void scene_advise_bend(Scene *scene, BendAdvice advice) {
    scene_attach(scene, ATTACHMENT, g_memdup2(&advice, sizeof advice), g_free);
}

BendAdvice scene_bend_advice(const Scene *scene) {
    const BendAdvice *advice = scene_attachment(scene, ATTACHMENT);
    return advice ? *advice : (BendAdvice){0};
}
