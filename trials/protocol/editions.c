#include "trials/protocol/editions.h"

#include "base/text.h"

// An edition may change the order of trials and the look, but never a generated scene or a bake.
// Once released, its table stays as it is. A row reads like this:
//   {"shuffle", DEFAULT_OF_KEY, "false", "keeps a trial list in order"},
static const EditionDefault edition_2[] = {
    {"rotate_places", DEFAULT_OF_KEY, "true", "rotates scenes and rows through a block's places"},
    {"shuffle_within", DEFAULT_OF_KEY, "block", "shuffles whole blocks"},
    {"trial.answers", DEFAULT_OF_SETTING, "balanced", "balances the right answers"},
    {"trial.approximation", DEFAULT_OF_SETTING, "replace",
     "replaces scenes that miss a value such as depth.difference"},
    {"antialiasing", DEFAULT_OF_SETTING, "fast", "smooths edges"},
    {"pages", DEFAULT_OF_SETTING, "auto", "makes pages as bright as the scenes"},
    {"view.framing", DEFAULT_OF_SETTING, "tight", "fills the frame with an orbited scene"},
    {0},
};

const Editions editions = {{[2] = edition_2}};

static const Setting edition_setting[] = {
    EDITION_ROW("Whose defaults apply. A protocol says so with its key, not among its settings. "
                "Without a protocol, view and bake use the newest."),
    {0},
};

void editions_declare(const Editions *tables, DefaultKind kind, SettingsRegistry *registry) {
    if (kind == DEFAULT_OF_SETTING)
        registry_add(registry, "Edition", edition_setting);
    for (int edition = 1; edition <= NEWEST_EDITION; edition++)
        for (const EditionDefault *row = tables->defaults[edition]; row && row->name; row++)
            if (row->kind == kind)
                registry_set_default(registry, edition, row->name, row->value);
}

Settings *settings_of_newest_edition(const SettingsRegistry *registry) {
    Settings *settings = settings_new(registry);
    settings_put(settings, EDITION_SETTING, number_text(NEWEST_EDITION).text);
    return settings;
}

char *editions_note(const Editions *tables, const Settings *settings) {
    int own = settings_integer(settings, EDITION_SETTING);
    g_autoptr(GString) list = g_string_new(NULL);
    for (int edition = own + 1; edition <= NEWEST_EDITION; edition++)
        for (const EditionDefault *row = tables->defaults[edition]; row && row->name; row++)
            if (row->correction)
                g_string_append_printf(list, "%s%s (%s: %s)", list->len ? "; " : "",
                                       row->correction, row->name, row->value);
    if (!list->len)
        return NULL;
    return g_strdup_printf("this protocol has edition %d. Edition %d %s. If nobody has taken part "
                           "yet, write `edition: %d`.",
                           own, NEWEST_EDITION, list->str, NEWEST_EDITION);
}
