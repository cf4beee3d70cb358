// The release's scenes, baked files and stored trials still give its pictures.
#include "tests/release/fixtures.h"

#include <string.h>

// `folder`.txt has a line for each picture: its name, then its settings.
static void assert_view(const char *folder, const char *name, const char *more) {
    g_autofree char *list = read_file(scratch_path(text_of("%s.txt", folder)));
    const char *line = strstr(text_of("\n%s", list), text_of("\n%s ", name));
    g_assert_nonnull(line);
    line += strlen(name) + 2;
    g_auto(GStrv) settings =
        g_strsplit(text_of("%.*s%s", (int)strcspn(line, "\n"), line, more), " ", -1);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, "sightline", "view", "--size=160x120", "--out=now.png",
                            "--set=edition=1", NULL);
    for (char **setting = settings; *setting; setting++)
        g_strv_builder_add_many(builder, "--set", *setting, NULL);
    g_auto(GStrv) arguments = g_strv_builder_end(builder);
    g_free(output_of_arguments((const char *const *)arguments));
    assert_same_picture(text_of("%s/%s.png", folder, name), "now.png");
}

static void test_picture(gconstpointer name) {
    assert_view("pictures", name, "");
}

static void test_bake(gconstpointer name) {
    assert_view("bakes", name, text_of(" bake.file=bakes/%s.bake", (const char *)name));
}

// The release's normals for an STL file, and so its key, differ from today's.
static void test_bake_of_model(void) {
    const char *bake = text_of("bake.file=%s", source_path("tests/release/barrel.bake"));
    for (int fresh = 0; fresh < 2; fresh++)
        must_run("sightline", "view", "--size=160x120", "--set=scenario=model", "--set",
                 text_of("model.file=%s", source_path("tests/release/barrel.stl")),
                 "--set=shading=ambient-occlusion", "--set=bake.samples=16",
                 "--set=bake.cells=1000", "--set", fresh ? "bake.file=" : bake, "--out",
                 fresh ? "fresh.png" : "now.png");
    assert_same_picture("fresh.png", "now.png");
}

// The name is "study,participant,trial,seconds".
static void test_replay(gconstpointer name) {
    g_auto(GStrv) parts = g_strsplit(name, ",", -1);
    must_run("sightline", "replay", text_of("finished/%s.db", parts[0]), "--participant", parts[1],
             "--trial", parts[2], "--at", parts[3], "--out", "now.png");
    assert_same_screen(text_of("replays/%s,.png", (const char *)name), "now.png");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    unpack_fixtures();
    add_test_per_file("/picture", "pictures", ".png", test_picture);
    add_test_per_file("/bake", "bakes", ".bake", test_bake);
    add_test_per_file("/replay", "replays", ",.png", test_replay);
    g_test_add_func("/bake-of-model", test_bake_of_model);
    return g_test_run();
}
