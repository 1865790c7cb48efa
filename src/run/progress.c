#include "run/progress.h"

#include "run/resume.h"

#define PROGRESS_INTERVAL 0.1 /* seconds */

/* In the user's values, which other ranks have only if they search with them. */
static bool find_value(const run_t *run, const runner_t *runner, int64_t *value) {
    bool root = host_is_root(run->host);
    if (runner && !run->derived.reweighted)
        *value = runner->score.value;
    else if (!root)
        return false;
    else if (runner)
        *value = problem_recount(&run->derived.listed, runner->best, run->job.threads).score.value;
    else
        *value = run->result->tally.score.value;
    return true;
}

static void note_value(run_t *run, int64_t value, double now) {
    host_t *host = run->host;
    trace_add(&run->result->trace, run_total_seconds(run), value);
    if (!host->on_progress || now < run->last_progress + PROGRESS_INTERVAL) return;
    run->last_progress = now;
    host->on_progress(host->progress_user, now - run->started,
                      problem_user_value(&run->derived.searched, value));
}

bool progress_is_due(const run_t *run, bool final) {
    host_t *host = run->host;
    bool late = clock_now() >= run->last_checkpoint + host_option(host, OPTION_CHECKPOINT_INTERVAL)->real;
    return host_option(host, OPTION_CHECKPOINT)->given && (final || late || atomic_load(&host->checkpoint));
}

void progress_observe(run_t *run, runner_t *runner, bool final) {
    host_t *host = run->host;
    double now = clock_now();
    int64_t value = 0;
    if (runner) run->progress = runner->search->progress;
    if (find_value(run, runner, &value)) note_value(run, value, now);
    bool due = run->instance->in_parts ? run->gathered != NULL : progress_is_due(run, final);
    if (due) atomic_store(&host->checkpoint, false);
    if (!due || !host_is_root(host)) return;
    resume_write(run, runner);
    run->last_checkpoint = clock_now();
    if (!final && run->checkpoint_fault.status != PLACARD_OK)
        notify(&run->context, "%s; the search goes on", run->checkpoint_fault.message);
}
