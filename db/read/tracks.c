#include "db/read/tracks.h"

#include <math.h>

static const char *const FACTS =
    "^staircase \\d+, (?<name>.+): (?<setting>\\S+) from \\S+ in (?<minimum>\\S+) to "
    "(?<maximum>\\S+), harder is .*, (?<down>\\d+) down, (?<up>\\d+) up, \\d+ trials, "
    "(?<reversals>\\d+) reversals, (?<discard>\\d+) discarded"
    "(\\nstaircase \\d+, \\k<name>: (?<method>\\S+), (?<scale>\\w+) scale, target "
    "(?<target>\\S+))?$";

static const char *part(const GMatchInfo *match, const char *name, Arena *arena) {
    const char *text = arena_take(arena, g_match_info_fetch_named(match, name));
    return text ? text : "";
}

static double number(const GMatchInfo *match, const char *name, Arena *arena) {
    return g_ascii_strtod(part(match, name, arena), NULL);
}

// With equal steps, where `down` right answers in a row are as likely to come first as `up` wrong.
static double balance_point(double down, double up) {
    double low = 0, high = 1;
    for (int i = 0; i < 50; i++) {
        double p = (low + high) / 2, q = 1 - p;
        bool harder = pow(p, down - 1) * (1 - pow(q, up)) > pow(q, up - 1) * (1 - pow(p, down));
        *(harder ? &high : &low) = p;
    }
    return round(low * 1000) / 1000;
}

const GArray *stored_staircases(const char *design, Arena *arena) {
    GArray *staircases = arena_list(arena, sizeof(StoredStaircase));
    g_autoptr(GRegex) regex = g_regex_new(FACTS, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(regex, design, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        StoredStaircase staircase = {
            .name = part(match, "name", arena),
            .setting = part(match, "setting", arena),
            .minimum = number(match, "minimum", arena),
            .maximum = number(match, "maximum", arena),
            .target = number(match, "target", arena),
            .logarithmic = g_str_equal(part(match, "scale", arena), "log"),
            .quest = g_str_equal(part(match, "method", arena), "quest+"),
            .reversals = (int)number(match, "reversals", arena),
            .discard = (int)number(match, "discard", arena),
        };
        if (staircase.target == 0)
            staircase.target = staircase.quest ? NAN
                                               : balance_point(number(match, "down", arena),
                                                               number(match, "up", arena));
        g_array_append_val(staircases, staircase);
    }
    return staircases;
}

const StoredStaircase *stored_staircase(const GArray *staircases, const char *name) {
    for (guint i = 0; i < staircases->len; i++)
        if (g_str_equal(g_array_index(staircases, StoredStaircase, i).name, name))
            return &g_array_index(staircases, StoredStaircase, i);
    return NULL;
}

char *shown_column(const char *setting) {
    return g_strdelimit(g_strconcat("shown_", setting, NULL), ".-", '_');
}
