// The doctor on three real drivers, and on the stand-in for broken ones.
#include "tests/harness/desk.h"

#include <string.h>

// Both are words: variables of the environment, and the doctor's options.
static Outcome doctor(const char *variables, const char *options) {
    g_autofree char *line = g_strdup_printf(
        "env %s LIBGL_ALWAYS_SOFTWARE=1 GALLIVM_PERF=nopt ASAN_OPTIONS=verify_asan_link_order=0 "
        "'%s' doctor %s",
        variables, program_path("sightline"), options);
    g_auto(GStrv) words = NULL;
    g_assert_true(g_shell_parse_argv(line, NULL, &words, NULL));
    Outcome outcome = run_arguments((const char *const *)words);
    g_test_message("%s%s", outcome.out, outcome.err);
    return outcome;
}

#define FAULT(name) "LD_PRELOAD='" FAULTY_DRIVER "' DRIVER_FAULT=" name
// Zink's Vulkan driver is unloaded before the leak check could recognise its caches.
#define ZINK "MESA_LOADER_DRIVER_OVERRIDE=zink GALLIUM_DRIVER=zink LSAN_OPTIONS=detect_leaks=0"

typedef struct {
    const char *name, *variables, *options;
    int status;
    const char *said;
} DoctorCase;

static const DoctorCase cases[] = {
    {"llvmpipe", "-u DISPLAY", "--offscreen", 0, "this machine draws stimuli correctly"},
    {"softpipe", "GALLIUM_DRIVER=softpipe", "--offscreen --only shading=", 0, "driver    softpipe"},
    {"zink", ZINK, "--only camera=", 0, "driver    zink"},
    {"coarse", FAULT("coarse"), "--offscreen --only grid.views", 0, "are drawn correctly"},
    {"depth", FAULT("depth"), "--offscreen --only camera=pinhole", 1, "FAILED   geometry"},
    {"blend", FAULT("blend"), "--offscreen --only transparency.mode", 1, "FAILED   picture "},
    {"compile", FAULT("compile"), "--offscreen --only phong-shadows", 1, "cannot compile"},
    {"memory", FAULT("memory") " DRIVER_FAULT_FILE=.", "--offscreen --only textured", 1, "memory"},
    {"glx-times", FAULT("oml"), "--only textured", 0, "glx-oml-sync-control on x11: a frame shows"},
    {"no-times", "", "--only textured", 0, "swap-finish on x11"},
    {"hidden-window", "__EGL_VENDOR_LIBRARY_FILENAMES=none", "--offscreen --only textured", 0,
     "1 of 1"},
    {"no-driver", "__EGL_VENDOR_LIBRARY_FILENAMES=none DISPLAY=", "--offscreen", 1, "No verdict"},
    {"no-display", "-u DISPLAY -u WAYLAND_DISPLAY", "", 1, "SDL: x11 not available"},
    {"no-folder", "", "--offscreen --only textured --folder absent", 0, "cannot write into absent"},
    {"no-fonts", "FONTCONFIG_PATH=.", "--offscreen --only textured", 1, "FAILED   fonts"},
};

static void try_case(gconstpointer data) {
    const DoctorCase *test = data;
    g_auto(Outcome) outcome = doctor(test->variables, test->options);
    assert_contains(outcome.out, test->said);
    g_assert_cmpint(outcome.status, ==, test->status);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_setenv("SIGHTLINE_CACHE", scratch_path("cache"), TRUE);
    scratch_file("fonts.conf", "<fontconfig/>");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/doctor/", cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], try_case);
    }
    desk_open();
    int status = g_test_run();
    desk_close();
    return status;
}
