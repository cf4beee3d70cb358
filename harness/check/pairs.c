// Finds each pair of a built-in task whose two pictures are identical in every condition, catch
// trials apart.
#include "harness/check/review.h"

#include "base/text.h"
#include "trials/design/counterbalance.h"
#include "trials/session/progress.h"

// In pixels a side. Most pairs already differ in the small picture.
static const int sizes[] = {256, 1024};

typedef struct {
    const Protocol *protocol;
    const Section *section;
    Renderer *renderer;
} Search;

// The pair as the first participant meets it in the first condition, but drawn in this one.
static Trial *set_up(const Search *search, const Variant *first, const Variant *variant,
                     GError **error) {
    g_autoptr(Settings) settings = settings_copy(variant->settings);
    int seed = counterbalance_seed(search->protocol, search->section, first, 0, 1);
    settings_put(settings, "seed", number_text(seed).text);
    return trial_or_substitute(search->protocol, variant, settings, error);
}

static bool compare(const Search *search, const Trial *trial, bool *differ, GError **error) {
    Scene *scene = trial->scene;
    g_autoptr(Compositor) compositor =
        compositor_new(search->renderer, scene, trial->settings, error);
    for (size_t i = 0; compositor && !*differ && i < G_N_ELEMENTS(sizes); i++) {
        Frame frame = {scene->pane_count * sizes[i], sizes[i], scene->start};
        g_autoptr(Image) picture = compositor_picture(compositor, &frame);
        *differ = trial->task->comparison->differ(picture, scene->pane_count);
    }
    return compositor != NULL;
}

static bool check_pair(const Search *search, const GPtrArray *variants, GError **error) {
    bool differ = false;
    for (guint i = 0; !differ && i < variants->len; i++) {
        g_autoptr(Trial) trial = set_up(search, variants->pdata[0], variants->pdata[i], error);
        if (!trial)
            return false;
        if (trial->task->comparison->meant_alike(trial->settings))
            return true;
        if (!compare(search, trial, &differ, error))
            return false;
        if (differ || i + 1 < variants->len)
            continue;
        Location where = settings_location(trial->settings, trial->task->comparison->setting);
        g_autofree char *warning = trial->task->comparison->warning(trial->settings);
        protocol_warn(search->protocol, WARNING_SAME_PANES, where, "%s", warning);
    }
    return true;
}

// For each row and task, its variants in all conditions.
static GPtrArray *gather_pairs(const Section *section) {
    GPtrArray *pairs = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GHashTable) by_scene = g_hash_table_new(NULL, NULL);
    for (int i = 0; i < section->variant_count; i++) {
        const Variant *variant = &section->variants[i];
        if (!variant->task->comparison)
            continue;
        GPtrArray *alike = g_hash_table_lookup(by_scene, GINT_TO_POINTER(variant->first_scene));
        if (!alike) {
            g_ptr_array_add(pairs, alike = g_ptr_array_new());
            g_hash_table_insert(by_scene, GINT_TO_POINTER(variant->first_scene), alike);
        }
        g_ptr_array_add(alike, (gpointer)variant);
    }
    return pairs;
}

void review_pairs(Review *review) {
    const Protocol *protocol = review->protocol;
    for (guint i = 0; i < protocol->sections->len && !review->failure; i++) {
        const Section *section = protocol->sections->pdata[i];
        g_autoptr(GPtrArray) pairs = gather_pairs(section);
        for (guint j = 0; j < pairs->len && review_renderer(review); j++)
            if (!check_pair(&(Search){protocol, section, review_renderer(review)}, pairs->pdata[j],
                            &review->failure))
                break;
    }
}
