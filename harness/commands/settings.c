#include "base/command.h"
#include "base/io/path.h"
#include "harness/study/reference.h"
#include "harness/study/registries.h"

#include <stdio.h>

static bool run(int argc, char **argv, GError **error) {
    gboolean markdown = FALSE, schema = FALSE, studies = FALSE;
    const GOptionEntry options[] = {
        {"markdown", 0, 0, G_OPTION_ARG_NONE, &markdown,
         "Print the reference page, with protocol keys and strings"},
        {"schema", 0, 0, G_OPTION_ARG_NONE, &schema,
         "Print the JSON Schema of a protocol, for editors"},
        {"studies", 0, 0, G_OPTION_ARG_NONE, &studies, "List the bundled studies"},
        {0}};
    g_auto(GStrv) arguments = command_parse(argc, argv, options, 0, 1, error);
    if (!arguments)
        return false;
    g_autoptr(Arena) arena = arena_new();
    if (studies) {
        g_auto(GStrv) names = path_list_stems(arena_take(arena, bundled_studies_folder()), ".yaml");
        return puts(arena_take(arena, g_strjoinv("\n", names))) != EOF;
    }
    const Registries *registries = registries_new(arena);
    g_autofree char *text = schema     ? reference_schema(registries)
                            : markdown ? reference_page(registries)
                                       : reference_list(registries->settings, arguments[0]);
    fputs(text, stdout);
    return *text ||
           fail_input(error, NOWHERE, "no setting mentions \"%s\". Leave it out to list all.",
                      arguments[0]);
}

const Command settings_command = {"settings", "[WORD]",
                                  "Lists the settings, or those that mention WORD",
                                  "sightline settings transparency", run};
