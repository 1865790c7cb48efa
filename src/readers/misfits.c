#include "readers/misfits.h"

bool judge_misfits(const loader_t *loader, misfits_t *misfits) {
    lockstep_t *lockstep = loader->options->lockstep;
    if (!lockstep_take_first(lockstep, misfits->count > 0, &misfits->first, sizeof misfits->first))
        return true;
    uint64_t count = lockstep_total(lockstep, misfits->count);
    uint64_t usable = lockstep_total(lockstep, misfits->usable);
    if (count > usable)
        return FAIL(loader->context->fault, PLACARD_BAD_INPUT,
                    "%.900s; most of the column is of no use as a coordinate", misfits->first.message);
    notify(loader->context, "%.900s, so this row gets no label", misfits->first.message);
    return true;
}
