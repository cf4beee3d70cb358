// Has Mesa write out every shader that the conditions compile, for scripts/check_glsl.py.
#include "scenarios/scene/guides.h"
#include "shaders/gl/overlay.h"
#include "shaders/renderer.h"
#include "tests/shaders/conditions.h"
#include "tests/shaders/rig.h"
#include "tests/support/support.h"

#include <string.h>

static Outcome check(const char *dump, const char *sources) {
    return run_program("python3", source_path("scripts/check_glsl.py"), scratch_path(dump),
                       sources);
}

static void compile(gconstpointer assignments) {
    g_autoptr(Scene) scene = rig_scene(assignments);
    scene_add_guides(scene);
    g_autoptr(Compositor) compositor = rig_compositor(scene, assignments);
    Frame frame = {16, 12, scene->start};
    compositor_render(compositor, &frame);
    g_free(rig_visibility(compositor, scene, &frame));
}

static void all_are_portable(void) {
    rig_renderer()->software = false; // for the shaders that only a graphics card needs
    compile("abstract.objects=60 antialiasing=fast");
    g_autoptr(Overlay) overlay = overlay_new(NULL);
    g_auto(Outcome) outcome = check("dump", source_path("shaders"));
    g_test_message("%s%s", outcome.out, outcome.err);
    g_assert_cmpint(outcome.status, ==, 0);
}

static void faults_are_caught(void) {
    static const struct {
        const char *line, *fault;
    } lines[] = {
        {"uniform float x; uniform int n; uniform sampler2D s; out float y; void main() {"},
        {"y = clamp(x, 0, 1);", "integer"},
        {"y = clamp(x, 0.0, 1.0) + max(n, 1) + min(x, float(n)) + max(2 * x, 1e3);"},
        {"y = max(x, n);", "integer"},
        {"const int K = 2; const float R = sqrt(2.0); // min(x, 1)"},
        {"y = min(x, K - 1);", "integer"},
        {"y = pow(2, 3.0);", "integer"},
        {"y = textureLod(s, vec2(0), 0).r;", "integer"},
        {"y = texelFetch(s, ivec2(0), 0).r; // \u00e9", "not ASCII"},
        {"#ifdef NEVER"},
        {"y = abs(x);", "never compiled"},
        {"#endif"},
        {"}"},
    };
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++)
        g_string_append_printf(text, "%s\n", lines[i].line);
    scratch_file("sources/a.frag", text->str);
    scratch_file("sources/unused.glsl", "float unused;\n");
    scratch_file("faulty/FS_1.glsl", g_string_prepend(text, "#version 330 core\n")->str);
    g_auto(Outcome) outcome = check("faulty", "sources");
    g_assert_cmpint(outcome.status, ==, 1);
    assert_contains(outcome.out, "unused.glsl: never compiled");
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
        g_autofree char *pattern =
            g_strdup_printf("a.frag:%zu: .*%s", i + 1, lines[i].fault ? lines[i].fault : "");
        if (g_regex_match_simple(pattern, outcome.out, 0, 0) != (lines[i].fault != NULL))
            g_error("misjudged: %s\n%s", lines[i].line, outcome.out);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_mkdir_with_parents(scratch_path("dump"), 0700);
    g_setenv("MESA_SHADER_DUMP_PATH", scratch_path("dump"), TRUE);
    g_setenv("MESA_SHADER_CACHE_DISABLE", "true", TRUE);
    g_setenv("GALLIVM_PERF", "nopt", TRUE); // the machine code hardly runs
    g_setenv("LIBGL_ALWAYS_SOFTWARE", "true", TRUE);
    g_test_add_func("/portability/checker/faults", faults_are_caught);
    conditions_add_tests("/portability/compile", compile);
    g_test_add_func("/portability/check/all", all_are_portable);
    return rig_run();
}
