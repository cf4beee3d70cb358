// An archive works where its study never was, and gives away nothing that was not asked for.
#include "tests/support/support.h"

#include <string.h>

static void make_study(void) {
    scratch_file("lab/shared/far.csv", "x,y,z,radius\n0,0,0,1\n2,0,0,0.5\n");
    scratch_file("lab/study/near.csv", "x,y,z,radius\n0,0,0,1\n0,2,0,0.5\n");
    scratch_file("lab/study/consent.md", "May we?");
    g_autofree char *list =
        g_strdup_printf("shapes.file\n../near.csv\n../../shared/far.csv\n%s\n",
                        scratch_file("lab/absolute/third.csv", "x,y,z,radius\n0,0,0,2\n"));
    scratch_file("lab/study/lists/rows.csv", list);
    scratch_file("lab/study/own.yaml", "edition: 2\nparticipants: 2\nconsent: {file: consent.md}\n"
                                       "tasks: {describe: {prompt: What is it?, response: text}}\n"
                                       "trial_list: lists/rows.csv\nsettings: {scenario: shapes}\n"
                                       "after: [{questionnaire: demographics}]\n");
    must_run("sightline", "pilot", "lab/study/own.yaml", "--participants=1", "--size=64x48", "--db",
             "lab/own.db");
    must_run("sqlite3", "lab/own.db",
             "UPDATE trials SET answer = 'a secret'; CREATE TABLE names AS SELECT 'a secret'");
}

static bool holds(const char *name, const char *text) {
    g_auto(Outcome) grep = run_program("grep", "-rqF", text, name);
    return grep.status == 0;
}

static void unpack(const char *archive, const char *folder) {
    must_run("mkdir", folder);
    must_run("cmake", "-E", "chdir", folder, "cmake", "-E", "tar", "xf", scratch_path(archive));
}

static void replay(const char *database, const char *out) {
    must_run("sightline", "replay", database, "--participant=sim001", "--trial=2", "--out", out);
}

static void test_elsewhere(void) {
    make_study();
    must_run("sightline", "archive", "lab/study/own.yaml", "--db=lab/own.db", "--out=plain.zip");
    must_run("sightline", "archive", "lab/study/own.yaml", "--db=lab/own.db", "--out=full.zip",
             "--consent", "--free-text");
    must_run("sightline", "merge", "lab/own.db", "--out=merged.db");
    replay("merged.db", "before.png");
    must_run("mv", "lab", "moved");
    unpack("plain.zip", "plain");
    unpack("full.zip", "full");
    g_assert_false(holds("plain", "a secret") || holds("plain/results.db", "May we?"));
    g_assert_true(holds("full/results.db", "a secret") && holds("full/results.db", "May we?"));
    g_assert_false(holds("full", scratch_path("lab")));

    replay("plain/results.db", "after.png");
    must_run("cmp", "before.png", "after.png");
    must_run("sightline", "pilot", "plain", "--size=64x48", "--db=plain/results.db");
    must_run("sightline-analyze", "export", "plain/results.db", "--out=export", "--psych-ds");
    g_assert_false(holds("export", scratch_path("plain")));
    g_assert_true(holds("export/trials.csv", "shapes.file=external/shared/far.csv"));
}

static void test_moved(void) {
    scratch_file("one/a.csv", "x,y,z,radius\n0,0,0,1\n");
    scratch_file("one/study.yaml",
                 "tasks: {size: {prompt: How large?, response: number}}\n"
                 "repetitions: 2\nsettings: {scenario: shapes, shapes.file: a.csv}\n");
    must_run("sightline", "pilot", "one", "--size=64x48", "--db=one/results.db");
    g_assert_false(holds("one/results.db", scratch_path("one")));
    must_run("mv", "one", "two");
    replay("two/results.db", "moved.png");
    // As format 1 had it.
    must_run("sqlite3", "two/results.db",
             "UPDATE sessions SET display_gamma = NULL; UPDATE trials SET protocol_path = NULL, "
             "settings = replace(settings, '=a.csv', '=/gone/one/a.csv')");
    replay("two/results.db", "old.png");
    must_run("cmp", "moved.png", "old.png");
    must_run("sightline-analyze", "export", "two/results.db", "--out=old", "--psych-ds");
    g_assert_false(holds("old", "/gone"));
}

// Files that other files name, that no scene is made of, and that nothing reads.
static void make_study_of_every_kind(void) {
    scratch_file("all/study/a.obj", "mtllib a.mtl\nusemtl w\nv 0 0 0\nv 1 0 0\nv 0 1 1\n"
                                    "vt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3\n");
    scratch_file("all/study/a.mtl", "newmtl w\nmap_Kd ../texture.png\n");
    scratch_file("all/study/rows.csv", "model\na\n");
    scratch_file("all/study/points.csv", "x,y,z\n0,0,0\n1,0,0\n");
    scratch_file("all/study/unused.csv", "x,y,z\n0,0,0\n");
    scratch_file("all/study/light/notes.txt", "a secret");
    scratch_file("all/ink.glsl", "uniform sampler2D paper; // A picture\nvec3 shade(Surface s) "
                                 "{ return s.albedo * texture(paper, s.pixel / 40.0).rgb; }\n");
    scratch_file("all/nl.yaml", "button.start: Begin\n");
    scratch_file("all/closing.yaml", "items: items.csv\n");
    scratch_file("all/items.csv", "name,prompt\neasy,Was it easy?\n");
    for (const char *const *name = (const char *const[]){"texture", "paper", "page", "mask", NULL};
         *name; name++) {
        g_autofree char *path = g_strdup_printf("all/%s.png", *name);
        must_run("cp", source_path("studies/templates/pictures/renders/red-dim-ours.png"), path);
    }
    must_run("sightline", "bake", "--set=scenario=particles", "--set=bake.samples=1",
             "--set=particles.file=all/study/points.csv", "--out=all/study/light/0.bake");
    scratch_file(
        "all/study/study.yaml",
        "edition: 2\nparticipants: 1\nlanguage: ../nl.yaml\nconsent: '![](../page.png)'\n"
        "after: [{questionnaire: closing, use: ../closing.yaml}]\n"
        "settings: {shapes.file: unused.csv}\ntasks:\n"
        "  model: {prompt: A?, response: number, trial_list: rows.csv, variables: [model],\n"
        "    settings: {scenario: model, model.file: '{model}.obj', shading: ../ink.glsl,\n"
        "      ink.paper: ../paper.png}}\n"
        "  baked: {prompt: B?, response: number, settings: {scenario: particles, bake.samples: 1,\n"
        "    particles.file: points.csv, shading: diffuse-interreflection, bake.file: light}}\n"
        "  masked: {prompt: C?, response: gauge,\n"
        "    settings: {scenario: image, image.file: ../texture.png, gauge.mask: ../mask.png}}\n");
}

static void test_every_kind_of_file(void) {
    make_study_of_every_kind();
    must_run("sightline", "pilot", "all/study", "--size=32x32", "--db=all/results.db");
    g_assert_false(holds("all/results.db", scratch_path("all")));
    g_assert_cmpstr(query(scratch_path("all/results.db"), "SELECT count(*) FROM files"), ==, "14");
    must_run("sightline", "archive", "all/study", "--db=all/results.db", "--out=all.zip");
    must_run("rm", "-r", "all");
    unpack("all.zip", "copy");
    g_assert_false(holds("copy", "a secret"));
    replay("copy/results.db", "baked.png");
    must_run("sightline", "pilot", "copy/study", "--participants=2", "--size=32x32",
             "--db=copy/results.db");
    must_run("sightline-analyze", "report", "copy/results.db", "--out=copy.html");
    g_assert_false(holds("copy.html", scratch_path("copy")));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/archive/elsewhere", test_elsewhere);
    g_test_add_func("/archive/every-kind-of-file", test_every_kind_of_file);
    g_test_add_func("/archive/moved", test_moved);
    return g_test_run();
}
