#include "harness/screens/arrangement.h"

#include "harness/screens/bar.h"
#include "harness/screens/scene_layer.h"
#include "harness/screens/scrolling.h"
#include "harness/screens/sheet.h"

void form_draw(const Form *form, const Canvas *canvas) {
    if (form_is_sheet(form)) {
        sheet_draw(form, canvas);
    } else {
        scene_layer_draw(form, canvas);
        bar_draw(form, canvas);
    }
}

void form_arrange(Form *form) {
    lettering_sweep(form->canvas.lettering);
    Canvas canvas = form->canvas;
    canvas.zones = g_array_set_size(form->zones, 0);
    form_draw(form, &canvas);
    form->stale = true;
}

void form_settle(Form *form, bool follow) {
    if (scrolling_settle(form, follow))
        form_arrange(form);
}
