// Planned sample sizes against R, and against simulated studies of that size.
#include "analysis/data/notes.h"
#include "analysis/data/subsets.h"
#include "analysis/stats/anova.h"
#include "base/random.h"
#include "base/text.h"
#include "tests/analysis/results.h"
#include "tests/support/sample_study.h"

#include <math.h>

enum {
    STUDIES = 4000
};

// From power.t.test(strict = TRUE) and power.anova.test.
static void matches_r(void) {
    const struct {
        const char *size;
        double participants, power;
    } cases[] = {{"--dz 0.5", 34, 0.807777501279},
                 {"--d 0.5", 128, 0.801459557922},
                 {"--f 0.25 --between-levels 3", 159, 0.804887285363}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *csv = analyzed("power %s --csv", cases[i].size);
        g_assert_cmpfloat(csv_number(csv, "", "minimum"), ==, cases[i].participants);
        g_assert_cmpfloat_with_epsilon(csv_number(csv, "", "power"), cases[i].power, 1e-8);
    }
}

static void rounds_up_to_whole_squares(void) {
    const struct {
        const char *size;
        double participants;
    } cases[] = {{"--dz 0.5 --square 4", 36},
                 {"--dz 0.5 --square 17", 34},
                 {"--d 0.5 --square 5", 130},
                 {"--f 0.5 --within-levels 3", 24}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *csv = analyzed("power %s --csv", cases[i].size);
        g_assert_cmpfloat(csv_number(csv, "", "participants"), ==, cases[i].participants);
    }
}

// Each value is its condition's mean, plus the participant's own level, plus noise of deviation 1.
typedef struct {
    const char *size;
    int groups, levels;
    double means[6]; // group by group
} Population;

static Dataset *empty_study(const Population *population, int people) {
    g_autoptr(Aggregation) aggregation = aggregation_new("y");
    aggregation_add_key(aggregation, "subject", KEY_SUBJECT, false);
    aggregation_add_key(aggregation, "group", KEY_BETWEEN, true);
    aggregation_add_key(aggregation, "level", KEY_WITHIN, true);
    for (int i = 0; i < people; i++)
        for (int level = 0; level < population->levels; level++) {
            NumberText texts[] = {number_text(i), number_text(i % population->groups),
                                  number_text(level)};
            aggregate_add(aggregation_find(aggregation,
                                           NAMES(texts[0].text, texts[1].text, texts[2].text), 0),
                          0);
        }
    return aggregation_only_dataset(aggregation);
}

static double simulated_power(const Population *population, int people) {
    Dataset *data = empty_study(population, people);
    Random random = random_stream(5, population->size);
    int found = 0, levels = population->levels;
    for (int study = 0; study < STUDIES; study++) {
        for (int i = 0; i < people; i++) {
            double own = levels > 1 ? 3 * random_normal(&random) : 0;
            for (int j = 0; j < levels; j++)
                data->values[i * levels + j] = population->means[data->group_of[i] * levels + j] +
                                               own + random_normal(&random);
        }
        found += anova_effect(data, dataset_between(data) | dataset_within(data)).p < 0.05;
    }
    dataset_free(data);
    return (double)found / STUDIES;
}

// Partial eta squared is S / (S + levels - 1), with S a participant's mean sum of squared effects.
static void matches_simulation(void) {
    const Population populations[] = {
        {"--dz 0.6", 1, 2, {0, 0.6 * G_SQRT2}},
        {"--d 0.9", 2, 1, {0, 0.9}},
        {"--pes 0.2 --within-levels 3", 1, 3, {-0.5, 0, 0.5}},
        {"--pes 0.2 --within-levels 3 --between-levels 2 --power 0.5",
         2,
         3,
         {-0.5, 0, 0.5, 0.5, 0, -0.5}},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(populations); i++) {
        g_autofree char *csv = analyzed("power %s --csv", populations[i].size);
        double power = csv_number(csv, "", "power");
        double simulated =
            simulated_power(&populations[i], (int)csv_number(csv, "", "participants"));
        g_test_message("%s: %.3f planned, %.3f simulated", populations[i].size, power, simulated);
        g_assert_cmpfloat_with_epsilon(simulated, power, 3.5 * sqrt(power * (1 - power) / STUDIES));
    }
    g_assert_cmpfloat_with_epsilon(simulated_power(&(Population){"none", 2, 3}, 11), 0.05, 0.012);
}

static void plans_from_real_people_only(void) {
    sample_database("real.db",
                    (Sample){.participants = 4, .repetitions = 1, .frames = 1, .real = true});
    g_autofree char *pairs = analyzed("pairs real.db --within transparency --csv");
    g_autofree char *by_size =
        analyzed("power --dz %.15g --square 4 --csv", csv_number(pairs, "", "dz"));
    g_autofree char *by_data = analyzed("power real.db --within transparency --csv");
    assert_close(csv_number(by_data, "", "participants"), csv_number(by_size, "", "participants"));
    assert_close(csv_number(by_data, "", "power"), csv_number(by_size, "", "power"));
    g_assert_cmpfloat(csv_number(by_data, "", "cautious_participants"), >=,
                      csv_number(by_data, "", "participants"));
    query(scratch_path("real.db"), "UPDATE study SET simulated = 1");
    assert_refused("power real.db", "simulated");
}

static void refuses_what_makes_no_sense(void) {
    assert_refused("power", "one effect size");
    assert_refused("power --dz 0", "out of range");
    assert_refused("power --pes 1", "out of range");
    assert_refused("power --dz 0.00001", "too small");
    assert_refused("power --dz 0.5 --power 80", "0.8");
    assert_refused("power --dz 0.5 --within-levels 3", "use --f");
    assert_refused("power --dz 0.5 --dv correct", "need a file");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/power/r", matches_r);
    g_test_add_func("/power/squares", rounds_up_to_whole_squares);
    g_test_add_func("/power/simulation", matches_simulation);
    g_test_add_func("/power/from-data", plans_from_real_people_only);
    g_test_add_func("/power/refusals", refuses_what_makes_no_sense);
    return g_test_run();
}
