#include "scene/kinds.h"

#define KIND_TRAITS(identifier, word, generator, ...) {__VA_ARGS__},
const kind_traits_t kind_traits[] = {LABEL_KINDS(KIND_TRAITS)};

label_kind_t kind_for_shape(shape_kind_t shape, label_kind_t wanted) {
    if (wanted != KIND_AUTO && kind_traits[wanted].labels <= shape) return wanted;
    for (label_kind_t kind = 0; kind < KIND_AUTO; kind++)
        if (kind_traits[kind].labels == shape) return kind;
    return KIND_POINT;
}
