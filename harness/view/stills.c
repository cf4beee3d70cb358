#include "harness/view/stills.h"

#include "base/io/output.h"
#include "harness/run/presentation.h"
#include "harness/view/drawing.h"
#include "harness/window/offscreen.h"

#include <math.h>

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

static Image *photograph(Renderer *renderer, const Stills *stills, const Preview *preview,
                         const Settings *strings, const char *objects, GError **error) {
    g_autoptr(Trial) trial = preview_trial(preview, strings, error);
    g_autoptr(Presentation) presentation =
        trial ? presentation_new(renderer, trial, stills->size, error) : NULL;
    if (!presentation)
        return NULL;
    Navigator navigator = presentation_navigator(presentation);
    navigator_advance(&navigator, stills->time);
    Frame frame =
        presentation_frame(presentation, navigator.viewpoint, stills->time, navigator.pointer);
    if (!stills->whole_screen) {
        frame.height = stills->size.height;
        frame.pointer.y = frame.height / 2.0f;
    }
    compositor_steer(presentation->compositor, &frame);
    if (objects && !write_objects(presentation, &frame, objects, error))
        return NULL;
    if (trial->exposure > 0 && stills->time >= trial->exposure)
        presentation_cover(presentation);
    return stills->whole_screen ? presentation_picture(presentation, &frame, stills->time)
                                : compositor_picture(presentation->compositor, &frame);
}

static bool write_sheet(Renderer *renderer, const Stills *stills, const Previews *previews,
                        GError **error) {
    int count = 0;
    for (int i = 0; i < previews->count; i++)
        count += previews->previews[i].condition != NULL;
    int columns = count <= 3 ? count : (int)ceil(sqrt(count)),
        rows = (count + columns - 1) / MAX(columns, 1);
    int type = MAX(stills->size.width / 32, 9), gap = type, caption = 3 * type;
    Size cell = {stills->size.width + gap, stills->size.height + caption};
    Size sheet = {columns * cell.width + gap, rows * cell.height + gap};
    if (MAX(sheet.width, sheet.height) > IMAGE_LARGEST_SIDE)
        return fail_input(error, NOWHERE,
                          "the sheet would pass %d pixels a side. Use a smaller --size.",
                          IMAGE_LARGEST_SIDE);
    g_autoptr(cairo_t) canvas = canvas_new(sheet.width, sheet.height, 1);
    for (int i = 0, place = 0; i < previews->count; i++) {
        const Preview *preview = &previews->previews[i];
        if (!preview->condition)
            continue;
        g_autoptr(Image) picture =
            photograph(renderer, stills, preview, previews->strings, NULL, error);
        if (!picture)
            return false;
        int x = gap + place % columns * cell.width, y = gap + place / columns * cell.height;
        place++;
        canvas_draw_image(canvas, picture, x, y, 1);
        cairo_set_source_rgb(canvas, 0.1, 0.1, 0.1);
        canvas_draw_text(
            canvas, preview->condition,
            (cairo_rectangle_t){x, y + picture->height, picture->width, caption - 0.3 * type},
            type);
    }
    g_autoptr(Image) image = canvas_to_image(canvas);
    return image_write_png(image, stills->sheet, error);
}

bool stills_write(const Stills *stills, const Previews *previews, GError **error) {
    g_autoptr(Offscreen) offscreen = offscreen_open(error);
    if (!offscreen)
        return false;
    Renderer *renderer = offscreen_renderer(offscreen);
    if (stills->picture || stills->objects) {
        g_autoptr(Image) picture = photograph(renderer, stills, previews->previews,
                                              previews->strings, stills->objects, error);
        if (!picture || (stills->picture && !image_write_png(picture, stills->picture, error)))
            return false;
    }
    return !stills->sheet || write_sheet(renderer, stills, previews, error);
}
