#include "base/io/progress_bar.h"
#include "base/platform/signals.h"
#include "base/platform/system.h"
#include "harness/commands/options.h"
#include "harness/doctor/checkup.h"
#include "harness/doctor/exact.h"
#include "harness/doctor/references.h"
#include "harness/window/offscreen.h"

#include <SDL_version.h>

enum {
    MOST_NAMED = 12 // failures, so that the report can still be pasted
};

typedef struct {
    Checkup checkup;
    const char *only;
} Doctor;

static void check_exact(Checkup *checkup, const SpecimenSet *specimens) {
    static const struct {
        const char *subject, *success;
        bool (*check)(const SpecimenSet *specimens, GError **error);
    } checks[] = {{"geometry", "objects show where rays find them", exact_check_rays},
                  {"colour", "all 256 levels are kept, and blend rightly", exact_check_levels},
                  {"window", "it gets the picture that was drawn", exact_check_window}};
    for (size_t i = 0; i < G_N_ELEMENTS(checks); i++) {
        g_autoptr(GError) cause = NULL;
        bool passed = checks[i].check(specimens, &cause);
        checkup_note(checkup, passed ? GRADE_FINE : GRADE_FAILED, checks[i].subject, "%s",
                     passed ? checks[i].success : cause->message);
    }
}

static bool is_stopped(Window *window) {
    for (WindowEvent event; window && window_next_event(window, 0, &event);)
        if (event.kind == EVENT_CLOSE || event.kind == EVENT_TERMINATE)
            return true;
    return signals_stop_requested();
}

// `window` may be NULL.
static bool check_pictures(Doctor *doctor, Renderer *renderer, Window *window, GError **error) {
    checkup_note(&doctor->checkup, GRADE_FINE, "driver", "%s", renderer_device(renderer));
    g_autoptr(SpecimenSet) specimens = specimens_new(renderer, error);
    if (!specimens)
        return false;
    check_exact(&doctor->checkup, specimens);
    ProgressBar bar = {"Drawing every technique"};
    int tried = 0, failed = 0, count = (int)g_strv_length(specimens->conditions);
    for (int i = 0; i < count; i++) {
        const char *condition = specimens->conditions[i];
        g_autoptr(GError) cause = NULL;
        if (is_stopped(window))
            return fail_system(error, "stopped, with no verdict.");
        if (doctor->only && !strstr(condition, doctor->only))
            continue;
        if (!failed && system_is_terminal(stderr))
            progress_bar_show(&bar, (double)i / count);
        tried++;
        if (specimen_check(specimens, condition, &cause))
            continue;
        if (!failed)
            progress_bar_end(&bar);
        if (++failed <= MOST_NAMED)
            checkup_note(&doctor->checkup, GRADE_FAILED, "picture", "%.90s: %s", condition,
                         cause->message);
    }
    if (!failed)
        progress_bar_end(&bar);
    if (!tried)
        return fail_input(error, NOWHERE, "no condition has \"%s\". Try one like shading=phong.",
                          doctor->only);
    checkup_note(&doctor->checkup, failed ? GRADE_FAILED : GRADE_FINE, "pictures",
                 "%d of %d conditions compile and match their references", tried - failed, tried);
    return true;
}

static bool time_display(Window *window, void *data, G_GNUC_UNUSED GError **error) {
    Checkup *checkup = &((Doctor *)data)->checkup;
    Refresh refresh = window_measure_refresh(window);
    Size size = window_whole_size(window);
    checkup_note(checkup, GRADE_FINE, "display", "%dx%d", size.width, size.height);
    checkup_timing(checkup, refresh);
    return true;
}

// A window may get another graphics card than drawing off screen does.
static bool check_in_window(Window *window, void *data, GError **error) {
    window_measure_refresh(window); // so that it shows, and has pixels to read
    return check_pictures(data, window_renderer(window), window, error);
}

static bool check_offscreen(Doctor *doctor, GError **error) {
    signals_catch_stop();
    g_autoptr(Offscreen) offscreen = offscreen_open(error);
    return offscreen && check_pictures(doctor, offscreen_renderer(offscreen), NULL, error);
}

static bool check_on_display(Doctor *doctor, int display, GError **error) {
    WindowOptions full = {"Sightline doctor", .display = display}, small = full;
    small.size = (Size){320, 240};
    if (window_run(&full, time_display, doctor, error))
        return window_run(&small, check_in_window, doctor, error);
    g_prefix_error(error, "only `doctor --offscreen` can be tried, since ");
    return false;
}

static bool write_references(const char *path, GError **error) {
    g_autoptr(Offscreen) offscreen = offscreen_open(error);
    g_autoptr(SpecimenSet) specimens =
        offscreen ? specimens_new(offscreen_renderer(offscreen), error) : NULL;
    if (!specimens)
        return false;
    g_autoptr(GString) text = g_string_new("# Generated; see references.h.");
    for (char **condition = specimens->conditions; *condition; condition++) {
        g_autoptr(Image) picture = specimen_draw(specimens, *condition, error);
        if (!picture) {
            g_prefix_error(error, "%s: ", *condition);
            return false;
        }
        g_autofree char *line = reference_line(*condition, picture);
        g_string_append(text, line);
    }
    return g_file_set_contents(path, g_string_append_c(text, '\n')->str, -1, NULL) ||
           fail_input(error, IN_FILE(path), "cannot be written. Check its folder.");
}

static void print_system(void) {
    g_autofree char *system = g_get_os_info(G_OS_INFO_KEY_PRETTY_NAME);
    SDL_version sdl;
    SDL_GetVersion(&sdl);
    printf("Sightline %s on %s, SDL %d.%d.%d, %u processors, %d MiB\n\n", SIGHTLINE_VERSION,
           system ? system : "an unknown system", sdl.major, sdl.minor, sdl.patch,
           g_get_num_processors(), system_memory_mebibytes());
}

static bool give_verdict(const Checkup *checkup, bool timed, const char *only, GError **error) {
    bool failed = checkup->counts[GRADE_FAILED] > 0;
    printf("\nVerdict: %s%s%s\nFor a bug report, paste all of the text above.\n",
           failed ? "do NOT run a study on this machine."
           : only ? "the conditions that were tried are drawn correctly."
                  : "this machine draws stimuli correctly.",
           !failed && checkup->counts[GRADE_WARNING] ? " Read the warnings before a study." : "",
           timed ? "" : " Its display and timing were not tested.");
    fflush(stdout);
    return !failed || fail_system(error, "this machine would draw a stimulus wrongly. Mend what "
                                         "FAILED, update the graphics driver, or use another one.");
}

static bool run(int argc, char **argv, GError **error) {
    g_autofree char *display = NULL, *folder = NULL, *only = NULL, *references = NULL;
    gboolean offscreen = FALSE;
    const GOptionEntry options[] = {
        {"offscreen", 0, 0, G_OPTION_ARG_NONE, &offscreen,
         "Open no window, and so leave out the timing"},
        {"display", 0, 0, G_OPTION_ARG_FILENAME, &display, "The monitor to test (default: 1)", "N"},
        {"folder", 0, 0, G_OPTION_ARG_FILENAME, &folder,
         "Where the database will be (default: the working folder)", "DIR"},
        {"only", 0, 0, G_OPTION_ARG_FILENAME, &only, "Draw only the conditions that have this text",
         "TEXT"},
        {"write-references", 0, G_OPTION_FLAG_HIDDEN, G_OPTION_ARG_FILENAME, &references},
        {0}};
    g_auto(GStrv) arguments = command_parse(argc, argv, options, 0, 0, error);
    int monitor = 1;
    if (!arguments || !option_count("--display", display, 1, 99, &monitor, error))
        return false;
    if (references)
        return write_references(references, error);
    Doctor doctor = {.only = only};
    print_system();
    checkup_fonts(&doctor.checkup);
    checkup_disk(&doctor.checkup, folder ? folder : ".");
    g_autoptr(GError) cause = NULL;
    if (offscreen ? check_offscreen(&doctor, &cause)
                  : check_on_display(&doctor, monitor - 1, &cause))
        return give_verdict(&doctor.checkup, !offscreen, only, error);
    if (cause->code == ERROR_SYSTEM)
        printf("\nNo verdict: %s\nFor a bug report, paste all of the text above.\n",
               cause->message);
    fflush(stdout);
    g_propagate_error(error, g_steal_pointer(&cause));
    return false;
}

const Command doctor_command = {
    "doctor", "", "Tests whether this machine draws and times correctly", "sightline doctor", run};
