// What a form says of itself: a countdown, a complaint about the answer, and the progress.
#include "base/text.h"
#include "harness/screens/parts.h"

#include <math.h>

static char *range_text(const Form *form) {
    double minimum = form->question->minimum, maximum = form->question->maximum;
    const char *name = isinf(maximum)   ? "form.need_minimum"
                       : isinf(minimum) ? "form.need_maximum"
                                        : "form.need_range";
    NumberText low = number_text(minimum), high = number_text(maximum);
    return text_fill(form_word(form, name), "minimum", low.text, "maximum", high.text, NULL);
}

char *countdown_text(const Form *form, int seconds) {
    g_autofree char *time = g_strdup_printf("%d:%02d", seconds / 60, seconds % 60);
    return text_fill(form_word(form, "form.wait"), "time", time, NULL);
}

char *notice_text(const Form *form) {
    static const char *const names[] = {
        [COMPLAINT_EMPTY] = "form.required",   [COMPLAINT_BUTTON] = "form.need_button",
        [COMPLAINT_RANKS] = "form.need_ranks", [COMPLAINT_NUMBER] = "form.need_number",
        [COMPLAINT_WHOLE] = "form.need_whole", [COMPLAINT_FULL] = "form.text_full"};
    Complaint complaint = form->look.complaint;
    // Ticking digits would draw the eye from a sequence.
    if (form->look.seconds_left > 0 && form->screen->kind != SCREEN_STIMULUS)
        return countdown_text(form, form->look.seconds_left);
    if (complaint == COMPLAINT_NONE)
        return NULL;
    if (complaint == COMPLAINT_RANGE)
        return range_text(form);
    const char *own = complaint == COMPLAINT_EMPTY ? form->widget->if_empty : NULL;
    return g_strdup(form_word(form, own ? own : names[complaint]));
}

Colour notice_colour(const Form *form) {
    return form->look.seconds_left > 0 ? COLOUR_MUTED : COLOUR_ALERT;
}

void progress_draw(const Form *form, const Canvas *canvas, Area track, double radius) {
    canvas_fill(canvas, track, radius, COLOUR_HOVER);
    track.width *= fmin(fmax(form->screen->progress, 0), 1);
    canvas_fill(canvas, track, radius, COLOUR_ACCENT);
}
