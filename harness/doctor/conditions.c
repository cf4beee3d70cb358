#include "harness/doctor/conditions.h"

#include "base/io/image.h"

#include <string.h>

// The toon shader's rim rests on derivatives, which each driver may take in its own way.
#define SMALL                                                                                      \
    "abstract.objects=60 walkthrough.objects=10 particles.count=300 volume.size=32 "               \
    "bake.cells=300 bake.samples=4 bake.resolution=4 shadows.resolution=64 toon.rim=0 "
#define REVEALING "occlusion=dynamic-transparency "
#define FOCUS "occlusion=focus-context "
#define BAKED_PARTICLES "scenario=particles shading=ambient-occlusion "
#define EVERY_NODE                                                                                 \
    "focus.graph='back = buffer context test=farthest; a = colour context low=grey;"               \
    "b = edges a from=colour,depth,normals,id; c = curvature back radius=5; d = depth c far=500;"  \
    "e = family focus is=focus; f = id context is=1-9; g = footprint f of=e where=behind;"         \
    "h = lens at=0.5,0.5 shape=square radius=9; show b colour=red; show d tone=blue place=behind;" \
    "show e saturation=0.5 brightness=0.2 opacity=0.5 outline=white; discard g;"                   \
    "compose first-n n=2 inside=h'"

// A new variant needs a line here, and a reference: see references.h.
// NAME=* stands for each of the setting's choices, and @ for the
// folder of the files below.
static const char *const conditions[] = {
    "scenario=panels panels.count=300",
    "camera=*",
    "stereo=*",
    "stereo=anaglyph display.gamma=2 grid.views=2",
    "scenario=volume shading=phong-shadows",
    "scenario=volume shading=ambient-occlusion camera=curved",
    "camera=orthographic scenario=particles",
    "camera=orthographic scenario=volume",
    "camera=curved bend.fan=0.5 bend.tint=true bend.viewpoints=3",
    "shading=*",
    "shading=phong-shadows scenario=vehicle",
    "shading=* scenario=molecule molecule.base_pairs=4 molecule.detail=6 molecule.motion=both "
    "bake.moving=leave-out",
    "camera=curved bend.constructor=tracking scenario=molecule molecule.base_pairs=4 "
    "molecule.detail=6",
    "camera=curved bend.constructor=path scenario=canyon canyon.triangles=10000 bend.tolerance=20",
    "occlusion=* grid.views=4 grid.own_view=true",
    REVEALING "transparency.layers=2 transparency.mode=*",
    REVEALING "scenario=walkthrough",
    REVEALING "scenario=walkthrough camera=curved bend.angle=80",
    REVEALING "transparency.mask=* sorting=centre",
    REVEALING "transparency.granularity=* transparency.blending=paper scenario=walkthrough",
    FOCUS "focus.preset=*",
    FOCUS "camera=curved shading=phong-shadows",
    FOCUS EVERY_NODE,
    FOCUS "video.file=@/photo.png video.calibration=@/lens.yml video.poses=@/poses.csv "
          "focus.edges=video",
    FOCUS "video.file=@/frames video.rate=1",
    "scenario=model model.file=@/textured.obj",
    "scenario=particles camera=*",
    "scenario=particles shading=*",
    "scenario=particles particles.frames=3 particles.rate=1",
    BAKED_PARTICLES "bake.compression=*",
    BAKED_PARTICLES "bake.compression=pca bake.bases=12 camera=curved",
    "scenario=volume camera=*",
    "antialiasing=* occlusion=*",
    "effects=*",
    REVEALING "effects=outlines,fog,depth-halos shading=toon",
    "scenario=particles effects=outlines camera=* shading=gooch",
    "scenario=volume effects=outlines camera=*",
    "scenario=particles grid.views=2 grid.own_view=true",
};

static void add_each(const SettingsRegistry *registry, const char *condition, GStrvBuilder *list) {
    g_auto(GStrv) sides = g_strsplit(condition, "=*", 2);
    if (!sides[1]) {
        g_strv_builder_add(list, condition);
        return;
    }
    const char *space = strrchr(sides[0], ' ');
    g_autofree const char **choices =
        setting_choices(registry_find(registry, space ? space + 1 : sides[0]));
    for (const char **choice = choices; *choice; choice++) {
        g_autofree char *chosen = g_strconcat(sides[0], "=", *choice, sides[1], NULL);
        add_each(registry, chosen, list);
    }
}

char **conditions_list(const SettingsRegistry *registry) {
    g_autoptr(GStrvBuilder) list = g_strv_builder_new();
    for (size_t i = 0; i < G_N_ELEMENTS(conditions); i++)
        add_each(registry, conditions[i], list);
    return g_strv_builder_end(list);
}

bool conditions_write_files(const char *folder, GError **error) {
    static const char *const texts[][2] = {
        {"lens.yml", "camera_matrix: [20, 0, 8, 0, 20, 6, 0, 0, 1]\n"
                     "distortion_coefficients: [0, 0, 0, 0]\n"},
        {"poses.csv", "frame,rx,ry,rz,tx,ty,tz\n0,0,0,0,0,0,300\n"},
        {"textured.mtl", "newmtl photo\nmap_Kd photo.png\n"},
        {"textured.obj", "mtllib textured.mtl\nusemtl photo\nv 0 0 0\nv 1 0 0\nv 0 1 1\n"
                         "vt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3\n"}};
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Image) photo = image_new(16, 12);
    for (int i = 0; i < 16 * 12; i++)
        memcpy(&photo->pixels[(size_t)i * 4],
               (uint8_t[]){(uint8_t)(i % 16 * 16), (uint8_t)(i / 16 * 20), 200, 255}, 4);
    g_mkdir_with_parents(arena_format(arena, "%s/frames", folder), 0700);
    for (const char *const *name = CHOICES("photo.png", "frames/1.png", "frames/2.png"); *name;
         name++)
        if (!image_write_png(photo, arena_format(arena, "%s/%s", folder, *name), error))
            return false;
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        if (!g_file_set_contents_full(arena_format(arena, "%s/%s", folder, texts[i][0]),
                                      texts[i][1], -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL))
            return fail_system(error, "cannot write into %s. Make room there.", folder);
    return true;
}

char *condition_assignments(const char *condition, const char *folder) {
    g_autofree char *quoted = g_shell_quote(folder);
    GString *text = g_string_new(SMALL);
    g_string_replace(g_string_append(text, condition), "@", quoted, 0);
    return g_string_free(text, FALSE);
}
