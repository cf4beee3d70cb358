// The method of adjustment: the participant drives a setting while the picture follows. The entry's
// state is the share of the range. Nothing but the picture shows it: the control has no handle, and
// its start and its gain are random, so that neither a place nor a count of steps leads to a value.
#include "base/text.h"
#include "harness/responses/live_setting.h"
#include "harness/responses/motion.h"
#include "harness/responses/numeric.h"
#include "scenarios/composition.h"
#include "scenarios/definition.h"
#include "trials/protocol/declaration.h"
#include "trials/protocol/question_source.h"
#include "trials/simulation/observer.h"
#include "trials/tasks/in_scene.h"

#include <math.h>

enum {
    BUTTON_WIDTH = 56
};

static const double UNITS_A_RANGE = 700, UNITS_A_NOTCH = 14;     // at a gain of 1
static const double USUAL_TOLERANCE = 0.1, CLOSEST_START = 0.15; // shares of the range

// The `details` of its question.
typedef struct {
    const char *setting, *pane;
    Location where, pane_where;
    bool logarithmic, circular;
    double start, gain;
    LiveSetting *live;
    const Presentation *shown_in; // and the value that it shows
    double shown;
    bool stuck; // the last value could not be shown
} Adjustment;

static Adjustment *details(const Question *question) {
    return (Adjustment *)question->details;
}

static double value_at(const Question *question, double share) {
    double low = question->minimum, high = question->maximum;
    double value =
        details(question)->logarithmic ? low * pow(high / low, share) : low + (high - low) * share;
    if (question->step > 0)
        value = low + question->step * fmin(round((value - low) / question->step),
                                            floor((high - low) / question->step + 1e-9));
    double scale = pow(10, ceil(6 - log10(details(question)->logarithmic ? value : high - low)));
    return fmin(fmax(round(value * scale) / scale, low), high);
}

static double share_at(const Question *question, double value) {
    double low = question->minimum, high = question->maximum;
    return details(question)->logarithmic ? log(value / low) / log(high / low)
                                          : (value - low) / (high - low);
}

static double confined(const Question *question, double share) {
    return details(question)->circular ? share - floor(share) : fmin(fmax(share, 0), 1);
}

static double shares_apart(const Question *question, double first, double second) {
    return fabs(details(question)->circular ? remainder(first - second, 1) : first - second);
}

static double true_share(const Trial *trial) {
    return trial->truth ? share_at(&trial->question, g_ascii_strtod(trial->truth, NULL)) : NAN;
}

static bool read_adjustment(const QuestionSource *source, Question *question, GError **error) {
    const Settings *values = source->values;
    Adjustment *adjustment = arena_array(source->reading->arena, Adjustment, 1);
    *adjustment = (Adjustment){settings_text(values, "setting"),
                               settings_text(values, "pane"),
                               settings_location(values, "setting"),
                               settings_location(values, "pane"),
                               settings_is(values, "spacing", "logarithmic"),
                               settings_is(values, "spacing", "circular")};
    question->details = adjustment;
    if (!*adjustment->setting)
        return fail_input(error, source->map->where,
                          "the task \"%s\" does not say what is adjusted. Add a line such as "
                          "`setting: light.shininess`.",
                          source->name);
    const Setting *setting = registry_require(settings_registry(source->settings),
                                              adjustment->setting, adjustment->where, error);
    if (!setting)
        return false;
    if (setting->type != SETTING_NUMBER && setting->type != SETTING_INTEGER)
        return fail_input(error, adjustment->where,
                          "%s is no number, so it cannot be adjusted. Use the response pane to "
                          "compare its values.",
                          setting->name);
    bool whole = setting->type == SETTING_INTEGER;
    if (!motion_read(source, question, error) ||
        !read_range(
            source,
            (Question){.minimum = setting->minimum, .maximum = setting->maximum, .step = whole},
            question, error))
        return false;
    Location where = source->map->where;
    if (question->minimum < setting->minimum || question->maximum > setting->maximum ||
        !isfinite(question->maximum - question->minimum))
        return fail_input(
            error, where, "%s runs from %s to %s. Give a minimum and a maximum within that.",
            setting->name, number_text(setting->minimum).text, number_text(setting->maximum).text);
    if (question->step > question->maximum - question->minimum ||
        (whole && (question->step < 1 || fmod(question->step, 1) != 0 ||
                   fmod(question->minimum, 1) != 0 || fmod(question->maximum, 1) != 0)))
        return fail_input(error, where, "the step of \"%s\" must fit in its range%s.", source->name,
                          whole ? ", and all three must be whole numbers" : "");
    return !adjustment->logarithmic || question->minimum > 0 ||
           fail_input(error, where, "logarithmic spacing needs a minimum above 0. Raise it.");
}

static bool find_pane(const Trial *trial, int *place, GError **error) {
    const Adjustment *adjustment = details(&trial->question);
    *place = -1;
    if (composition_is_sequence(trial->scene))
        return fail_input(
            error, adjustment->where,
            "a sequence ends before anything can be adjusted. Put the panes side by side.");
    if (!*adjustment->pane)
        return true;
    *place = pane_place(&trial->declaration->panes, adjustment->pane);
    return *place >= 0 ||
           fail_input(error, adjustment->pane_where,
                      "the task has no pane \"%s\". Name one of its `panes`, or remove this line.",
                      adjustment->pane);
}

static bool set_up(Trial *trial, GError **error) {
    const Question *question = &trial->question;
    Adjustment *adjustment = details(question);
    double truth = true_share(trial);
    if (trial->truth && !(truth >= 0 && truth <= 1))
        return refuse_value(trial, "truth", error,
                            "lies outside the range of the adjustment, so nobody could give it. "
                            "Change it, or the minimum and maximum");
    Random random = scenario_random(trial->settings, "adjust");
    adjustment->gain = pow(2, random_between(&random, -0.5, 0.5));
    do
        adjustment->start = (float)random_unit(&random);
    while (shares_apart(question, adjustment->start, truth) < CLOSEST_START);
    double values[] = {question->minimum, value_at(question, 1),
                       value_at(question, adjustment->start)};
    int pane = -1;
    if (!require_lasting_stimulus(trial, error) || !find_pane(trial, &pane, error))
        return false;
    adjustment->live =
        live_setting_new(trial, adjustment->setting, pane, values, adjustment->where, error);
    trial->solution = NULL;
    trial->screen.text = settings_text(trial->strings, "adjust.controls");
    return adjustment->live != NULL;
}

static void open_adjustment(Form *form) {
    form->look.entry.state[0] = (float)details(form->question)->start;
    details(form->question)->shown_in = NULL;
}

static bool handle_adjustment(Form *form, const Input *input) {
    vec3s motion = ORIGIN;
    if (input->kind == INPUT_PRESS && form->held >= ZONE_ITEM)
        motion.z = form->held == ZONE_LESS ? -1 : 1;
    else if (!motion_of(form, input, &motion))
        return false;
    const Question *question = form->question;
    Entry *entry = &form->look.entry;
    // A hand that drags sideways also wanders up and down.
    double units = motion.x + UNITS_A_NOTCH * motion.z + (input->kind == INPUT_MOVE ? 0 : motion.y);
    double change = details(question)->gain * units / UNITS_A_RANGE;
    double share = confined(question, entry->state[0] + change),
           value = value_at(question, entry->state[0]);
    // A key or a button always does something, however coarse the steps.
    if (input->kind != INPUT_MOVE && fabs(units) >= 1 && question->step > 0 &&
        value_at(question, share) == value)
        share = confined(question,
                         share_at(question, fmax(value + copysign(question->step, units),
                                                 details(question)->logarithmic ? question->minimum
                                                                                : -INFINITY)));
    entry->state[0] = (float)share;
    entry->given = true;
    return true;
}

static double draw_buttons(const Form *form, const Canvas *canvas, Area column) {
    for (int zone = ZONE_LESS; zone <= ZONE_GREATER; zone++) {
        Area area = {column.x + (zone - ZONE_LESS) * (BUTTON_WIDTH + 6), column.y, BUTTON_WIDTH,
                     CONTROL_HEIGHT};
        stepper_draw(form, canvas, zone, area);
    }
    return CONTROL_HEIGHT;
}

static void show_value(const Form *form, Presentation *presentation) {
    Adjustment *adjustment = details(form->question);
    double value = value_at(form->question, form->look.entry.state[0]);
    adjustment->stuck = false;
    if (adjustment->shown_in == presentation && adjustment->shown == value)
        return;
    g_autoptr(GError) error = NULL;
    if (!live_setting_show(adjustment->live, presentation, value, &error)) {
        g_printerr("%s cannot be shown at %s, and stays as it was: %s\n", adjustment->setting,
                   number_text(value).text, error->message);
        adjustment->stuck = true;
        return;
    }
    adjustment->shown_in = presentation;
    adjustment->shown = value;
}

static Complaint answer(Form *form, Reply *reply) {
    const Adjustment *adjustment = details(form->question);
    reply->number =
        adjustment->stuck ? adjustment->shown : value_at(form->question, form->look.entry.state[0]);
    return form->look.entry.given ? COMPLAINT_NONE : COMPLAINT_EMPTY;
}

static void score_adjustment(const Question *question, const Reply *reply, const char *truth,
                             Score *score) {
    const Adjustment *adjustment = details(question);
    score_set(score, "start_value", value_at(question, adjustment->start));
    if (!truth)
        return;
    double right = g_ascii_strtod(truth, NULL);
    Reply nearest = *reply;
    if (adjustment->circular)
        nearest.number =
            right + remainder(reply->number - right, question->maximum - question->minimum);
    numeric_score(question, &nearest, truth, score);
    if (isnan(question->tolerance))
        score_set(score, "correct",
                  shares_apart(question, share_at(question, reply->number),
                               share_at(question, right)) <= USUAL_TOLERANCE);
}

static const char *remark(Trial *trial, const Reply *reply, const Score *score) {
    (void)score;
    const Question *question = &trial->question;
    double apart = shares_apart(question, share_at(question, reply->number), true_share(trial));
    return trial->truth ? remark_with(trial, "adjust.feedback", "percent", 100 * apart) : NULL;
}

// It stops a little short of the truth, on the side that it came from.
static Reply simulate(const Trial *trial, Observer *observer) {
    const double short_by = 0.05, scatter = 0.06, to_adjust = 6;
    const Question *question = &trial->question;
    observer_glance(observer);
    observer_spend(observer, to_adjust);
    double aim = trial->truth ? true_share(trial) : 0.5;
    aim += short_by * (details(question)->start - aim) + scatter * random_normal(&observer->random);
    return (Reply){.number = value_at(question, confined(question, aim))};
}

const ResponseType adjust_response = {
    "adjust",
    .typical_seconds = 10,
    .numeric = true,
    .measures_anyway = true,
    .measures = (const Measurement[]){{"error", NULL, "answer - truth"},
                                      {"absolute_error", NULL, "|answer - truth|", true},
                                      {"start_value", NULL, "Where the adjustment started"},
                                      {0}},
    .keys = CHOICES("minimum", "maximum", "step"),
    .settings =
        (const Setting[]){
            {"setting", SETTING_TEXT, .help = "The numeric setting that the participant adjusts."},
            {"pane", SETTING_TEXT,
             .help = "The pane in which it is adjusted. Without it, the whole view."},
            {"spacing", SETTING_CHOICE, .initial = "linear",
             .choices = CHOICES("linear", "logarithmic", "circular"),
             .help = "How an adjustment runs through its range: by equal differences, by equal "
                     "ratios, or round and round."},
            {0}},
    .read = read_adjustment,
    .widget = &(const Widget){.if_empty = "form.need_change",
                              .open = open_adjustment,
                              .draw = draw_buttons,
                              .bar_width = 2 * BUTTON_WIDTH + 14,
                              .handle = handle_adjustment,
                              .answer = answer,
                              .captures = motion_captures,
                              .draw_over_scene = motion_draw_zone,
                              .apply = show_value},
    .store = numeric_store,
    .score = score_adjustment,
    .set_up = set_up,
    .remark = remark,
    .simulate = simulate,
};
