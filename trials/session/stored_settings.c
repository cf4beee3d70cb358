#include "trials/session/stored_settings.h"

#include <string.h>

char *stored_settings_text(const Settings *settings, const char *folder) {
    g_autofree char *given = settings_to_lines(settings);
    g_autofree char *changes = settings_changes(settings, NULL, folder);
    g_auto(GStrv) lines = g_strsplit(given, "\n", -1), relative = g_strsplit(changes, "\n", -1);
    for (char **line = lines; *line; line++)
        for (char **other = relative; strchr(*line, '/') && *other; other++)
            if (strncmp(*line, *other, strcspn(*line, "=") + 1) == 0) {
                g_free(*line);
                *line = g_strdup(*other);
            }
    return g_strjoinv("\n", lines);
}

bool stored_settings_read(Settings *settings, const char *lines, const char *protocol_path,
                          GError **error) {
    g_auto(GStrv) each = g_strsplit(lines, "\n", -1);
    for (char **line = each; *line; line++) {
        g_autofree char *assignment = g_strcompress(*line);
        g_auto(GStrv) parts = g_strsplit(assignment, "=", 2);
        if (parts[0] && !settings_set(settings, parts[0], parts[1] ? parts[1] : "",
                                      IN_FILE(protocol_path), error))
            return false;
    }
    return true;
}
