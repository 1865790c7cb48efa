/* The command line. It knows only the public API. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

#include "placard.h"

enum { EXIT_DONE = 0, EXIT_BAD_INPUT = 1, EXIT_USAGE = 2, EXIT_SIGNAL = 128 };

typedef struct {
    const char *name, *operands, *summary;
    int files; /* operands that it takes */
    bool needs_output;
} command_t;

extern const command_t commands[]; /* ends with a NULL name */

typedef struct {
    const command_t *command; /* NULL for a bare --help or --version */
    const char *files[2];
    const char **outputs; /* malloc'd */
    int output_count;
    bool json, quiet, help, version;
    const char *document; /* --help=man or --help=bash */
    char problem[1200];   /* why parsing failed */
} arguments_t;

/* Passes the library's options on to the handle. Returns an exit status. */
int arguments_parse(arguments_t *arguments, placard *handle, int count, char **words);

/* Whether the option in this row of placard_describe belongs to the command. */
bool option_applies(size_t row, const command_t *command);

void help_print(FILE *out, const command_t *command);
void help_print_man(FILE *out);
void help_print_bash(FILE *out);

/* Runs a command line on the handle, and returns the exit status. Only a `speaker` prints; under MPI that is
 * rank 0. */
int cli_run(placard *handle, int count, char **words, bool speaker);

/* Process-wide settings that a library may not make. Call before anything else. */
void process_tune(void);
/* INT and TERM stop the handle's search, and USR1 asks for a checkpoint. The handle may be NULL. */
void process_route_signals(placard *handle);
/* Until the next process_route_signals, INT and TERM end the process, as they must if it may wait on a pipe.
 */
void process_yield_signals(void);
bool process_may_wait_on(const char *path);
/* The INT or TERM that came, or 0. */
int process_signal(void);
