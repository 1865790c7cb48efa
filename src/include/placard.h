/* placard: label placement.
 *
 * A handle holds options, one problem and one labeling. Set options, load a problem, solve, then
 * read or write the labeling. Handles are independent: any number may be used at once, each from one
 * thread at a time. No function prints, exits or aborts. A call that fails returns a status and
 * leaves a message in placard_error().
 *
 * SPDX-License-Identifier: MIT */
#ifndef PLACARD_H
#define PLACARD_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A DLL exports these functions by a list that the build makes from this file. So on Windows, the same
 * declarations serve the DLL and the static library. */
#if defined(__GNUC__) && !defined(_WIN32)
#define PLACARD_API __attribute__((visibility("default")))
#else
#define PLACARD_API
#endif

typedef struct placard placard;

/* Later releases may add statuses: treat any but PLACARD_OK as a failure. */
typedef enum placard_status {
    PLACARD_OK = 0,
    PLACARD_BAD_INPUT = 1,   /* a file or array is damaged, contradictory or past a limit */
    PLACARD_BAD_USAGE = 2,   /* an unknown option, a bad value, or calls out of order */
    PLACARD_IO_ERROR = 3,    /* a file could not be read or written */
    PLACARD_NO_MEMORY = 4,   /* an allocation failed, or would not fit in the memory at hand */
    PLACARD_UNAVAILABLE = 5, /* this build or this machine lacks the feature */
    PLACARD_BROKEN_RULE = 6, /* placard_check: the labeling breaks the objective's rule */
    PLACARD_INTERNAL = 7     /* a self-check failed: a bug in placard */
} placard_status;

PLACARD_API const char *placard_version(void);

/* NULL when out of memory. placard_free accepts NULL. */
PLACARD_API placard *placard_new(void);
PLACARD_API void placard_free(placard *handle);

/* Why the last call failed, or "". Valid until the next call on the handle. */
PLACARD_API const char *placard_error(const placard *handle);

/* Options have the names of the command line's flags, without the dashes, and the same values:
 * ("objective", "select"), ("preferences", "true"), ("set", "r=70"). A NULL value restores the
 * default. Options that shape the input take effect when a problem is loaded. */
PLACARD_API placard_status placard_set(placard *handle, const char *name, const char *value);

/* Lists what can be set. `table` is "options", "algorithms", or for the parameters of
 * `set` an algorithm's name, "islands", "prove" or "export". `field` is "name" or "help"; options and
 * parameters also have "value" (the form of the value, "" for a flag) and "default"; options also have
 * "commands". NULL past the last row. */
PLACARD_API const char *placard_describe(const char *table, size_t row, const char *field);

/* Each of these five replaces the handle's problem and drops its labeling; after a failure the handle
 * has no problem. Arrays are copied. Point p has counts[p] candidates, best first, and candidates are
 * numbered from 0 through all points in order. */
PLACARD_API placard_status placard_read(placard *handle, const char *path);
/* A random map, shaped by the options points, seed, positions, page and label-size. */
PLACARD_API placard_status placard_generate(placard *handle);
/* `pairs` holds two candidate numbers for each conflict. */
PLACARD_API placard_status placard_load_graph(placard *handle, size_t points, const uint32_t *counts,
                                              size_t conflicts, const uint32_t *pairs);
/* `boxes` holds x0, y0, x1, y1 for each candidate. */
PLACARD_API placard_status placard_load_boxes(placard *handle, size_t points, const uint32_t *counts,
                                              const double *boxes);
/* Points, and the sizes of their labels. They are laid out as a table with the columns x, y, width and height
 * would be: in page units, unless the options fit or degrees say otherwise. A point with a NaN coordinate or
 * a size of 0 gets no label. With the option label-size, `width` and `height` are not read. */
PLACARD_API placard_status placard_load_points(placard *handle, size_t points, const double *x,
                                               const double *y, const double *width, const double *height);

/* Gives each point of the loaded problem a value, in place of the column that the option `name` would name,
 * and drops the labeling. NULL takes the values away. A conflict graph takes weights only.
 *   "weight"    0 or more
 *   "priority"  higher first; NaN comes last
 *   "require"   0 or NaN for no, else yes
 *   "pin"       a position as placard_position counts it; 0 or NaN for none
 *   "symbol-size"  of its dot, for points; NaN for that of the option */
PLACARD_API placard_status placard_load_column(placard *handle, const char *name, const double *values);
/* The same for "weight". */
PLACARD_API placard_status placard_load_weights(placard *handle, const double *weights);

/* Adds shapes that the labels of the loaded map keep off, and drops the labeling. Shape s has counts[s]
 * vertices, and `xy` holds x and y for each, in the input's coordinates. One vertex is a point, a path that
 * ends where it began is an area, and any other is a line. */
PLACARD_API placard_status placard_add_obstacles(placard *handle, size_t shapes, const uint32_t *counts,
                                                 const double *xy);

/* Gives the loaded map earlier labels to start from, as the option "start" does with placements, and drops
 * the labeling. `boxes` is laid out as placard_boxes writes it, with NaN for a label that was hidden. A box
 * without area, such as one of zeros, stands for a point that is new. Only the labels near a change move,
 * unless the option "hold" is false. A box is a wish: sizes come from the loaded map. NULL takes the start
 * away. */
PLACARD_API placard_status placard_load_start(placard *handle, const double *boxes);

/* Finds a labeling. A run that is stopped early succeeds, with the best labeling so far. */
PLACARD_API placard_status placard_solve(placard *handle);
/* As placard_solve; it works on a proof too, and the report always has a valid bound. */
PLACARD_API placard_status placard_prove(placard *handle);
/* Reads a stored labeling or placements, and verifies and recounts them. Each label at fault gets a notice.
 * The report is there even with PLACARD_BROKEN_RULE. */
PLACARD_API placard_status placard_check(placard *handle, const char *path);

/* Asks the running solve, or else the next one, to stop or to write its checkpoint now. Safe in a
 * signal handler and from any thread. */
PLACARD_API void placard_request_stop(placard *handle);
PLACARD_API void placard_request_checkpoint(placard *handle);

/* Callbacks run on the thread that called the library. Progress gives the objective's value so far;
 * a notice is something about the input that the user should hear, and that is no error. */
typedef void placard_progress_fn(void *user, double seconds, double value);
typedef void placard_notice_fn(void *user, const char *message);
PLACARD_API void placard_on_progress(placard *handle, placard_progress_fn *callback, void *user);
PLACARD_API void placard_on_notice(placard *handle, placard_notice_fn *callback, void *user);

PLACARD_API size_t placard_points(const placard *handle);
/* The point's chosen candidate, counted from 1 within the point; 0 if it has none. A label with a leader has
 * its nearest candidate here, and placard_boxes tells where it stands. */
PLACARD_API uint32_t placard_position(const placard *handle, size_t point);
/* Writes x0, y0, x1, y1 of each point's label, in page units; NaN if it is hidden. */
PLACARD_API placard_status placard_boxes(placard *handle, double *boxes);
/* Writes x and y of the end of each point's leader at its label; NaN without one. */
PLACARD_API placard_status placard_leaders(placard *handle, double *ends);
/* With the option "zoom": writes the level from which each label is shown; NaN if it never is. Boxes are then
 * relative to their points. */
PLACARD_API placard_status placard_minzooms(placard *handle, double *levels);
/* Writes placard_position of each point. */
PLACARD_API placard_status placard_positions(placard *handle, uint32_t *positions);
/* Writes up to `room` pairs of seconds and the best value by then, and returns how many there are. */
PLACARD_API size_t placard_trace(const placard *handle, double *pairs, size_t room);

/* The last solve, proof or check as one JSON object, or NULL. Valid until the next of those. */
PLACARD_API const char *placard_report(const placard *handle);
/* A number of the report by its key, such as "free" (true is 1), or NaN. */
PLACARD_API double placard_number(const placard *handle, const char *key);

/* Writes the labeling or the problem, in the format that the extension names. The file is replaced
 * atomically; of a GeoPackage, only placard's layer is. placard_can_write tells before a long run whether the
 * format and the folder will do. */
PLACARD_API placard_status placard_write(placard *handle, const char *path);
PLACARD_API placard_status placard_can_write(placard *handle, const char *path);

#ifdef __cplusplus
}
#endif

#endif
