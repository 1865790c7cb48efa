#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/cli.h"

typedef struct {
    placard *handle;
    arguments_t arguments;
    bool speaker;
    bool shows_progress, progress_shown;
    bool has_pipes; /* a signal then ends the run, unless there is a labeling to keep */
} session_t;

static void show_progress(void *user, double seconds, double value) {
    session_t *session = user;
    if (session->has_pipes) process_route_signals(session->handle);
    if (seconds < 0.3 || !session->shows_progress) return;
    fprintf(stderr, "\r\033[K%.1f s, best so far %.10g (Ctrl-C keeps it)", seconds, value);
    session->progress_shown = true;
}

static void say(void *user, const char *message) {
    session_t *session = user;
    if (session->speaker)
        fprintf(stderr, "%s%s%s%s", session->progress_shown ? "\r\033[K" : "", *message ? "placard: " : "",
                message, *message ? "\n" : "");
    session->progress_shown = false;
}

static int exit_status(session_t *session, placard_status status) {
    say(session, placard_error(session->handle));
    return status == PLACARD_OK ? EXIT_DONE : status == PLACARD_BAD_USAGE ? EXIT_USAGE : EXIT_BAD_INPUT;
}

static void print_summary(const placard *handle) {
    double value = placard_number(handle, "value"), clear = placard_number(handle, "free");
    double points = placard_number(handle, "points"), overlaps = placard_number(handle, "overlaps");
    double dots = fmax(placard_number(handle, "dots"), 0);
    double outside = fmax(placard_number(handle, "outside"), 0);
    points -= dots + outside + fmax(placard_number(handle, "joined"), 0);
    printf(dots > 0 ? "%.0f labels" : "%.0f points", points);
    if (outside > 0) printf(" within the extent");
    if (dots > 0) printf(" and %.0f plain dots", dots);
    printf(": %.0f placed, %.0f free (%.2f%%), %.0f overlapping pairs", placard_number(handle, "placed"),
           clear, points > 0 ? 100 * clear / points : 100, overlaps);
    if (value != clear && value != overlaps) printf(", value %.12g", value);
    if (placard_number(handle, "unmet") > 0)
        printf(", %.0f requirements unmet", placard_number(handle, "unmet"));
    printf(", %.3f s\n", placard_number(handle, "seconds"));
    if (placard_number(handle, "optimal") == 1)
        printf("optimal: the bound is %.12g\n", placard_number(handle, "bound"));
    else if (!isnan(placard_number(handle, "bound")))
        printf("not proven optimal: the bound is %.12g, a gap of %.3f%%\n", placard_number(handle, "bound"),
               100 * placard_number(handle, "gap"));
}

static void print_result(const session_t *session) {
    const char *report = placard_report(session->handle);
    if (!session->speaker) return;
    if (session->arguments.json && report)
        puts(report);
    else if (session->arguments.json)
        printf("{\"points\": %zu}\n", placard_points(session->handle));
    else if (!session->arguments.quiet && report)
        print_summary(session->handle);
    else if (!session->arguments.quiet)
        printf("%zu points written\n", placard_points(session->handle));
}

static int check_outputs(session_t *session) {
    const arguments_t *arguments = &session->arguments;
    int status = EXIT_DONE;
    for (int i = 0; status == EXIT_DONE && i < arguments->output_count; i++)
        status = exit_status(session, placard_can_write(session->handle, arguments->outputs[i]));
    return status;
}

static bool is_command(const session_t *session, const char *name) {
    return strcmp(session->arguments.command->name, name) == 0;
}

static placard_status compute(session_t *session) {
    if (is_command(session, "check")) return placard_check(session->handle, session->arguments.files[1]);
    if (!is_command(session, "solve") && !is_command(session, "prove")) return PLACARD_OK;
    return is_command(session, "solve") ? placard_solve(session->handle) : placard_prove(session->handle);
}

static int run_command(session_t *session) {
    placard *handle = session->handle;
    const arguments_t *arguments = &session->arguments;
    if (!arguments->quiet) placard_on_notice(handle, say, session);
    session->shows_progress = !arguments->quiet && session->speaker && isatty(STDERR_FILENO);
    placard_on_progress(handle, show_progress, session);
    if (is_command(session, "solve") || is_command(session, "prove")) process_route_signals(handle);
    if (session->has_pipes && session->speaker) process_yield_signals();
    int status = check_outputs(session);
    if (status == EXIT_DONE)
        status = exit_status(session, arguments->files[0] ? placard_read(handle, arguments->files[0])
                                                          : placard_generate(handle));
    if (status == EXIT_DONE) status = check_outputs(session); /* some formats depend on the kind of input */
    if (status != EXIT_DONE) return status;
    placard_status outcome = compute(session);
    status = exit_status(session, outcome);
    if (outcome != PLACARD_OK && (!placard_report(handle) || is_command(session, "check"))) {
        if (placard_report(handle)) print_result(session);
        return status;
    }
    /* One failed output does not keep the labeling from the others. */
    for (int i = 0; i < arguments->output_count; i++) {
        if (process_may_wait_on(arguments->outputs[i])) process_yield_signals();
        int written = exit_status(session, placard_write(handle, arguments->outputs[i]));
        status = status == EXIT_DONE ? written : status;
    }
    if (status == EXIT_DONE || placard_report(handle)) print_result(session);
    return status == EXIT_DONE && process_signal() ? EXIT_SIGNAL + process_signal() : status;
}

static void print_help(const arguments_t *arguments) {
    if (arguments->version)
        printf("placard %s\n", placard_version());
    else if (arguments->document && strcmp(arguments->document, "man") == 0)
        help_print_man(stdout);
    else if (arguments->document && strcmp(arguments->document, "bash") == 0)
        help_print_bash(stdout);
    else
        help_print(stdout, arguments->command);
}

int cli_run(placard *handle, int count, char **words, bool speaker) {
    session_t session = {.handle = handle, .speaker = speaker};
    for (int i = 1; i < count; i++)
        session.has_pipes |= process_may_wait_on(words[i]) ||
                             (strchr(words[i], '=') && process_may_wait_on(strchr(words[i], '=') + 1));
    int status = arguments_parse(&session.arguments, handle, count, words);
    if (status != EXIT_DONE) {
        say(&session, session.arguments.problem);
        if (speaker && status == EXIT_USAGE) fputs("See placard --help.\n", stderr);
    } else if (!session.arguments.help && !session.arguments.version) {
        status = run_command(&session);
        if (is_command(&session, "solve") || is_command(&session, "prove")) process_route_signals(NULL);
    } else if (speaker) {
        print_help(&session.arguments);
    }
    free(session.arguments.outputs);
    if (fflush(stdout) == 0 && !ferror(stdout)) return status;
    fprintf(stderr, "placard: standard output: cannot write: %s\n", strerror(errno));
    return EXIT_BAD_INPUT;
}
