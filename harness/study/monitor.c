#include "harness/study/monitor.h"

#include "base/io/path.h"
#include "base/platform/signals.h"
#include "base/platform/system.h"
#include "db/read/activity.h"

#include <math.h>

enum {
    LEAST_WAIT_MS = 1000,
    NAP_MS = 50,
    BAR_LENGTH = 20,
};

static void describe_person(const Activity *person, GString *text) {
    int percent = MIN((int)(100.0 * person->steps_done / MAX(person->step_count, 1)), 99);
    g_string_append_printf(text, "  %-10s %-8s [", person->participant,
                           person->running ? "running" : "stopped");
    for (int i = 0; i < BAR_LENGTH; i++)
        g_string_append_c(text, i < percent * BAR_LENGTH / 100 ? '#' : '.');
    g_string_append_printf(text, "] %2d%%, %d trial%s done, ", percent, person->trials_done,
                           person->trials_done == 1 ? "" : "s");
    if (isnan(person->seconds_left))
        g_string_append(text, "time left not known yet");
    else if (person->seconds_left < 60)
        g_string_append(text, "under 1 min left");
    else
        g_string_append_printf(text, "about %.0f min left", person->seconds_left / 60);
    if (person->station)
        g_string_append_printf(text, " (station %s)", person->station);
    g_string_append_c(text, '\n');
}

// The file is open only for a moment, so that a run can close it and `withdraw` rewrite it.
static void describe_station(const char *database, GString *text) {
    if (path_is_unused(database)) {
        g_string_append_printf(text, "%s: waiting for this file to appear\n", database);
        return;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Store) store = store_open(database, STORE_READ, &error);
    StationActivity activity = {0};
    if (!store || !activity_read(store, arena, &activity, &error)) {
        g_string_append_printf(text, "%s\n", error->message);
        return;
    }
    bool idle = true;
    for (int i = 0; i < activity.count; i++)
        idle &= !activity.people[i].running;
    g_string_append_printf(text, "%s: %d finished, of %d planned in all%s\n", database,
                           activity.finished, activity.planned, idle ? "; idle" : "");
    for (int i = 0; i < activity.count; i++)
        describe_person(&activity.people[i], text);
}

void monitor_stations(char *const *databases) {
    signals_catch_stop();
    g_autoptr(GString) shown = g_string_new(NULL);
    while (!signals_stop_requested()) {
        double began = system_clock_ms();
        g_autoptr(GString) text = g_string_new(NULL);
        for (char *const *database = databases; *database; database++)
            describe_station(*database, text);
        if (!g_string_equal(text, shown)) {
            printf(system_is_terminal(stdout) ? "\033[H\033[2J%s\nCtrl+C ends this.\n" : "%s\n",
                   text->str);
            fflush(stdout);
            g_string_assign(shown, text->str);
        }
        // Opening checks the whole file, and a participant's machine has better things to do.
        double until = began + fmax(LEAST_WAIT_MS, 20 * (system_clock_ms() - began));
        while (!signals_stop_requested() && system_clock_ms() < until)
            g_usleep((gulong)NAP_MS * 1000);
    }
}
