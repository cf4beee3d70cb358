#include "scenarios/modifiers/footage/calibration.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autofree char *text = g_utf8_make_valid((const char *)data, (gssize)size);
    g_autoptr(GArray) poses = g_array_new(FALSE, FALSE, sizeof(Pose));
    g_autoptr(GError) error = NULL;
    Calibration calibration;
    bool read = calibration_parse(text, "lens.yml", &calibration, poses, &error);
    g_assert_true(read == !error);
    if (read && calibration_fit(&calibration, 640, 480))
        g_assert_true(calibration.widest > 0 && isfinite(calibration.widest));
    return 0;
}
