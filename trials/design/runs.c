#include "trials/design/runs.h"

#include "db/records.h"
#include "trials/design/schedule.h"
#include "trials/design/trial_order.h"

enum {
    MOST_SLOTS_CHECKED = 64
};

// The longest in any task set that has several labels; 0 if none has.
static int longest_run(const Protocol *protocol, const Section *section, int slot) {
    g_autoptr(Schedule) schedule = schedule_new(protocol, slot);
    g_autofree char *last = NULL;
    int longest = 0, run = 0, set_start = NO_VALUE;
    bool varied = false;
    for (const Step *step = schedule->steps; step < schedule->steps + schedule->count; step++) {
        if (step->kind != STEP_TRIAL || step->section != section)
            continue;
        char *label = run_label(protocol, section, step->variant);
        bool same_set = step->set_start == set_start, goes_on = same_set && !g_strcmp0(label, last);
        varied = same_set && (varied || !goes_on);
        longest = MAX(longest, varied ? run + goes_on : 0);
        run = goes_on ? run + 1 : 1;
        set_start = step->set_start;
        g_free(last);
        last = label;
    }
    return longest;
}

bool runs_check(const Protocol *protocol, const Section *section, GError **error) {
    Location where = section->runs_where;
    if (!section->longest_run)
        return !*section->runs_of ||
               fail_input(error, where, "runs_of has no meaning alone. Add longest_run.");
    g_autofree char *label = run_label(protocol, section, section->variants);
    if (!label)
        return fail_input(error, where,
                          "runs_of names \"%s\", which is unknown. Write row, condition, or the "
                          "name of a factor, a variable or a setting such as truth.",
                          section->runs_of);
    bool interleaved = section == protocol->main && protocol->order == ORDER_INTERLEAVED;
    if (!interleaved && (!section->shuffle || !section->whole_blocks))
        return fail_input(error, where,
                          "longest_run limits the shuffle of a whole block. Set `shuffle: true` "
                          "and `shuffle_within: block`.");
    int longest = 0;
    for (int slot = 1; slot <= MIN(protocol->square, MOST_SLOTS_CHECKED); slot++) {
        int own = longest_run(protocol, section, slot);
        longest = MAX(longest, own);
    }
    if (!longest)
        return fail_input(error, where,
                          "the trials of a block are all alike in what longest_run counts. Remove "
                          "it, add a trial_list, or change runs_of.");
    return longest <= section->longest_run ||
           fail_input(error, where,
                      "so many trials are alike that no order keeps their runs to %d. Raise "
                      "longest_run, or add other rows.",
                      section->longest_run);
}
