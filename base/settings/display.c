#include "base/settings/display.h"

#include "base/text.h"

#include <math.h>

const Setting display_settings[] = {
    {"display.width_cm", SETTING_NUMBER, "cm", 3, 3000, "53",
     .help = "The width of the display's lit area. Sizes in degrees need it to be given."},
    {"display.distance_cm", SETTING_NUMBER, "cm", 3, 3000,
     .help = "From the participant's eyes to the display."},
    {"display.width_px", SETTING_INTEGER, "display pixels", 1, 1000000, "1920",
     .help = "The pixels across display.width_cm. Sightline fills it in."},
    {"display.picture_px", SETTING_INTEGER, "display pixels", 1, 1000000, "940",
     .help = "The shorter side of the scene's picture. Sightline fills it in."},
    {0}};

bool display_known(const Settings *settings) {
    return settings_given(settings, "display.distance_cm") &&
           settings_given(settings, "display.width_cm");
}

bool display_require(const Settings *settings, const char *name, GError **error) {
    return display_known(settings) ||
           fail_input(error, settings_location(settings, name),
                      "%s is %s, which needs the viewing geometry. Set display.width_cm and "
                      "display.distance_cm.",
                      name, settings_text(settings, name));
}

static bool check_range(const Settings *settings, const Setting *setting, double pixels,
                        const char *remedy, GError **error) {
    return (pixels >= setting->minimum && pixels <= setting->maximum) ||
           fail_input(error, settings_location(settings, setting->name),
                      "%s is %s, which makes %.4g pixels, outside its range of %g to %g. %s",
                      setting->name, settings_text(settings, setting->name), pixels,
                      setting->minimum, setting->maximum, remedy);
}

bool display_check(const Settings *settings, GError **error) {
    const SettingsRegistry *registry = settings_registry(settings);
    for (int i = 0; i < registry_count(registry); i++) {
        const Setting *setting = registry_setting(registry, i);
        if (g_strcmp0(setting->unit, "pixels") == 0 &&
            g_str_has_suffix(settings_text(settings, setting->name), "deg") &&
            !(display_require(settings, setting->name, error) &&
              check_range(settings, setting, settings_number(settings, setting->name),
                          "Choose another angle.", error)))
            return false;
    }
    return true;
}

void display_put_pixels(Settings *settings, int width, int picture) {
    if (!display_known(settings) && !settings_given(settings, "view.size"))
        return;
    settings_put(settings, "display.width_px", number_text(width).text);
    settings_put(settings, "display.picture_px", number_text(picture).text);
}

void display_magnify(Settings *settings, double factor) {
    settings_scale_unit(settings, "pixels", factor);
    if (display_known(settings) || settings_given(settings, "display.picture_px"))
        settings_scale_unit(settings, "display pixels", factor);
}

double display_pixels_a_cm(const Settings *settings) {
    return settings_number(settings, "display.width_px") /
           settings_number(settings, "display.width_cm");
}

double display_focal_length(const Settings *settings) {
    return settings_number(settings, "display.distance_cm") * display_pixels_a_cm(settings);
}
