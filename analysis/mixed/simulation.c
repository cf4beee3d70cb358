#include "analysis/mixed/simulation.h"

#include "analysis/mixed/deviance.h"
#include "analysis/mixed/lapack.h"
#include "analysis/stats/contrasts.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

enum {
    MOST_TRIALS = 2000000
};

// One random effect: each level draws a standard normal number, which each row weights.
typedef struct {
    Levels levels;
    double *weights;
} RandomEffect;

// The participants or the scenes. New unit i repeats the rows of order[i % count].
typedef struct {
    const FrameColumn *column; // NULL if there are none
    int wanted, *rank;
    Levels copies; // which repeat each new row belongs to
} Sampling;

struct Simulation {
    DataFrame *frame;
    Sampling samples[2];
    int *origins; // each row's row of the design
    MixedRequest request;
    double *means, residual;
    const double *trials; // of the design's rows, if they are counts
    GArray *effects;      // of RandomEffect
    double *response, *failures;
    Arena *arena;
};

static FrameColumn *add_factor(DataFrame *frame, const char *name, ColumnRole role, int count) {
    FrameColumn *column = arena_array(frame->arena, FrameColumn, 1);
    *column = (FrameColumn){name,
                            role,
                            NULL,
                            {count, arena_array(frame->arena, int, frame->rows)},
                            arena_array(frame->arena, const char *, count)};
    for (int i = 0; i < count; i++)
        column->labels[i] = arena_format(frame->arena, "%d", i + 1);
    g_ptr_array_add(frame->columns, column);
    return column;
}

DataFrame *simulation_design(StudySize size, int conditions, int groups, bool shared) {
    int repeats = shared ? conditions : 1;
    DataFrame *frame = frame_new(size.participants * size.scenes * repeats, &(Dataset){"y"});
    int *people =
        add_factor(frame, "participant", ROLE_PARTICIPANT, size.participants)->levels.codes;
    int *scenes = add_factor(frame, "scene", ROLE_SCENE, size.scenes)->levels.codes;
    int *within = add_factor(frame, "within", ROLE_FACTOR, conditions)->levels.codes;
    int *between = add_factor(frame, "between", ROLE_FACTOR, groups)->levels.codes;
    for (int i = 0; i < frame->rows; i++) {
        people[i] = i / repeats / size.scenes;
        scenes[i] = i / repeats % size.scenes;
        within[i] = (people[i] / groups + scenes[i] + i % repeats) % conditions;
        between[i] = people[i] % groups;
    }
    return frame;
}

// Units take turns between the conditions in which they first occur.
static void rank_units(Sampling *sample, Levels cells, int rows, Arena *arena) {
    Levels units = sample->column->levels;
    g_autofree int *turns = g_new0(int, units.count), *taken = g_new0(int, cells.count);
    int *order = arena_array(arena, int, units.count), found = 0, last = 0;
    for (int row = 0; row < rows; row++)
        if (!turns[units.codes[row]]) {
            turns[order[found++] = units.codes[row]] = ++taken[cells.codes ? cells.codes[row] : 0];
            last = MAX(last, turns[units.codes[row]]);
        }
    sample->rank = arena_array(arena, int, units.count);
    for (int turn = 1, rank = 0; turn <= last; turn++)
        for (int i = 0; i < found; i++)
            if (turns[order[i]] == turn)
                sample->rank[order[i]] = rank++;
    if (!sample->wanted)
        sample->wanted = units.count;
}

static int count_copies(const Sampling *sample, int row) {
    if (!sample->column)
        return 1;
    Levels units = sample->column->levels;
    return (sample->wanted - sample->rank[units.codes[row]] + units.count - 1) / units.count;
}

// A grouping of the design's rows, on the new ones. What lies within a unit is new in each repeat.
static Levels renew(const Simulation *simulation, Levels old, int old_rows) {
    int rows = simulation->frame->rows;
    Levels levels = {old.count, arena_array(simulation->arena, int, rows)};
    for (int i = 0; i < rows; i++)
        levels.codes[i] = old.codes[simulation->origins[i]];
    for (const Sampling *sample = simulation->samples; sample < simulation->samples + 2; sample++)
        if (sample->column && levels_within(old, sample->column->levels, old_rows))
            levels = levels_cross(levels, sample->copies, rows, simulation->arena);
    return levels;
}

static bool list_rows(Simulation *simulation, const DataFrame *design, GError **error) {
    Sampling *people = &simulation->samples[0], *scenes = &simulation->samples[1];
    double total = 0;
    for (int row = 0; row < design->rows; row++)
        total += (double)count_copies(people, row) * count_copies(scenes, row);
    if (total > MOST_TRIALS || total == 0)
        return fail_input(error, NOWHERE,
                          "a study of %.0f trials cannot be simulated. Give 1 to %d.", total,
                          MOST_TRIALS);
    simulation->frame = frame_new((int)total, &design->about);
    simulation->origins = arena_array(simulation->arena, int, (int)total);
    people->copies = (Levels){people->wanted, arena_array(simulation->arena, int, (int)total)};
    scenes->copies = (Levels){scenes->wanted, arena_array(simulation->arena, int, (int)total)};
    for (int row = 0, next = 0; row < design->rows; row++)
        for (int i = 0; i < count_copies(people, row) * count_copies(scenes, row); i++, next++) {
            simulation->origins[next] = row;
            people->copies.codes[next] = i / count_copies(scenes, row);
            scenes->copies.codes[next] = i % count_copies(scenes, row);
        }
    return true;
}

static double *add_numbers(DataFrame *frame, const char *name, ColumnRole role) {
    FrameColumn *column = arena_array(frame->arena, FrameColumn, 1);
    *column = (FrameColumn){name, role, arena_array(frame->arena, double, frame->rows + 1)};
    g_ptr_array_add(frame->columns, column);
    return column->numbers;
}

static bool is_design_factor(const FrameColumn *column) {
    return column->role == ROLE_FACTOR || column->role == ROLE_TASK;
}

static Simulation *simulation_new(const DataFrame *design, const FrameColumn *people,
                                  const FrameColumn *scenes, const GPtrArray *fixed, StudySize size,
                                  GError **error) {
    if (!people || (size.scenes && !scenes)) {
        fail_input(error, NOWHERE, "%s",
                   people ? "this design has no scenes to multiply. Drop --scenes."
                          : "this design has no participants. Name their column with --subject.");
        return NULL;
    }
    g_autoptr(Simulation) simulation = g_new(Simulation, 1);
    Arena *arena = arena_new();
    *simulation = (Simulation){.samples = {{people, size.participants}, {scenes, size.scenes}},
                               .effects = arena_list(arena, sizeof(RandomEffect)),
                               .arena = arena};
    Levels cells = {1};
    for (guint i = 0; i < fixed->len; i++)
        cells = levels_cross(cells, ((const FrameColumn *)fixed->pdata[i])->levels, design->rows,
                             arena);
    for (int i = 0; i < 1 + !!scenes; i++)
        rank_units(&simulation->samples[i], cells, design->rows, arena);
    if (!list_rows(simulation, design, error))
        return NULL;
    DataFrame *frame = simulation->frame;
    int *all = arena_array(arena, int, frame->rows);
    for (int i = 0; i < frame->rows; i++)
        all[i] = i;
    simulation->response = add_numbers(frame, ".response", ROLE_RESPONSE);
    simulation->failures = add_numbers(frame, ".failures", ROLE_NONE);
    for (guint c = 0; c < design->columns->len; c++) {
        const FrameColumn *column = design->columns->pdata[c];
        if (column->numbers || g_ptr_array_find((GPtrArray *)fixed, column, NULL))
            frame_add(frame, column, simulation->origins);
        else
            frame_add(frame,
                      &(FrameColumn){column->name, column->role, NULL,
                                     renew(simulation, column->levels, design->rows)},
                      all);
    }
    simulation->means = arena_array(arena, double, frame->rows);
    return g_steal_pointer(&simulation);
}

void simulation_free(Simulation *simulation) {
    g_clear_pointer(&simulation->frame, frame_free);
    arena_free(simulation->arena);
    g_free(simulation);
}

static double *add_effect(Simulation *simulation, Levels levels, double deviation) {
    RandomEffect effect = {levels, arena_array(simulation->arena, double, simulation->frame->rows)};
    for (int i = 0; i < simulation->frame->rows; i++)
        effect.weights[i] = deviation;
    g_array_append_val(simulation->effects, effect);
    return effect.weights;
}

// The columns of a role that have more than one level.
static GPtrArray *varying_columns(const DataFrame *frame, bool factors) {
    GPtrArray *columns = g_ptr_array_new();
    for (guint c = 0; c < frame->columns->len; c++) {
        const FrameColumn *column = frame->columns->pdata[c];
        if ((factors ? is_design_factor(column) : column->role == ROLE_SCENE) &&
            column->levels.count > 1)
            g_ptr_array_add(columns, (gpointer)column);
    }
    return columns;
}

static const FrameColumn *first_scenes(const DataFrame *frame) {
    g_autoptr(GPtrArray) scenes = varying_columns(frame, false);
    return scenes->len > 0 ? scenes->pdata[0] : NULL;
}

static void add_sample(Simulation *simulation, const FrameColumn *units, double deviation,
                       double slope) {
    if (!units)
        return;
    const DataFrame *frame = simulation->frame;
    g_autoptr(GPtrArray) factors = varying_columns(frame, true);
    add_effect(simulation, units->levels, deviation);
    for (guint i = 0; i < factors->len; i++) {
        Levels levels = ((const FrameColumn *)factors->pdata[i])->levels;
        if (!levels_within(units->levels, levels, frame->rows))
            add_effect(simulation,
                       levels_cross(units->levels, levels, frame->rows, simulation->arena),
                       slope / G_SQRT2);
    }
}

Simulation *simulation_of_effects(const DataFrame *design, StudySize size, StatedEffects effects,
                                  GError **error) {
    g_autoptr(GPtrArray) factors = varying_columns(design, true);
    if (factors->len == 0) {
        fail_input(error, NOWHERE,
                   "the design has no factor with two levels. Name one with --within.");
        return NULL;
    }
    Simulation *simulation = simulation_new(design, frame_role(design, ROLE_PARTICIPANT),
                                            first_scenes(design), factors, size, error);
    if (!simulation)
        return NULL;
    simulation->request.family = effects.binomial ? FAMILY_BINOMIAL : FAMILY_GAUSSIAN;
    simulation->residual = effects.residual;
    for (int row = 0; row < simulation->frame->rows; row++) {
        double shift = effects.effect;
        for (guint i = 0; i <= effects.interaction && i < factors->len; i++) {
            Levels levels = ((const FrameColumn *)factors->pdata[i])->levels;
            shift *= levels.codes[simulation->origins[row]] / (levels.count - 1.0) - 0.5;
        }
        simulation->means[row] = effects.mean + shift;
    }
    add_sample(simulation, frame_role(simulation->frame, ROLE_PARTICIPANT), effects.participant,
               effects.participant_slope);
    add_sample(simulation, first_scenes(simulation->frame), effects.scene, effects.scene_slope);
    return simulation;
}

// Among a formula's grouping factors: the participants, or else the first that crosses them.
static const FrameColumn *find_units(const MixedModel *model, const FrameColumn *people) {
    const Formula *formula = model->design->formula;
    const FrameColumn *found = NULL;
    for (guint t = formula->random->len; t-- > 0;) {
        Term grouping =
            g_array_index(formula->random, RandomTerm, t).grouping & ~mixed_fixed_factors(model);
        const FrameColumn *column =
            grouping ? model->design->variables[g_bit_nth_lsf(grouping, -1)].factor : NULL;
        if (column && !people && text_index(column->name, NAMES("participant", "subject")) >= 0)
            return column;
        if (column && column != people)
            found = column;
    }
    return found;
}

// An effect for each principal axis of the term's covariance.
static void add_term(Simulation *simulation, const MixedModel *model, int term) {
    CovarianceBlock block = model->design->problem.blocks[term];
    const ColumnGroup *group = &model->design->problem.groups[block.group];
    size_t width = block.width;
    g_autofree double *axes =
        g_memdup2(model->fit.covariances[term], sizeof(double) * width * width);
    g_autofree double *variances = g_new(double, width);
    dense_eigen(axes, block.width, variances);
    Levels levels =
        renew(simulation, (Levels){group->levels, (int *)group->level}, model->frame->rows);
    for (size_t k = 0; k < width; k++) {
        double *weights =
            add_effect(simulation, levels, model->fit.sigma * sqrt(fmax(0, variances[k])));
        for (int i = 0; i < simulation->frame->rows; i++)
            weights[i] *= dot_product(
                group->values + (size_t)simulation->origins[i] * group->width + block.first,
                axes + k * width, block.width);
    }
}

Simulation *simulation_of_model(const MixedModel *model, bool formula, StudySize size, double share,
                                GError **error) {
    const ModelDesign *design = model->design;
    const DataFrame *frame = model->frame;
    g_autoptr(GPtrArray) fixed = varying_columns(frame, true);
    for (int i = 0; i < design->formula->variable_count && formula; i++)
        if (term_has(mixed_fixed_factors(model), i))
            g_ptr_array_add(fixed, (gpointer)design->variables[i].factor);
    const FrameColumn *people =
        formula ? find_units(model, NULL) : frame_role(frame, ROLE_PARTICIPANT);
    const FrameColumn *scenes = formula ? find_units(model, people) : first_scenes(frame);
    Simulation *simulation = simulation_new(frame, people, scenes, fixed, size, error);
    if (!simulation)
        return NULL;
    simulation->request.family = model->binomial ? FAMILY_BINOMIAL : FAMILY_GAUSSIAN;
    simulation->trials = design->formula->failures ? design->problem.trials : NULL;
    if (formula)
        simulation->request.formula =
            arena_format(simulation->arena, "%s ~ %s",
                         simulation->trials ? "cbind(.response, .failures)" : ".response",
                         design->formula->predictors);
    simulation->residual = model->fit.sigma;
    g_autofree double *fitted = g_new0(double, frame->rows);
    dense_add_product(fitted, 1, design->fixed.basis, design->fixed.rank, frame->rows, true,
                      model->fit.coefficients);
    double mean = 0;
    for (int i = 0; i < frame->rows; i++)
        mean += fitted[i] / frame->rows;
    for (int i = 0; i < simulation->frame->rows; i++)
        simulation->means[i] = mean + share * (fitted[simulation->origins[i]] - mean);
    for (int t = 0; t < design->problem.block_count; t++)
        add_term(simulation, model, t);
    return simulation;
}

StudySize simulation_size(const Simulation *simulation) {
    return (StudySize){simulation->samples[0].wanted, simulation->samples[1].wanted};
}

int simulation_trials(const Simulation *simulation) {
    return simulation->frame->rows;
}

MixedModel *simulation_run(Simulation *simulation, Random *random, GError **error) {
    int rows = simulation->frame->rows;
    double *response = memcpy(simulation->response, simulation->means, sizeof(double) * rows);
    for (guint e = 0; e < simulation->effects->len; e++) {
        RandomEffect effect = g_array_index(simulation->effects, RandomEffect, e);
        g_autofree double *draws = g_new0(double, effect.levels.count);
        for (int level = 0; level < effect.levels.count; level++)
            draws[level] = random_normal(random);
        for (int i = 0; i < rows; i++)
            response[i] += effect.weights[i] * draws[effect.levels.codes[i]];
    }
    for (int i = 0; i < rows; i++) {
        if (simulation->request.family == FAMILY_GAUSSIAN) {
            response[i] += simulation->residual * random_normal(random);
            continue;
        }
        int trials = simulation->trials ? (int)simulation->trials[simulation->origins[i]] : 1,
            successes = 0;
        for (int trial = 0; trial < trials; trial++)
            successes += random_chance(random, logistic(response[i]));
        response[i] = successes;
        simulation->failures[i] = trials - successes;
    }
    return mixed_fit_frame(simulation->frame, &simulation->request, error);
}
