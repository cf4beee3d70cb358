#include "tests/shaders/conditions.h"

#include "base/io/image.h"
#include "tests/shaders/rig.h"
#include "tests/support/support.h"

#include <string.h>

#define SMALL                                                                                      \
    "abstract.objects=60 walkthrough.objects=10 particles.count=300 volume.size=32 "               \
    "bake.cells=300 bake.samples=4 bake.resolution=4 shadows.resolution=64 "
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

// A new variant needs a line here. NAME=* stands for each of the setting's choices, and @ for the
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

static void write_files(void) {
    g_autoptr(Image) photo = image_new(16, 12);
    memset(photo->pixels, 200, 4 * 16 * 12);
    g_mkdir_with_parents(scratch_path("frames"), 0700);
    for (const char *const *name = CHOICES("photo.png", "frames/1.png", "frames/2.png"); *name;
         name++)
        g_assert_true(image_write_png(photo, scratch_path(*name), NULL));
    scratch_file("lens.yml", "camera_matrix: [20, 0, 8, 0, 20, 6, 0, 0, 1]\n"
                             "distortion_coefficients: [0, 0, 0, 0]\n");
    scratch_file("poses.csv", "frame,rx,ry,rz,tx,ty,tz\n0,0,0,0,0,0,300\n");
    scratch_file("textured.mtl", "newmtl photo\nmap_Kd photo.png\n");
    scratch_file("textured.obj", "mtllib textured.mtl\nusemtl photo\nv 0 0 0\nv 1 0 0\nv 0 1 1\n"
                                 "vt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3\n");
}

static void add_each(const char *prefix, const char *condition, GTestDataFunc test) {
    g_auto(GStrv) sides = g_strsplit(condition, "=*", 2);
    if (sides[1]) {
        g_autoptr(Settings) settings = rig_settings("");
        const char *space = strrchr(sides[0], ' ');
        g_autofree const char **choices = setting_choices(
            registry_find(settings_registry(settings), space ? space + 1 : sides[0]));
        for (const char **choice = choices; *choice; choice++) {
            g_autofree char *chosen = g_strconcat(sides[0], "=", *choice, sides[1], NULL);
            add_each(prefix, chosen, test);
        }
        return;
    }
    g_autoptr(GString) text = g_string_new(condition);
    g_string_replace(g_string_prepend(text, SMALL), "@", scratch_path(""), 0);
    g_autofree char *path = g_strdup_printf("%s/%.120s", prefix, condition);
    g_strdelimit(path + strlen(prefix) + 1, " /", ',');
    g_test_add_data_func(path, g_intern_string(text->str), test);
}

void conditions_add_tests(const char *prefix, GTestDataFunc test) {
    write_files();
    for (size_t i = 0; i < G_N_ELEMENTS(conditions); i++)
        add_each(prefix, conditions[i], test);
}
