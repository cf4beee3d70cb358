#include "harness/commands/options.h"
#include "harness/view/browser.h"
#include "harness/view/stills.h"

typedef struct {
    const char *study, *rows; // or NULL
    char **levels, **assignments;
} ViewRequest;

static bool load(Arena *arena, const void *data, Previews *previews, GError **error) {
    const ViewRequest *request = data;
    Study *study = request->study ? arena_keep(arena, study_open(request->study, error),
                                               (GDestroyNotify)study_close)
                                  : NULL;
    return (study || !request->study) && previews_list(arena, study, request->levels, request->rows,
                                                       request->assignments, previews, error);
}

static bool run(int argc, char **argv, GError **error) {
    g_auto(GStrv) assignments = NULL;
    g_auto(GStrv) levels = NULL;
    g_autofree char *size = NULL, *picture = NULL, *objects = NULL, *sheet = NULL, *rows = NULL;
    gboolean whole_screen = FALSE, transparent = FALSE;
    double time = 0, scale = 1;
    const GOptionEntry options[] = {
        {"set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &assignments,
         "Override a setting; `sightline settings` lists them", "KEY=VALUE"},
        {"condition", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &levels, "Only conditions with this level",
         "FACTOR=LEVEL"},
        {"row", 0, 0, G_OPTION_ARG_FILENAME, &rows, "These rows of the trial list: 3, 1-6,9 or all",
         "N"},
        {"size", 0, 0, G_OPTION_ARG_FILENAME, &size,
         "Of the window or of each picture (default: 1280x800, on a sheet 640x480)", "WxH"},
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &picture,
         "Write the first frame instead of opening a window: .png, .tif, .jpg or .bmp", "FILE"},
        {"scale", 0, 0, G_OPTION_ARG_DOUBLE, &scale,
         "Multiply the picture's size, and every width that is given in pixels", "FACTOR"},
        {"transparent", 0, 0, G_OPTION_ARG_NONE, &transparent,
         "Leave the picture's background transparent"},
        {"objects", 0, 0, G_OPTION_ARG_FILENAME, &objects,
         "Write how many pixels each object shows in", "CSV"},
        {"sheet", 0, 0, G_OPTION_ARG_FILENAME, &sheet,
         "Write a contact sheet of every condition, and with --row of each row", "FILE"},
        {"screen", 0, 0, G_OPTION_ARG_NONE, &whole_screen,
         "Include the prompt, as the participant sees it"},
        {"time", 0, 0, G_OPTION_ARG_DOUBLE, &time,
         "The moment of a moving scene to write (default: 0)", "SECONDS"},
        {0}};
    g_auto(GStrv) arguments = command_parse(argc, argv, options, 0, 1, error);
    Stills stills = {sheet ? (Size){640, 480} : (Size){1280, 800},
                     whole_screen,
                     time,
                     picture,
                     objects,
                     sheet,
                     scale,
                     transparent};
    if (!arguments || !option_size(size, &stills.size, error))
        return false;
    if (!(time >= 0 && time <= 1e6))
        return fail_input(error, NOWHERE, "--time must be from 0 to 1000000 seconds.");
    g_autoptr(Arena) arena = arena_new();
    Browsing browsing = {load, &(ViewRequest){arguments[0], rows, levels, assignments}};
    if (!load(arena, browsing.request, &browsing.previews, error))
        return false;
    if (picture || objects || sheet)
        return stills_write(&stills, &browsing.previews, error);
    if (scale != 1 || transparent)
        return fail_input(error, NOWHERE, "--scale and --transparent are for files. Add --out.");
    return window_run(&(WindowOptions){"Sightline preview", stills.size, .resizable = true},
                      browser_run, &browsing, error);
}

const Command view_command = {"view", "[STUDY]",
                              "Previews conditions in a window, or writes pictures",
                              "sightline view --set scenario=walkthrough --set "
                              "occlusion=dynamic-transparency --out x-ray.png",
                              run};
