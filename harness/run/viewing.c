#include "harness/run/viewing.h"

#include "base/settings/display.h"
#include "base/text.h"
#include "harness/screens/proportions.h"
#include "harness/window/eyes.h"

DisplayFormat viewing_format(const Viewing *viewing, const Settings *settings) {
    DisplayFormat own = format_read(settings);
    if (own.mode != STEREO_OFF || !viewing->split)
        return own;
    DisplayFormat split = format_read(viewing->split);
    split.gamma = own.gamma;
    return split;
}

void viewing_fit(Settings *settings, const void *data) {
    const Viewing *viewing = data;
    if (viewing->width_cm > 0)
        settings_put(settings, "display.width_cm", number_text(viewing->width_cm).text);
    Size eye = eye_size(viewing_format(viewing, settings), viewing->window);
    int height = viewing->bare ? eye.height : form_scene_height(eye.width, eye.height);
    // Other trials are stored without them.
    if (!display_known(settings) && settings_is(settings, "stereo", "off") &&
        !settings_given(settings, "view.size"))
        return;
    settings_put(settings, "display.width_px", number_text(viewing->display_width).text);
    settings_put(settings, "display.picture_px", number_text(MIN(eye.width, height)).text);
}

Viewing viewing_of_window(Window *window) {
    return (Viewing){window_whole_size(window), window_display_width(window)};
}

const Settings *viewing_scan(Viewing *viewing, const Protocol *protocol) {
    const Settings *first = NULL;
    for (guint i = 0; i < protocol->sections->len; i++) {
        const Section *section = protocol->sections->pdata[i];
        for (int j = 0; j < section->variant_count; j++) {
            const Settings *settings = section->variants[j].settings;
            first = first ? first : settings;
            viewing->measures |= settings_boolean(settings, "display.card");
            if (!viewing->split && format_is_split(format_read(settings)))
                viewing->split = settings;
        }
    }
    return first;
}

Image *viewing_combine(DisplayFormat format, Image *sides[2]) {
    if (format_is_plain(format))
        return sides[0];
    g_autoptr(Image) first = sides[0], second = sides[1];
    return format_combine(format, (Image *[]){first, second});
}

Image *viewing_picture(Presentation *presentation, const Frame *frame, double time,
                       bool whole_screen) {
    DisplayFormat format = format_read(presentation->trial->settings);
    Image *sides[2] = {0};
    Frame own = *frame;
    for (int side = 0; side < format_sides(format); side++) {
        own.eye = format_eye(format, side);
        sides[side] = whole_screen ? presentation_picture(presentation, &own, time)
                                   : compositor_picture(presentation->compositor, &own);
    }
    return viewing_combine(format, sides);
}
