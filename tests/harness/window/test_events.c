#include "harness/window/events.h"
#include "tests/support/support.h"

#include <SDL2/SDL_events.h>
#include <string.h>

static char typed(SDL_Scancode place, SDL_Keycode symbol, Uint16 modifiers) {
    WindowEvent event;
    SDL_Event source = {.key = {SDL_KEYDOWN, .keysym = {place, symbol, modifiers}}};
    g_assert_true(event_translate(&(EventTranslator){0}, &source, 0, &event));
    return event.input.character;
}

static void test_keys(void) {
    g_assert_cmpint(typed(SDL_SCANCODE_KP_4, SDLK_KP_4, KMOD_NUM), ==, '4');
    g_assert_cmpint(typed(SDL_SCANCODE_KP_4, SDLK_LEFT, 0), ==, '4');
    g_assert_cmpint(typed(SDL_SCANCODE_6, SDLK_MINUS, 0), ==, '6');
    g_assert_cmpint(typed(SDL_SCANCODE_Q, SDLK_a, 0), ==, 'a');
    g_assert_cmpint(typed(SDL_SCANCODE_C, 0x441, 0), ==, 'c');
    g_assert_cmpint(typed(SDL_SCANCODE_C, SDLK_c, KMOD_LCTRL), ==, 0);
}

static Input click(EventTranslator *translator, Uint8 clicks, double time, double appeared) {
    SDL_Event source = {.button = {SDL_MOUSEBUTTONDOWN, .button = SDL_BUTTON_LEFT, .clicks = clicks,
                                   .x = 100, .y = 50}};
    WindowEvent event;
    Input input;
    g_assert_true(event_translate(translator, &source, time, &event));
    g_assert_false(event_for_screen(&event, time + 0.001, 0, &input));
    g_assert_true(event_for_screen(&event, appeared, appeared, &input));
    return input;
}

static void test_clicks(void) {
    EventTranslator translator = {{{2, 2}}};
    Input first = click(&translator, 1, 10, 9);
    g_assert_true(first.x == 200 && first.y == 100 && first.time == 1 && !first.repeat);
    g_assert_false(click(&translator, 2, 10.2, 9).repeat);
    g_assert_true(click(&translator, 2, 10.2, 10.1).repeat);
    g_assert_false(click(&translator, 1, 11, 10.1).repeat);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/events/keys", test_keys);
    g_test_add_func("/events/clicks", test_clicks);
    return g_test_run();
}
