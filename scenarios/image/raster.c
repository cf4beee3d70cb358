#include "scenarios/image/raster.h"

#include "base/arena.h"
#include "base/io/path.h"
#include "scenarios/image/resample.h"

static const char ATTACHMENT[] = "raster";

void raster_frames_free(RasterFrames *frames) {
    g_ptr_array_unref(frames->images);
    g_free(frames->times);
    g_free(frames);
}

RasterFrames *raster_frames_of(Image *image) {
    if (!image)
        return NULL;
    RasterFrames *frames = g_new0(RasterFrames, 1);
    frames->images = g_ptr_array_new_with_free_func((GDestroyNotify)image_free);
    g_ptr_array_add(frames->images, image);
    return frames;
}

static void raster_free(void *data) {
    Raster *raster = data;
    g_clear_pointer(&raster->rendition, shared_release);
    g_clear_pointer(&raster->source, shared_release);
    g_free(raster->path);
    g_free(raster->key);
    g_free(raster);
}

Raster *scene_raster(const Scene *scene) {
    return scene_attachment(scene, ATTACHMENT);
}

Scene *scene_right_picture(const Scene *scene) {
    return scene_attachment(scene, "right picture");
}

bool raster_load(Raster *raster, GError **error) {
    if (!raster->source)
        raster->source = shared_acquire(&raster->format->frames, raster->key, raster->path, error);
    if (!raster->source)
        return false;
    const Image *first = raster_frames(raster)->images->pdata[0];
    return !raster->width || (first->width == raster->width && first->height == raster->height) ||
           fail_input(error, IN_FILE(raster->path),
                      "the file has changed since it was checked. Restore it.");
}

const RasterFrames *raster_frames(const Raster *raster) {
    return shared_value(raster->source);
}

static bool measure(Raster *raster, GError **error) {
    if (raster->format->probe)
        return raster->format->probe(raster->path, &raster->width, &raster->height, error);
    if (!raster_load(raster, error))
        return false;
    const RasterFrames *frames = raster_frames(raster);
    const Image *first = frames->images->pdata[0];
    raster->width = first->width;
    raster->height = first->height;
    raster->duration = frames->times ? frames->times[frames->images->len] : 0;
    return true;
}

// A file is measured once, however many rows of a list name it, and so not again between trials.
static bool recall_or_measure(Raster *raster, GError **error) {
    typedef struct {
        int width, height;
        double duration;
    } RasterFacts;
    static GMutex lock;
    static GHashTable *known;
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    if (!known)
        known = g_hash_table_new(g_str_hash, g_str_equal);
    const RasterFacts *facts = g_hash_table_lookup(known, raster->key);
    if (facts) {
        raster->width = facts->width;
        raster->height = facts->height;
        raster->duration = facts->duration;
        return true;
    }
    if (!measure(raster, error))
        return false;
    RasterFacts found = {raster->width, raster->height, raster->duration};
    g_hash_table_insert(known, g_strdup(raster->key), g_memdup2(&found, sizeof found));
    return true;
}

static Scene *scene_around(Raster raster) {
    Scene *scene = scene_new();
    scene_frame(scene, (Box){ORIGIN, XYZ(1, 1, 1)}, 0, 0);
    scene->background = glms_vec3_broadcast(128 / 255.0f);
    scene_attach(scene, ATTACHMENT, g_memdup2(&raster, sizeof raster), raster_free);
    return scene;
}

Scene *raster_scene(const RasterFormat *format, const Settings *settings, GError **error) {
    g_autoptr(Arena) arena = arena_new();
    const char *prefix = format->prefix;
    const char *path = settings_text(settings, arena_format(arena, "%s.file", prefix));
    if (!*path) {
        fail_input(error, settings_location(settings, "scenario"),
                   "scenario %s needs a file. Set %s.file.", prefix, prefix);
        return NULL;
    }
    GString *key = g_string_new(prefix);
    path_stamp(path, key);
    g_autoptr(Scene) scene = scene_around(
        (Raster){format, g_strdup(path), g_string_free(key, FALSE),
                 .scale = settings_number(settings, arena_format(arena, "%s.scale", prefix)) *
                          settings_number(settings, "display.scale"),
                 .fit = (RasterFit)settings_choice(settings, arena_format(arena, "%s.fit", prefix)),
                 .smooth = settings_boolean(settings, arena_format(arena, "%s.smooth", prefix))});
    return recall_or_measure(scene_raster(scene), error) ? g_steal_pointer(&scene) : NULL;
}

static void *adopt(const void *image, G_GNUC_UNUSED GError **error) {
    return raster_frames_of((Image *)image);
}

Scene *raster_scene_of(Image *image) {
    static const SharedKind kind = {adopt, (GDestroyNotify)raster_frames_free};
    static int serial;
    char *key = g_strdup_printf("made %d", g_atomic_int_add(&serial, 1));
    return scene_around((Raster){.key = key,
                                 .width = image->width,
                                 .height = image->height,
                                 .fit = FIT_STRETCH,
                                 .source = shared_acquire(&kind, key, image, NULL)});
}

int64_t raster_frame_at(const Raster *raster, double seconds) {
    const RasterFrames *frames = raster_frames(raster);
    if (!frames->times)
        return 0;
    // The margin keeps a time such as 0.7 s at 10 frames a second from rounding down.
    seconds = CLAMP(seconds, 0, 1e9) + 1e-6;
    double loops = raster->loops ? floor(seconds / raster->duration) : 0;
    int low = 0, high = (int)frames->images->len - 1;
    while (low < high) {
        int middle = (low + high + 1) / 2;
        if (frames->times[middle] <= seconds - loops * raster->duration)
            low = middle;
        else
            high = middle - 1;
    }
    return (int64_t)loops * frames->images->len + low;
}

double raster_frame_time(const Raster *raster, int64_t frame) {
    const RasterFrames *frames = raster_frames(raster);
    int64_t loops = frame / frames->images->len;
    return (double)loops * raster->duration + frames->times[frame % frames->images->len];
}

RasterPlacement raster_place(const Raster *raster, int width, int height) {
    if (raster->fit == FIT_STRETCH)
        return (RasterPlacement){0, 0, width, height, true};
    double most = MIN((double)width / raster->width, (double)height / raster->height);
    bool fits = lround(raster->width * raster->scale) <= width &&
                lround(raster->height * raster->scale) <= height;
    double scale = fits && raster->fit != FIT_FILL ? raster->scale : most;
    int across = MAX((int)lround(raster->width * scale), 1),
        down = MAX((int)lround(raster->height * scale), 1);
    return (RasterPlacement){(width - across) / 2, (height - down) / 2, across, down,
                             fits || raster->fit != FIT_NONE};
}

vec2s raster_from_place(const Raster *raster, RasterPlacement placement, vec2s pixel) {
    return XY((double)(pixel.x - placement.x) * raster->width / placement.width,
              (double)(pixel.y - placement.y) * raster->height / placement.height);
}

vec2s raster_to_place(const Raster *raster, RasterPlacement placement, vec2s point) {
    return XY(placement.x + (double)point.x * placement.width / raster->width,
              placement.y + (double)point.y * placement.height / raster->height);
}

typedef struct {
    GPtrArray *images;
    int width, height;
    uint8_t background[3];
} Rendering;

static void *render(const void *data, G_GNUC_UNUSED GError **error) {
    const Rendering *wanted = data;
    const Image *first = wanted->images->pdata[0];
    bool ready = first->width == wanted->width && first->height == wanted->height;
    for (guint i = 0; ready && i < wanted->images->len; i++)
        ready = image_is_opaque(wanted->images->pdata[i]);
    if (ready)
        return g_ptr_array_ref(wanted->images);
    GPtrArray *images = g_ptr_array_new_with_free_func((GDestroyNotify)image_free);
    for (guint i = 0; i < wanted->images->len; i++)
        g_ptr_array_add(images, image_flattened(wanted->images->pdata[i], wanted->background,
                                                wanted->width, wanted->height));
    return images;
}

GPtrArray *raster_rendition(Raster *raster, RasterPlacement placement, vec3s background) {
    static const SharedKind kind = {render, (GDestroyNotify)g_ptr_array_unref};
    Rendering wanted = {raster_frames(raster)->images, MIN(placement.width, raster->width),
                        MIN(placement.height, raster->height)};
    for (int k = 0; k < 3; k++)
        wanted.background[k] = (uint8_t)lroundf(255 * background.raw[k]);
    g_autofree char *key =
        g_strdup_printf("%dx%d %d %d %d %s", wanted.width, wanted.height, wanted.background[0],
                        wanted.background[1], wanted.background[2], raster->key);
    Shared *rendition = shared_acquire(&kind, key, &wanted, NULL);
    g_clear_pointer(&raster->rendition, shared_release);
    raster->rendition = rendition;
    return g_ptr_array_ref((GPtrArray *)shared_value(rendition));
}
