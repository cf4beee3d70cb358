// What lies above the bar: the cue, the marks, the fixation cross, or a part of the response.
#include "harness/screens/parts.h"

#include <math.h>

static void draw_cross(const Canvas *canvas) {
    if (!canvas->cairo)
        return;
    int x = canvas->width / 2, y = form_scene_height(canvas->width, canvas->height) / 2;
    int arm = (int)ceil(18 * canvas->unit), half = (int)ceil(1.2 * canvas->unit);
    canvas_paint(canvas, (Rectangle){x - arm, y - half, 2 * arm, 2 * half}, COLOUR_BRIGHT, 1);
    canvas_paint(canvas, (Rectangle){x - half, y - arm, 2 * half, 2 * arm}, COLOUR_BRIGHT, 1);
}

static Area caption_area(const Canvas *canvas, const Caption *caption) {
    Area scene = scene_area(canvas);
    vec2s size = glms_vec2_sub(caption->high, caption->low);
    return area_inset((Area){caption->low.x * scene.width, caption->low.y * scene.height,
                             size.x * scene.width, size.y * scene.height},
                      3);
}

static void draw_captions(const Form *form, const Canvas *canvas) {
    for (int i = 0; i < form->screen->caption_count; i++) {
        const Caption *caption = &form->screen->captions[i];
        Area area = caption_area(canvas, caption);
        Type type = {fmin(20, 0.62 * area.height), true, ALIGN_MIDDLE};
        double width = canvas_text_width(canvas, caption->text, type) + 28;
        type.size *= fmin(area.width / width, 1);
        area.x += fmax(area.width - width, 0) / 2;
        area.width = fmin(area.width, width);
        canvas_fill(canvas, area, 6, COLOUR_BACKGROUND);
        canvas_label(canvas, caption->text, type, COLOUR_BRIGHT, area);
    }
}

void scene_layer_draw(const Form *form, const Canvas *canvas) {
    Canvas plain = canvas_unmirrored(canvas);
    Area scene = scene_area(canvas), frame = cue_frame(form);
    if (frame.width > 0) {
        int edge = form_cue_place(form->screen, canvas->width, canvas->height).edge;
        canvas_fill(&plain, frame, 4, COLOUR_EDGE);
        picture_draw(form->cue, &plain, area_inset(frame, edge / canvas->unit));
    }
    if (form->screen->kind == SCREEN_FIXATION) {
        draw_cross(&plain);
    } else if (form->screen->kind == SCREEN_STIMULUS && !form->scene_hidden) {
        marks_draw(form, &plain);
        draw_captions(form, &plain);
        if (form->widget->draw_over_scene)
            form->widget->draw_over_scene(form, &plain, scene);
    } else if (form->widget->draw_without_scene) {
        form->widget->draw_without_scene(form, &plain, scene);
    } else {
        canvas_label(&plain, form_word(form, "form.hidden"), (Type){20, false, ALIGN_MIDDLE},
                     COLOUR_MUTED, area_inset(scene, 40));
    }
}

// Parts that overlap become one, since none may be blended twice.
static int add_part(Rectangle *parts, int count, Rectangle part) {
    for (int i = 0; i < count; i++) {
        Rectangle other = parts[i];
        if (!rectangle_intersection(part, other).width)
            continue;
        int x = MIN(part.x, other.x), y = MIN(part.y, other.y);
        parts[i] = parts[count - 1];
        return add_part(parts, count - 1,
                        (Rectangle){x, y, MAX(part.x + part.width, other.x + other.width) - x,
                                    MAX(part.y + part.height, other.y + other.height) - y});
    }
    parts[count] = part;
    return count + (part.width > 0 && part.height > 0);
}

int scene_layer_parts(const Form *form, Rectangle *parts) {
    Canvas canvas = canvas_unmirrored(&form->canvas);
    Rectangle scene = canvas_pixels(&canvas, scene_area(&canvas));
    int count =
        add_part(parts, 0, (Rectangle){0, scene.height, scene.width, canvas.height - scene.height});
    Rectangle over[2 + MOST_MARKS] = {canvas_pixels(&canvas, cue_frame(form))};
    if (form->widget->bounds_over_scene)
        over[1] = form->widget->bounds_over_scene(form);
    marks_bounds(form, over + 2);
    for (int i = 0; i < 2 + form->screen->mark_count; i++)
        count = add_part(parts, count, rectangle_intersection(over[i], scene));
    for (int i = 0; i < form->screen->caption_count; i++)
        count = add_part(parts, count,
                         canvas_pixels(&canvas, caption_area(&canvas, &form->screen->captions[i])));
    return count;
}
