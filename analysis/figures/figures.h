// Figures are drawn by a module that only `report` loads. Cairo brings in window libraries, and
// the other commands must run on machines that have none.
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct {
    const char *label;
    int colour;
    int count;
    const double *values;   // one for each participant
    double mean, low, high; // NaN for no interval
    bool joined;            // the row above has the same participants, in the same order
} PointRow;

typedef struct {
    const char *axis;
    const PointRow *rows;
    int row_count;
    bool proportion; // the axis shows all of 0 to 1
} PointFigure;

typedef struct {
    const char *const *rows, *const *categories;
    int row_count, category_count;
    const int *counts; // row by row
    bool ordered;      // the categories are the steps of a scale
} BarFigure;

typedef struct {
    float x, y;
} Point;

typedef struct {
    int colour;
    GArray *points; // of Point
} PlanPath;

typedef struct {
    char *title;
    GArray *walls;   // of Point, two for each
    GArray *targets; // of Point
    GArray *tracks;  // of PlanPath
} PlanPanel;

typedef struct {
    const PlanPanel *const *plans;
    int plan_count;
    const char *const *colours; // what each stands for
    int colour_count;
} PathFigure;

typedef struct {
    double x, y;
} ChartPoint;

typedef enum {
    SERIES_LINE,
    SERIES_DOTS,
    SERIES_RINGS,
    SERIES_CURVE, // a stronger line
    SERIES_DASHES,
} SeriesStyle;

typedef struct {
    int panel, colour;
    SeriesStyle style;
    const ChartPoint *points;
    int count;
} ChartSeries;

typedef struct {
    const char *x_axis, *y_axis;
    bool log_x, log_y;
    bool proportion; // the y axis shows all of 0 to 1
    bool circular;   // x is in degrees clockwise from the top, and y from 0 to 1 at the rim
    const char *const *panels, *const *colours; // their titles, and what each stands for
    const ChartSeries *series;
    int panel_count, colour_count, series_count;
} ChartFigure;

typedef struct {
    double x, y;      // shares of the picture, from its top left
    double normal[3]; // to the right, upwards and towards the viewer
    double error;     // degrees
} GaugeSpot;

typedef struct {
    const char *title;
    const unsigned char *png;
    size_t png_size;
    const GaugeSpot *spots;
    int spot_count;
} GaugePanel;

typedef struct {
    const GaugePanel *panels;
    int panel_count;
    const char *scale; // what the colours stand for
    double largest;    // the error at the scale's dark end
    int conditions;    // the panels of the first stimulus
} GaugeFigure;

typedef struct {
    const char *label, *axis;
    double value, low, high;
    double null, margins[2]; // NaN for no margin
    bool logarithmic, filled;
} ForestRow;

typedef struct {
    const ForestRow *rows;
    int row_count;
} ForestFigure;

// One of the kinds is set.
typedef struct {
    const PointFigure *points;
    const BarFigure *bars;
    const PathFigure *paths;
    const ChartFigure *chart;
    const GaugeFigure *gauges;
    const ForestFigure *forest;
    double width;   // in points; 0 for the default
    bool simulated; // says so within the figure, which may travel without the report
} Figure;

// The module's one entry. Appends the figure to both; gives NULL, or else the cause of a failure.
typedef const char *FigureDraw(const Figure *figure, GString *svg, GString *pdf);
__attribute__((visibility("default"))) FigureDraw figure_draw;
