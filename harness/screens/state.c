#include "harness/screens/state.h"

#include <math.h>

const char *form_word(const Form *form, const char *name) {
    return settings_text(form->strings, name);
}

Rectangle form_zone(const Form *form, int id) {
    for (guint i = 0; i < form->zones->len; i++)
        if (g_array_index(form->zones, Zone, i).id == id)
            return g_array_index(form->zones, Zone, i).whole;
    return (Rectangle){0};
}

bool form_is_sheet(const Form *form) {
    return form->screen->kind == SCREEN_PAGE || form->screen->kind == SCREEN_QUESTION;
}

bool form_has_field(const Form *form) {
    return form->widget && form->widget->answer;
}

void form_add_main_button(Form *form, const char *usual) {
    const char *label = form->screen->buttons[0];
    form->buttons[form->button_count++] = label ? label : form_word(form, usual);
}

int form_seconds_left(const Form *form, double time) {
    return (int)fmin(fmax(ceil(form->screen->minimum_time - time), 0), G_MAXINT);
}

Area scene_area(const Canvas *canvas) {
    return (Area){0, 0, canvas->width / canvas->unit,
                  form_scene_height(canvas->width, canvas->height) / canvas->unit};
}

Area cue_frame(const Form *form) {
    if (!form->cue || form->screen->kind == SCREEN_FIXATION)
        return (Area){0};
    const Canvas *canvas = &form->canvas;
    CuePlace place = form_cue_place(form->screen, canvas->width, canvas->height);
    double margin = place.margin / canvas->unit;
    double side = (place.side + 2 * place.edge) / canvas->unit;
    return (Area){margin, margin, side, side};
}
