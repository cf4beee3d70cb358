// Signal detection: d′ and the criterion of yes/no and same/different answers.
#include "analysis/methods/psychophysics.h"

#include "analysis/data/notes.h"
#include "analysis/stats/distributions.h"
#include "base/sigmoid.h"

#include <math.h>

enum {
    SAID_YES,
    WAS_SIGNAL
};

static const Quantity quantities[] = {
    {"signal_trials", "signal", FORMAT_COUNT},
    {"noise_trials", "noise", FORMAT_COUNT},
    {"hit_rate", "hits", FORMAT_SHARE},
    {"false_alarm_rate", "false alarms", FORMAT_SHARE},
    {"d_prime", "d′", FORMAT_STATISTIC},
    {"ci_low", "95% CI", FORMAT_STATISTIC, .interval = true},
    {"ci_high", NULL, FORMAT_STATISTIC},
    {"criterion", "criterion", FORMAT_STATISTIC},
    {"d_prime_differencing", "d′, differencing", FORMAT_STATISTIC},
    {"d_prime_independent", "d′, independent", FORMAT_STATISTIC},
    {0},
};

typedef struct {
    const DetectionRequest *request;
    int columns[2];
    const char *noise; // the one value beside a signal that was named
} DetectionReading;

// 1 for a signal, 0 for none, and -1 for a word that is neither.
static int meaning_of(const Observations *observations, const char *word) {
    const char *const *words = NAMES("no", "yes", "same", "different", "absent", "present", "false",
                                     "true", "n", "y", "new", "old", "noise", "signal", "0", "1");
    for (int i = 0; words[i]; i++)
        // In a study, 0 and 1 may be two of many counts.
        if (g_ascii_strcasecmp(word, words[i]) == 0 &&
            !(observations->input->study && g_ascii_isdigit(*word)))
            return i % 2;
    return -1;
}

static bool read_row(Observations *observations, Observation *row, void *data, GError **error) {
    DetectionReading *reading = data;
    const char *signal = reading->request->signal;
    for (int i = 0; i < 2; i++) {
        const char *word =
            observations_keep(observations, source_text(observations->source, reading->columns[i]));
        row->numbers[i] = signal ? word == observations_keep(observations, signal)
                                 : meaning_of(observations, word);
        row->stimulus = row->texts[i] = word;
        if (!*word || row->numbers[i] < 0)
            return false;
        if (!signal || row->numbers[i] > 0)
            continue;
        if (reading->noise && reading->noise != word)
            return fail_input(error, source_location(observations->source),
                              "beside the signal \"%s\" there are both \"%s\" and \"%s\". d′ needs "
                              "two answers: check --signal, or choose rows with --where.",
                              signal, reading->noise, word);
        reading->noise = word;
    }
    return true;
}

// The observer says "different" if the difference of two noisy impressions exceeds k either way
// (Macmillan and Creelman 2005, chapter 9). The false alarms give k, and hits rise with d′.
static double differencing(double hits, double false_alarms) {
    double k = -G_SQRT2 * normal_quantile(false_alarms / 2), low = 0, high = 50;
    for (int i = 0; i < 60; i++) {
        double middle = (low + high) / 2;
        bool short_of =
            normal_above((k - middle) / G_SQRT2) + normal_above((k + middle) / G_SQRT2) < hits;
        *(short_of ? &low : &high) = middle;
    }
    return hits > false_alarms ? low : 0;
}

// The observer classifies each of the two by itself.
static double independent(double yes_no) {
    return yes_no > 0 ? 2 * normal_quantile((1 + sqrt(1 - 2 * normal_above(yes_no / 2))) / 2) : 0;
}

// Gives whether a rate was 0 or 1.
static bool add_group(Observations *observations, Findings *findings, const ObservationGroup *group,
                      bool log_linear) {
    double trials[2] = {0}, yes[2] = {0}, rate[2], z[2], variance = 0;
    bool pairs = false, extreme = false;
    for (const Observation *row = group->rows; row < group->rows + group->count; row++) {
        trials[(int)row->numbers[WAS_SIGNAL]]++;
        yes[(int)row->numbers[WAS_SIGNAL]] += row->numbers[SAID_YES];
        pairs |= row->numbers[WAS_SIGNAL] > 0 &&
                 g_ascii_strcasecmp(row->texts[WAS_SIGNAL], "different") == 0;
    }
    for (int i = 0; i < 2; i++) {
        extreme |= trials[i] > 0 && (yes[i] == 0 || yes[i] == trials[i]);
        rate[i] = trials[i] == 0 ? NAN
                  : log_linear   ? (yes[i] + 0.5) / (trials[i] + 1)
                                 : CLAMP(yes[i], 0.5, trials[i] - 0.5) / trials[i];
        z[i] = normal_quantile(rate[i]);
        // Gourevitch and Galanter's approximation.
        variance +=
            rate[i] * (1 - rate[i]) / trials[i] / pow(sigmoid_at(SIGMOID_NORMAL, z[i]).density, 2);
    }
    double d = z[1] - z[0], criterion = (0 - z[1] - z[0]) / 2,
           margin = normal_quantile(0.975) * sqrt(variance);
    pairs &= !isnan(d);
    findings_add_row(findings, group->labels,
                     (double[]){trials[1], trials[0], yes[1] / trials[1], yes[0] / trials[0], d,
                                d - margin, d + margin, criterion,
                                pairs ? differencing(rate[1], rate[0]) : NAN,
                                pairs ? independent(d) : NAN});
    if (!isnan(d))
        findings_say(findings, "%ssensitivity was d′ = %s, with the criterion c = %s.",
                     observations_lead(observations, group), format_apa(d, FORMAT_STATISTIC).text,
                     format_apa(criterion, FORMAT_STATISTIC).text);
    if (pairs)
        notes_add(observations->notes,
                  "d′ takes \"different\" for a yes. The last two columns give the distance "
                  "between the stimuli instead, "
                  "for an observer who takes their difference or who judges each by itself.");
    if (isnan(d))
        notes_add(observations->notes, "d′ needs trials both with and without the signal, and is "
                                       "empty where one kind is missing.");
    if (group->subject_count > 1)
        notes_add(
            observations->notes,
            "Pooling participants whose criteria differ makes d′ too small. Split by participant.");
    return extreme;
}

Findings *detection_findings(Observations *observations, const DetectionRequest *request,
                             GError **error) {
    DetectionReading reading = {request};
    const char *names[] = {request->answer ? request->answer : "answer",
                           request->truth ? request->truth : "truth"};
    for (int i = 0; i < 2; i++)
        if ((reading.columns[i] = source_require(observations->source, names[i], error)) < 0)
            return NULL;
    const char *wanted = request->signal
                             ? "an answer and a truth"
                             : "an answer and a truth such as yes and no, or same and different";
    if (!observations_read(observations, read_row, &reading, wanted, error))
        return NULL;
    Findings *findings =
        group_findings(observations, "Sensitivity and criterion", NULL, quantities);
    g_autoptr(GString) extreme = g_string_new(NULL);
    for (int i = 0; i < observations->group_count; i++)
        if (add_group(observations, findings, &observations->groups[i], request->log_linear) &&
            !request->log_linear)
            observations_list(extreme, &observations->groups[i]);
    observations_note(observations, extreme,
                      "A rate of 0 or 1 was moved by half a trial, to keep d′ finite");
    return findings;
}
