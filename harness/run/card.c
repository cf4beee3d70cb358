#include "harness/run/card.h"

#include "harness/screens/canvas.h"
#include "harness/screens/widget.h"
#include "trials/session/strings.h"

#include <math.h>

// ISO/IEC 7810 ID-1, in centimetres.
static const double CARD_WIDTH = 8.56, CARD_HEIGHT = 5.398, CARD_CORNER = 0.318;
static const double NARROWEST = 40, MARGIN = 24; // pixels

const Setting card_strings[] = {
    STRING("card.prompt", "Hold a bank card on the screen, and make the shape exactly as wide.",
           "On the page that measures the display"),
    STRING("card.controls", "Drag its right edge, or use the wheel or the arrow keys.",
           "Below that prompt"),
    {0}};

typedef struct {
    Size window;
    int room;     // above the bar
    double left;  // stays, so that the card need not be moved
    double width; // whole pixels
    bool dragging;
} Card;

static void paint_card(const Card *card, Theme theme, uint8_t *pixels) {
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        pixels, CAIRO_FORMAT_ARGB32, card->window.width, card->room, 4 * card->window.width);
    Canvas canvas = {cairo_create(surface),
                     .width = card->window.width,
                     .height = card->room,
                     .unit = 1,
                     .clip = {0, 0, card->window.width, card->room},
                     .theme = theme};
    double cm = card->width / CARD_WIDTH, height = CARD_HEIGHT * cm;
    Area shape = {card->left, (card->room - height) / 2, card->width, height};
    canvas_fill(&canvas, canvas_whole(&canvas), 0, COLOUR_BACKGROUND);
    canvas_fill(&canvas, shape, CARD_CORNER * cm, COLOUR_ACCENT);
    canvas_fill(&canvas, (Area){shape.x + cm, shape.y + 1.9 * cm, 1.2 * cm, 0.9 * cm}, 0.15 * cm,
                COLOUR_CHOSEN);
    for (int i = 0; i < 4; i++)
        canvas_fill(&canvas,
                    (Area){shape.x + (1 + 1.7 * i) * cm, shape.y + 3.6 * cm, 1.4 * cm, 0.3 * cm},
                    0.15 * cm, COLOUR_CHOSEN);
    for (int i = 1; i <= 2; i++) // a grip
        canvas_fill(&canvas,
                    (Area){shape.x + shape.width - 0.2 * i * cm, shape.y + 2.2 * cm, 2, cm}, 1,
                    COLOUR_CHOSEN);
    cairo_destroy(canvas.cairo);
    cairo_surface_destroy(surface);
}

static void resize(Card *card, double width) {
    card->width = round(fmax(fmin(width, card->window.width - card->left), NARROWEST));
}

// False if the input is for the bar.
static bool take_input(Card *card, const Input *input) {
    if (input->kind == INPUT_PRESS || input->kind == INPUT_RELEASE)
        card->dragging = input->kind == INPUT_PRESS && input->y < card->room;
    int step = (input->key == KEY_RIGHT || input->key == KEY_UP) -
               (input->key == KEY_LEFT || input->key == KEY_DOWN);
    if (input->kind == INPUT_KEY_DOWN && step)
        resize(card, card->width + step * (input->shift ? 10 : 1));
    else if (input->kind == INPUT_WHEEL)
        resize(card, card->width + 2 * input->y);
    else if (card->dragging && (input->kind == INPUT_PRESS || input->kind == INPUT_MOVE))
        resize(card, input->x - card->left);
    else
        return false;
    return true;
}

double card_measure(RunContext *context, double guess_cm) {
    Window *window = context->window;
    Size size = window_size(window);
    double display = window_display_width(window), guess = CARD_WIDTH * display / guess_cm;
    Card card = {size, form_scene_height(size.width, size.height),
                 round(fmax((size.width - 1.5 * guess) / 2, MARGIN))};
    resize(&card, guess);
    Question question = {.type = response_named(response_list, "button")};
    Screen screen = {SCREEN_RESPONSE, settings_text(context->strings, "card.prompt"),
                     settings_text(context->strings, "card.controls"), .progress = -1,
                     .question = &question};
    g_autoptr(Form) form = form_new(&(FormDescription){&screen, context->strings, size.width,
                                                       size.height, .theme = context->theme});
    size_t bytes = (size_t)4 * size.width * size.height;
    double start = window_clock();
    run_announce(context, &screen);
    for (;;) {
        Painting painting = form_paint(form, 0);
        g_autofree uint8_t *pixels = g_memdup2(painting.pixels, bytes);
        paint_card(&card, context->theme, pixels);
        window_paint(window, &(Painting){pixels, {{0, 0, size.width, size.height}}, 1, true}, size);
        window_present(window);
        WindowEvent event;
        Input input;
        for (double until = INFINITY; window_next_event(window, until, &event); until = 0)
            if (event.kind == EVENT_CLOSE || event.kind == EVENT_TERMINATE) {
                if (!dialog_interruption(context, event.kind))
                    return 0;
            } else if (event_for_screen(&event, start, start, &input) &&
                       !take_input(&card, &input) && form_handle(form, &input)) {
                return fmin(fmax(round(100 * CARD_WIDTH * display / card.width) / 100, 3), 3000);
            }
    }
}
