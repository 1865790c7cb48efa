#include "exact/export.h"

#include "model/reduce.h"

enum { MODEL, REDUCE };
enum { TERMS_IN_LINE = 8 }; /* readers limit a line's length */

const setting_t export_settings[] = {
    {"model", SETTING_CHOICE, FORMULATION_NAMES, "clique", 0, 0,
     "for .lp and .mps: the clique model, or one of Mauri, Ribeiro and Lorena's two", NULL},
    {"reduce", SETTING_FLAG, "true|false", "false", 0, 0, "leave out the positions that reductions rule out",
     NULL},
    {0}};

static void write_name(sink_t *sink, const column_t *column) {
    const uint32_t parts[] = {column->point, column->position == HIDDEN ? NO_POINT : column->position,
                              column->other,
                              column->other_position == HIDDEN ? NO_POINT : column->other_position};
    sink_char(sink, column->kind);
    for (int i = 0; i < 4; i++) {
        if (parts[i] == NO_POINT) continue;
        if (i) sink_char(sink, i == 2 ? 'q' : '_');
        sink_whole(sink, (uint64_t)parts[i] + 1);
    }
}

static void write_term(sink_t *sink, double coefficient, const column_t *column, uint32_t index) {
    sink_text(sink, index % TERMS_IN_LINE == TERMS_IN_LINE - 1 ? "\n  " : " ");
    sink_text(sink, coefficient < 0 ? "- " : "+ ");
    if (fabs(coefficient) != 1) {
        sink_real(sink, fabs(coefficient));
        sink_char(sink, ' ');
    }
    write_name(sink, column);
}

static void write_lp(sink_t *sink, const mip_t *mip, const problem_t *problem) {
    sink_text(sink, problem->objective == OBJECTIVE_OVERLAPS ? "Minimize\n value:" : "Maximize\n value:");
    for (uint32_t c = 0, terms = 0; c < mip->columns; c++)
        if (mip->column[c].cost || !c)
            write_term(sink, problem_user_value(problem, mip->column[c].cost), mip->column + c, terms++);
    sink_text(sink, "\nSubject To\n");
    for (uint32_t r = 0; r < mip->rows; r++) {
        uint32_t start = mip_row_start(mip, r);
        if (start == mip->row[r].end) continue;
        sink_format(sink, " r%u:", r + 1);
        for (uint32_t e = start; e < mip->row[r].end; e++)
            write_term(sink, mip->coefficient[e], mip->column + mip->entry[e], e - start);
        sink_format(sink, " %s %d\n", mip->row[r].equal ? "=" : "<=", mip->row[r].limit);
    }
    sink_text(sink, "Binaries\n");
    for (uint32_t c = 0; c < mip->columns; c++) {
        sink_char(sink, ' ');
        write_name(sink, mip->column + c);
        sink_char(sink, '\n');
    }
    sink_text(sink, "End\n");
}

static void write_mps_entry(sink_t *sink, const column_t *column, uint32_t row, double coefficient) {
    sink_char(sink, ' ');
    write_name(sink, column);
    sink_format(sink, row ? " r%u " : " value ", row);
    sink_real(sink, coefficient + 0.0);
    sink_char(sink, '\n');
}

static void write_mps(sink_t *sink, const mip_t *mip, const mip_columns_t *columns,
                      const problem_t *problem) {
    double sign = problem->objective == OBJECTIVE_OVERLAPS ? 1 : -1;
    if (sign < 0) sink_text(sink, "* The optimum is minus the value.\n");
    sink_text(sink, "NAME placard FREE\nROWS\n N value\n");
    for (uint32_t r = 0; r < mip->rows; r++)
        sink_format(sink, " %c r%u\n", mip->row[r].equal ? 'E' : 'L', r + 1);
    sink_text(sink, "COLUMNS\n MARKER 'MARKER' 'INTORG'\n");
    for (uint32_t c = 0; c < mip->columns; c++) {
        write_mps_entry(sink, mip->column + c, 0, sign * problem_user_value(problem, mip->column[c].cost));
        for (uint32_t e = columns->first[c]; e < columns->first[c + 1]; e++)
            write_mps_entry(sink, mip->column + c, columns->row[e] + 1, columns->coefficient[e]);
    }
    sink_text(sink, " MARKER 'MARKER' 'INTEND'\nRHS\n");
    for (uint32_t r = 0; r < mip->rows; r++) sink_format(sink, " RHS r%u %d\n", r + 1, mip->row[r].limit);
    sink_text(sink, "BOUNDS\n");
    for (uint32_t c = 0; c < mip->columns; c++) {
        sink_text(sink, " UP BOUND ");
        write_name(sink, mip->column + c);
        sink_text(sink, " 1\n");
    }
    sink_text(sink, "ENDATA\n");
}

static void add_quota_row(mip_t *mip, const problem_t *problem, uint32_t quota) {
    for (uint32_t c = 0; c < mip->columns; c++)
        if (column_takes_position(mip->column + c) && problem_requires(problem, mip->column[c].point))
            mip_add_entry(mip, c, -1);
    mip_end_row(mip, -(int)quota, false);
}

static bool build_model(mip_t *mip, const problem_t *problem, const model_request_t *request,
                        const context_t *context) {
    formulation_t formulation = (formulation_t)request->parameter[MODEL].whole;
    if (!formulation_check(problem, formulation, context->fault)) return false;
    problem_t view = problem_borrow(problem);
    bool ok = true;
    if (request->parameter[REDUCE].whole) {
        mask_t *remaining = POOL_ROOM(&view.pool, mask_t, problem->graph.points);
        ok = remaining && reduce_positions(problem, remaining, &CONTROL_NONE, context->threads);
        view.usable = remaining;
    }
    if (request->quota) view.required = NULL;
    if (ok) ok = formulate(mip, &view, formulation, view.graph.points, &CONTROL_NONE);
    if (ok && request->quota) add_quota_row(mip, problem, request->quota);
    problem_free(&view);
    return ok && !mip->failed;
}

bool export_model(sink_t *sink, const problem_t *problem, const model_request_t *request,
                  const context_t *context) {
    pool_t pool = {0};
    mip_t mip = {0};
    mip_columns_t columns;
    bool ok = build_model(&mip, problem, request, context);
    if (ok && request->mps) ok = mip_transpose(&mip, &columns, &pool);
    if (ok) {
        sink_format(sink, "%c placard %s, objective %s\n", request->mps ? '*' : '\\', PLACARD_VERSION,
                    objective_name(problem->objective));
        if (request->mps)
            write_mps(sink, &mip, &columns, problem);
        else
            write_lp(sink, &mip, problem);
    }
    mip_free(&mip);
    pool_release(&pool);
    return ok;
}
