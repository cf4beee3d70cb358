#include "base/command.h"
#include "harness/study/reference.h"
#include "harness/study/registries.h"
#include "harness/study/study.h"
#include "shaders/own/library.h"
#include "trials/protocol/language.h"

#include <stdio.h>

// Adds the settings of a study's own shaders, or of one shader, if the first argument names either.
// Sets `word` to the argument that is left.
static bool declare_own(Arena *arena, const Registries *registries, char **arguments,
                        const char **word, GError **error) {
    const char *path = arguments[0] ? own_study_path(arena, arguments[0]) : NULL;
    *word = arguments[path != NULL];
    if (path && g_str_has_suffix(path, OWN_ENDING))
        return own_files.declare((SettingsRegistry *)registries->settings,
                                 arena_take(arena, g_canonicalize_filename(path, NULL)), error);
    if (path)
        return own_shaders_declare(registries->settings, path, error);
    if (!*word)
        return true;
    // A bundled study has no shaders of its own, and as a word its name may find settings.
    g_autofree char *found = reference_list(registries->settings, *word);
    bool as_study = arguments[1] || g_str_has_suffix(*word, ".yaml");
    if (*found && !as_study)
        return true;
    g_autoptr(Study) study = study_open(*word, as_study ? error : NULL);
    *word = study ? arguments[1] : *word;
    return study || !as_study;
}

static char *list_with_strings(const Registries *registries, const char *word) {
    g_autofree char *settings = reference_list(registries->settings, word);
    g_autofree char *strings = word ? reference_strings(registries->strings, word) : g_strdup("");
    return g_strconcat(settings, *settings && *strings ? "\n" : "",
                       *strings ? "Strings, which a protocol replaces under `strings`:\n" : "",
                       strings, NULL);
}

static bool run(int argc, char **argv, GError **error) {
    gboolean markdown = FALSE, schema = FALSE, studies = FALSE, strings = FALSE;
    const GOptionEntry options[] = {
        {"markdown", 0, 0, G_OPTION_ARG_NONE, &markdown,
         "Print the reference page, with protocol keys and strings"},
        {"schema", 0, 0, G_OPTION_ARG_NONE, &schema,
         "Print the JSON Schema of a protocol, for editors"},
        {"studies", 0, 0, G_OPTION_ARG_NONE, &studies, "List the bundled studies"},
        {"strings", 0, 0, G_OPTION_ARG_NONE, &strings,
         "Print the participant's strings, as a template for another language"},
        {0}};
    g_auto(GStrv) arguments = command_parse(argc, argv, options, 0, 2, error);
    if (!arguments)
        return false;
    g_autoptr(Arena) arena = arena_new();
    if (studies) {
        g_auto(GStrv) names = bundled_study_names();
        return puts(arena_take(arena, g_strjoinv("\n", names))) != EOF;
    }
    const Registries *registries = registries_new(arena);
    const char *word = NULL;
    if (!declare_own(arena, registries, arguments, &word, error))
        return false;
    g_autofree char *text = schema     ? reference_schema(registries)
                            : markdown ? reference_page(registries)
                            : strings  ? language_template(registries)
                                       : list_with_strings(registries, word);
    fputs(text, stdout);
    return *text ||
           fail_input(error, NOWHERE,
                      "no setting mentions \"%s\", nor any string. Leave it out to list all.",
                      word);
}

const Command settings_command = {
    "settings", "[STUDY] [WORD]",
    "Lists the settings, a study's own too, or those and the strings that mention WORD",
    "sightline settings transparency", run};
