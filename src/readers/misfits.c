#include "readers/misfits.h"

bool judge_misfits(const loader_t *loader, const misfits_t *misfits) {
    uint32_t allowed = misfits->usable + (loader->options->widen ? 20 : 0);
    if (misfits->count > allowed)
        return FAIL(loader->context->fault, PLACARD_BAD_INPUT,
                    "%.900s; most of the column is of no use as a coordinate", misfits->first.message);
    if (misfits->count) notify(loader->context, "%.900s, so this row gets no label", misfits->first.message);
    return true;
}
