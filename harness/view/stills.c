#include "harness/view/stills.h"

#include "base/io/image_write.h"
#include "base/io/output.h"
#include "base/text.h"
#include "harness/run/viewing.h"
#include "harness/view/drawing.h"
#include "harness/window/eyes.h"
#include "harness/window/offscreen.h"
#include "shaders/preload.h"

#include <math.h>

static const double MOST_PIXELS = 150e6;

static bool write_objects(const Presentation *presentation, const Frame *frame, const char *path,
                          GError **error) {
    const Scene *scene = presentation->trial->scene;
    g_autofree ObjectVisibility *visibilities = g_new(ObjectVisibility, scene->object_count);
    compositor_visibility(presentation->compositor, frame, true, visibilities);
    g_autoptr(GString) table = g_string_new("id,name,target,in_view,pixels\n");
    for (int i = 0; i < scene->object_count; i++) {
        g_string_append_printf(table, "%d", i);
        output_csv_cell(table, scene->objects[i].name, false);
        g_string_append_printf(table, ",%d,%d,%d\n", scene->objects[i].target,
                               visibilities[i].in_view, visibilities[i].pixels);
    }
    return output_write_file(path, table->str, table->len, error);
}

static Size scaled_size(const Stills *stills) {
    return (Size){MAX((int)lround(stills->size.width * stills->scale), 1),
                  MAX((int)lround(stills->size.height * stills->scale), 1)};
}

// The picture stands for the whole display.
static Image *render_still(Renderer *renderer, const Stills *stills, const Preview *preview,
                           const Settings *strings, const char *objects, GError **error) {
    g_autoptr(Settings) settings = settings_copy(preview->settings);
    Viewing viewing = {scaled_size(stills), scaled_size(stills).width,
                       .bare = !stills->whole_screen};
    if (stills->scale != 1)
        settings_put(settings, "display.scale", number_text(stills->scale).text);
    viewing_fit(settings, &viewing);
    Preview fitted = *preview;
    fitted.settings = settings;
    Size size = eye_size(format_read(settings), viewing.window);
    g_autoptr(Trial) trial = preview_trial(&fitted, strings, error);
    g_autoptr(Presentation) presentation =
        trial ? presentation_new(renderer, trial, size, error) : NULL;
    if (!presentation)
        return NULL;
    Navigator navigator = presentation_navigator(presentation);
    navigator_advance(&navigator, stills->time);
    Frame frame =
        presentation_frame(presentation, navigator.viewpoint, stills->time, navigator.pointer);
    if (!stills->whole_screen) {
        frame.height = size.height;
        frame.pointer.y = frame.height / 2.0f;
    }
    // On a sheet, a picture that is too large is a thumbnail.
    if (!stills->sheet && !preload_check_fit(trial->scene, frame.width, frame.height, error))
        return NULL;
    compositor_steer(presentation->compositor, &frame);
    presentation_move_panes(presentation, stills->time, frame.pointer);
    if (objects && !write_objects(presentation, &frame, objects, error))
        return NULL;
    if (trial->exposure > 0 && stills->time >= trial->exposure)
        presentation_cover(presentation);
    return viewing_picture(presentation, &frame, stills->time, stills->whole_screen);
}

// Over black a pixel is a c, for its colour c and its opacity a, and over white 1 - a more.
static void take_matte(Image *over_black, const Image *over_white) {
    for (size_t i = 0; i < (size_t)4 * over_black->width * over_black->height; i += 4) {
        uint8_t *pixel = over_black->pixels + i;
        int clear = 255;
        for (int k = 0; k < 3; k++)
            clear = MIN(clear, MAX(over_white->pixels[i + k] - pixel[k], 0));
        pixel[3] = (uint8_t)(255 - clear);
        for (int k = 0; k < 3; k++)
            pixel[k] =
                (uint8_t)(pixel[3] ? MIN((255 * pixel[k] + pixel[3] / 2) / pixel[3], 255) : 255);
    }
}

// Two pictures tell how much of the background shows, whichever technique let it through.
static Image *render_transparent(Renderer *renderer, const Stills *stills, const Previews *previews,
                                 GError **error) {
    g_autoptr(Settings) settings = settings_copy(previews->previews[0].settings);
    Preview preview = previews->previews[0];
    preview.settings = settings;
    settings_put(settings, "background", "white");
    g_autoptr(Image) white =
        render_still(renderer, stills, &preview, previews->strings, stills->objects, error);
    settings_put(settings, "background", "black");
    Image *black =
        white ? render_still(renderer, stills, &preview, previews->strings, NULL, error) : NULL;
    if (black)
        take_matte(black, white);
    return black;
}

static bool write_sheet(Renderer *renderer, const Stills *stills, const Previews *previews,
                        GError **error) {
    int count = 0;
    for (int i = 0; i < previews->count; i++)
        count += previews->previews[i].condition != NULL;
    int columns = count <= 3 ? count : (int)ceil(sqrt(count)),
        rows = (count + columns - 1) / MAX(columns, 1);
    Size size = scaled_size(stills);
    int type = MAX(size.width / 32, 9), gap = type, caption = 3 * type;
    Size cell = {size.width + gap, size.height + caption};
    Size sheet = {columns * cell.width + gap, rows * cell.height + gap};
    if (MAX(sheet.width, sheet.height) > IMAGE_LARGEST_SIDE)
        return fail_input(error, NOWHERE,
                          "the sheet would pass %d pixels a side. Use a smaller --size.",
                          IMAGE_LARGEST_SIDE);
    g_autoptr(cairo_t) canvas = drawing_new(sheet.width, sheet.height, 1);
    for (int i = 0, place = 0; i < previews->count; i++) {
        const Preview *preview = &previews->previews[i];
        if (!preview->condition)
            continue;
        g_autoptr(Image) picture =
            render_still(renderer, stills, preview, previews->strings, NULL, error);
        if (!picture)
            return false;
        int x = gap + place % columns * cell.width, y = gap + place / columns * cell.height;
        place++;
        drawing_add_image(canvas, picture, x, y, 1);
        cairo_set_source_rgb(canvas, 0.1, 0.1, 0.1);
        drawing_add_text(
            canvas, preview->condition,
            (cairo_rectangle_t){x, y + picture->height, picture->width, caption - 0.3 * type},
            type);
    }
    g_autoptr(Image) image = drawing_to_image(canvas);
    return image_write(image, stills->sheet, error);
}

static bool check(const Stills *stills, GError **error) {
    if (!(stills->scale >= 0.05 && stills->scale <= 32))
        return fail_input(error, NOWHERE, "--scale must be from 0.05 to 32.");
    Size size = scaled_size(stills);
    if (MAX(size.width, size.height) > IMAGE_LARGEST_SIDE ||
        (double)size.width * size.height > MOST_PIXELS)
        return fail_input(error, NOWHERE,
                          "the picture would have %d x %d pixels, and the limits are %d a side and "
                          "%.0f million. Lower --scale.",
                          size.width, size.height, IMAGE_LARGEST_SIDE, MOST_PIXELS / 1e6);
    if (stills->transparent && (!stills->picture || stills->whole_screen))
        return fail_input(error, NOWHERE, "--transparent is for --out, without --screen.");
    return (!stills->picture || image_check_ending(stills->picture, stills->transparent, error)) &&
           (!stills->sheet || image_check_ending(stills->sheet, false, error));
}

bool stills_write(const Stills *stills, const Previews *previews, GError **error) {
    if (!check(stills, error))
        return false;
    g_autoptr(Offscreen) offscreen = offscreen_open(error);
    if (!offscreen)
        return false;
    Renderer *renderer = offscreen_renderer(offscreen);
    if (stills->picture || stills->objects) {
        g_autoptr(Image) picture = stills->transparent
                                       ? render_transparent(renderer, stills, previews, error)
                                       : render_still(renderer, stills, previews->previews,
                                                      previews->strings, stills->objects, error);
        if (!picture || (stills->picture && !image_write(picture, stills->picture, error)))
            return false;
    }
    return !stills->sheet || write_sheet(renderer, stills, previews, error);
}
