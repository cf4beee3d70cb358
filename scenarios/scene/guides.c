#include "scenarios/scene/guides.h"

static const char ATTACHMENT[] = "guides";

Guides *scene_add_guides(Scene *scene) {
    scene_attach(scene, ATTACHMENT, g_new0(Guides, 1), g_free);
    return scene_guides(scene);
}

Guides *scene_guides(const Scene *scene) {
    return scene_attachment(scene, ATTACHMENT);
}

void guides_add(Guides *guides, GuideLine line) {
    g_assert(guides->count < MOST_GUIDE_LINES);
    guides->lines[guides->count++] = line;
}
