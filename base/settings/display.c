#include "base/settings/display.h"

#include "base/settings/reads.h"
#include "base/text.h"

#include <math.h>

const Setting display_settings[] = {
    {"display.width_cm", SETTING_NUMBER, "cm", 3, 3000, "53",
     .help = "The width of the display's lit area. Sizes in degrees need it to be given."},
    {"display.distance_cm", SETTING_NUMBER, "cm", 3, 3000,
     .help = "From the participant's eyes to the display."},
    {"display.card", SETTING_BOOLEAN, .initial = "false",
     .help = "Starts each session with a page that measures display.width_cm with a bank card."},
    {"display.gamma", SETTING_NUMBER, NULL, 0.5, 4,
     .help = "The display's measured gamma. Every screen is corrected so that the display gives "
             "the light that an sRGB one would."},
    {"display.scale", SETTING_NUMBER, NULL, 0.05, 32, "1",
     .help = "Multiplies every size that is given in pixels, as view --scale does."},
    {"display.width_px", SETTING_INTEGER, "display pixels", 1, 1000000, "1920",
     .help = "The pixels across display.width_cm. Sightline fills it in."},
    {"display.picture_px", SETTING_INTEGER, "display pixels", 1, 1000000, "940",
     .help = "The shorter side of the scene's picture. Sightline fills it in."},
    {0}};

bool display_known(const Settings *settings) {
    return settings_given(settings, "display.distance_cm") &&
           (settings_given(settings, "display.width_cm") ||
            settings_boolean(settings, "display.card"));
}

bool display_require(const Settings *settings, const char *name, GError **error) {
    return display_known(settings) ||
           fail_input(error, settings_location(settings, name),
                      "%s is %s, which needs the viewing geometry. Set display.distance_cm, and "
                      "display.width_cm or display.card.",
                      name, settings_text(settings, name));
}

static bool check_size(const Settings *settings, const Setting *setting, GError **error) {
    const char *text = settings_text(settings, setting->name);
    bool angle = g_str_has_suffix(text, "deg");
    if (angle && !display_require(settings, setting->name, error))
        return false;
    double pixels = settings_number(settings, setting->name);
    return !*text || (pixels >= setting->minimum && pixels <= setting->maximum) ||
           fail_input(
               error, settings_location(settings, setting->name),
               "%s is %s, which makes %.4g pixels, outside its range of %g to %g. Change it%s.",
               setting->name, text, pixels, setting->minimum, setting->maximum,
               angle ? "" : ", or the scale");
}

bool display_check(const Settings *settings, GError **error) {
    const SettingsRegistry *registry = settings_registry(settings);
    GHashTable *reads = settings_note_reads(NULL); // to check a size is not to use it
    bool sound = true;
    for (int i = 0; sound && i < registry_count(registry); i++) {
        const Setting *setting = registry_setting(registry, i);
        sound = g_strcmp0(setting->unit, "pixels") != 0 || check_size(settings, setting, error);
    }
    settings_note_reads(reads);
    return sound;
}

bool display_convert(Settings *others, const Settings *condition, GError **error) {
    const SettingsRegistry *registry = settings_registry(others);
    for (int i = 0; i < registry_count(registry); i++) {
        const Setting *setting = registry_setting(registry, i);
        const char *text = settings_text(others, setting->name);
        if (g_strcmp0(setting->unit, "pixels") != 0 || !*text)
            continue;
        double number = g_ascii_strtod(text, NULL);
        if (!g_str_has_suffix(text, "deg"))
            number *= settings_number(condition, "display.scale");
        else if (display_known(condition))
            number = 2 * tan(number * G_PI / 360) * display_focal_length(condition);
        else
            return fail_input(error, NOWHERE,
                              "%s needs display.width_cm and display.distance_cm. Set them.", text);
        if (!settings_set(others, setting->name,
                          number_text(fmax(round(number), setting->minimum)).text, NOWHERE, error))
            return false;
    }
    return true;
}

double display_pixels_a_cm(const Settings *settings) {
    return settings_number(settings, "display.width_px") /
           settings_number(settings, "display.width_cm");
}

double display_focal_length(const Settings *settings) {
    return settings_number(settings, "display.distance_cm") * display_pixels_a_cm(settings);
}
