#include "trials/session/stimulus_times.h"

#include "scenarios/composition.h"
#include "scenarios/image/raster.h"

// A frame on time appears at the refresh nearest its timestamp, so within half a period. One that
// has missed that refresh comes at least half a period after it, and jitter needs some room.
static const double LATE_PERIODS = 0.75;

static double count_late(const Raster *raster, const Pane *pane, const Trace *trace) {
    if (trace->period <= 0 || !raster->source)
        return NAN;
    int64_t late = 0, last = -1;
    for (guint i = 0; i < trace->frames->len; i++) {
        const FrameRecord *frame = &g_array_index(trace->frames, FrameRecord, i);
        if (frame->time_s < pane->onset)
            continue;
        if (pane->offset > 0 && frame->time_s >= pane->offset)
            return (
                double)(late +
                        MAX(raster_frame_at(raster, pane->offset - pane->onset - 1e-4) - last, 0));
        int64_t number = raster_frame_at(raster, frame->time_s - pane->onset);
        if (number <= last)
            continue;
        double delay = frame->shown_s - pane->onset - raster_frame_time(raster, number);
        late += number - last - 1 + (delay > LATE_PERIODS * trace->period);
        last = number;
    }
    return (double)late;
}

// NaN if the trial ended first.
static double shown_for(const Pane *pane, const Trace *trace) {
    double appeared = NAN;
    for (guint i = 0; trace->period > 0 && i < trace->frames->len; i++) {
        const FrameRecord *frame = &g_array_index(trace->frames, FrameRecord, i);
        if (isnan(appeared) && frame->time_s >= pane->onset)
            appeared = frame->shown_s;
        if (frame->time_s >= pane->offset)
            return frame->shown_s - appeared;
    }
    return NAN;
}

void stimulus_times_note(Trial *trial, const Trace *trace) {
    static const char *const intervals[MOST_PANES] = {"interval_1_s", "interval_2_s",
                                                      "interval_3_s", "interval_4_s",
                                                      "interval_5_s", "interval_6_s"};
    int count = composition_count(trial->scene), clips = 0;
    const Pane *panes = count ? trial->scene->panes : &(Pane){trial->scene};
    double late = 0;
    for (int i = 0; i < MAX(count, 1); i++) {
        const Raster *raster = scene_raster(panes[i].scene);
        if (raster && raster->duration > 0) {
            late += count_late(raster, &panes[i], trace);
            clips++;
        }
        if (composition_is_sequence(trial->scene))
            trial_note_number(trial, intervals[i],
                              "For how many seconds that pane of the sequence was really shown",
                              shown_for(&panes[i], trace));
    }
    if (clips)
        trial_note_number(trial, "late_frames",
                          "Frames of clips that missed their refresh, or were never shown", late);
}
