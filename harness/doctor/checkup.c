#include "harness/doctor/checkup.h"

#include "base/platform/file.h"
#include "harness/screens/check.h"
#include "harness/study/registries.h"

#include <errno.h>
#include <gio/gio.h>
#include <math.h>

void checkup_note(Checkup *checkup, CheckupGrade grade, const char *subject, const char *format,
                  ...) {
    static const char *const words[] = {"ok", "warning", "FAILED"};
    va_list values;
    va_start(values, format);
    g_autofree char *text = g_strdup_vprintf(format, values);
    va_end(values);
    checkup->counts[grade]++;
    printf("%-8s %-9s %s\n", words[grade], subject, text);
    fflush(stdout);
}

void checkup_fonts(Checkup *checkup) {
    // Without the first, no page can be read.
    static const char *const scripts[][2] = {{"Latin", "Az09\u00e9\u00df\u00f1\u2190\u00d7"},
                                             {"Greek", "\u03b1"},
                                             {"Cyrillic", "\u0436"},
                                             {"Arabic", "\u0628"},
                                             {"Chinese", "\u8bf7"}};
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Settings) strings = settings_new(registries_new(arena)->strings);
    g_autoptr(GString) found = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(scripts); i++) {
        g_autoptr(GError) cause = NULL;
        if (form_check_text(strings, scripts[i][1], NOWHERE, &cause))
            g_string_append_printf(found, "%s%s", found->len ? ", " : "", scripts[i][0]);
        else
            checkup_note(checkup, i ? GRADE_WARNING : GRADE_FAILED, "fonts", "for %s, %s",
                         scripts[i][0], cause->message);
    }
    if (found->len)
        checkup_note(checkup, GRADE_FINE, "fonts", "%s", found->str);
    g_auto(GStrv) families = settings_list(strings, "font");
    settings_put(strings, "font", families[0] ? families[0] : "sans-serif");
    if (!form_check_text(strings, NULL, NOWHERE, NULL))
        checkup_note(checkup, GRADE_WARNING, "fonts",
                     "%s is not installed, so pages will look different here.", families[0]);
}

// Seconds to put an answer's worth of bytes on the disk, or NaN with errno set.
static double time_write(const char *folder) {
    static const char bytes[1 << 16];
    g_autofree char *path = g_build_filename(folder, ".sightline-doctor-XXXXXX", NULL);
    FILE *file = file_create_unique(path);
    if (!file)
        return NAN;
    double began = window_clock();
    bool written = fwrite(bytes, sizeof bytes, 1, file) == 1 && file_sync(file);
    double seconds = window_clock() - began;
    int cause = errno;
    fclose(file);
    file_remove(path);
    errno = cause;
    return written ? seconds : NAN;
}

void checkup_disk(Checkup *checkup, const char *folder) {
    double seconds = time_write(folder);
    if (isnan(seconds)) {
        checkup_note(checkup, GRADE_WARNING, "disk",
                     "cannot write into %s: %s. Keep the database elsewhere.", folder,
                     g_strerror(errno));
        return;
    }
    // The desktop's own file service would start threads and talk to the session bus.
    g_autoptr(GFile) file = g_vfs_get_file_for_path(g_vfs_get_local(), folder);
    g_autoptr(GFileInfo) info = g_file_query_filesystem_info(file, "filesystem::*", NULL, NULL);
    double room = info ? (double)g_file_info_get_attribute_uint64(info, "filesystem::free") : NAN;
    const char *type = info ? g_file_info_get_attribute_string(info, "filesystem::type") : NULL;
    const char *concern = info && g_file_info_get_attribute_boolean(info, "filesystem::remote")
                              ? " A network folder can damage a database. Use a local one."
                          : g_strcmp0(type, "tmpfs") == 0
                              ? " It is lost at a restart. Use a folder on a disk."
                          : room < 1e9    ? " Make room."
                          : seconds > 0.5 ? " That will delay each trial. Use a faster disk."
                                          : "";
    checkup_note(checkup, *concern ? GRADE_WARNING : GRADE_FINE, "disk",
                 "%.1f GB free on %s; storing an answer takes %.0f ms.%s", room / 1e9,
                 type ? type : "this disk", 1000 * seconds, concern);
}

void checkup_timing(Checkup *checkup, Refresh refresh) {
    bool uneven = refresh.spread * refresh.measured_hz > 0.25;
    g_autofree char *stated =
        isnan(refresh.stated_hz) ? g_strdup("none") : g_strdup_printf("%.0f", refresh.stated_hz);
    checkup_note(checkup, refresh.vsync && !uneven ? GRADE_FINE : GRADE_WARNING, "refresh",
                 "%.1f Hz measured, %s stated; intervals vary by %.1f ms.%s", refresh.measured_hz,
                 stated, 1000 * refresh.spread,
                 !refresh.vsync ? " Frames do not keep step with the display. Turn vsync on."
                 : uneven       ? " Close other programs, and turn variable refresh off."
                                : "");
    if (isnan(refresh.lag))
        checkup_note(checkup, GRADE_WARNING, "onset",
                     "%s on %s: the display system reports no times, so a picture may come a frame "
                     "or two after its stored onset. Measure that with `run --photodiode`.",
                     refresh.onset_method, refresh.video_driver);
    else
        checkup_note(checkup, GRADE_FINE, "onset",
                     "%s on %s: a frame shows %.1f ms after its swap.", refresh.onset_method,
                     refresh.video_driver, 1000 * refresh.lag);
}
