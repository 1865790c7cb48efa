#include "readers/layer_choice.h"

#include <string.h>
#include <strings.h>

#include "readers/name_list.h"

enum { ANY_SHAPE = WITH_POINTS | WITH_LINES | WITH_AREAS };

static name_list_t list_all(const layer_offer_t *offers, size_t count) {
    name_list_t names = {0};
    for (size_t i = 0; i < count; i++) name_list_add(&names, offers[i].name);
    if (!count) name_list_add(&names, "none");
    return names;
}

static bool take_named(layer_offer_t *offers, size_t count, const char *name,
                       int (*compare)(const char *, const char *)) {
    for (size_t i = 0; i < count; i++) {
        offers[i].is_taken = compare(offers[i].name, name) == 0;
        if (offers[i].is_taken) return true;
    }
    return false;
}

/* Takes the layers of features that have some of the wanted shapes, and none of the barred. Returns whether
 * there are any. */
static bool take_with(layer_offer_t *offers, size_t count, unsigned wanted, unsigned barred) {
    bool any = false;
    for (layer_offer_t *offer = offers; offer < offers + count; offer++) {
        offer->is_taken =
            offer->role == ROLE_FEATURES && (offer->shapes & wanted) && !(offer->shapes & barred);
        any |= offer->is_taken;
    }
    return any;
}

/* An area can also be labelled along its outline, and any shape at a point. */
static bool take_suited(layer_offer_t *offers, size_t count, label_kind_t placement) {
    if (placement == KIND_AUTO) return take_with(offers, count, ANY_SHAPE, 0);
    shape_kind_t shape = kind_traits[placement].labels;
    if (shape == SHAPE_POINT && take_with(offers, count, WITH_POINTS, WITH_LINES | WITH_AREAS)) return true;
    if (shape == SHAPE_LINE && take_with(offers, count, WITH_LINES, 0)) return true;
    if (shape != SHAPE_POINT && take_with(offers, count, WITH_AREAS, 0)) return true;
    return take_with(offers, count, ANY_SHAPE, 0);
}

/* Returns false unless just one layer has this role. */
static bool take_only(layer_offer_t *offers, size_t count, layer_role_t role) {
    size_t found = 0;
    for (size_t i = 0; i < count; i++) found += offers[i].role == role;
    for (size_t i = 0; found == 1 && i < count; i++) offers[i].is_taken = offers[i].role == role;
    return found == 1;
}

static layer_role_t best_role(const layer_offer_t *offers, size_t count) {
    layer_role_t best = ROLE_EMPTY;
    for (size_t i = 0; i < count; i++)
        if (offers[i].role > best) best = offers[i].role;
    return best;
}

static void tell_of_choice(const layer_offer_t *offers, size_t count, bool are_folders,
                           const layer_wish_t *wish, const context_t *context) {
    name_list_t taken = {0};
    name_list_t left_out = {0};
    for (const layer_offer_t *offer = offers; offer < offers + count; offer++)
        if (offer->is_taken || offer->role >= ROLE_TABLE)
            name_list_add(offer->is_taken ? &taken : &left_out, offer->name);
    const char *noun = are_folders ? "folders" : "layers";
    if (left_out.count)
        notify(context, "%s: of its %s, these are taken: %s; and these are left out: %s; --layer names one%s",
               wish->path, noun, taken.text, left_out.text,
               wish->placement == KIND_AUTO ? "" : ", and --placement auto takes all shapes");
    else if (taken.count > 1 && !are_folders && wish->placement != KIND_AUTO)
        notify(context, "%s: these layers are taken together: %s; --layer names one", wish->path, taken.text);
}

bool layers_choose(layer_offer_t *offers, size_t count, bool are_folders, const layer_wish_t *wish,
                   const context_t *context) {
    if (wish->name)
        return take_named(offers, count, wish->name, strcmp) ||
               take_named(offers, count, wish->name, strcasecmp) ||
               FAIL(context->fault, PLACARD_BAD_INPUT,
                    "%s: there is no layer \"%.100s\" for --layer; its layers are: %s", wish->path,
                    wish->name, list_all(offers, count).text);
    if (wish->wants_placements && take_only(offers, count, ROLE_PLACEMENTS)) return true;
    bool takes_all = are_folders && (wish->placement == KIND_POINT || best_role(offers, count) == ROLE_EMPTY);
    if (takes_all && count) {
        for (size_t i = 0; i < count; i++) offers[i].is_taken = true;
        return true;
    }
    if (!take_suited(offers, count, wish->placement) && !take_only(offers, count, best_role(offers, count)))
        return FAIL(context->fault, PLACARD_BAD_INPUT, "%s: choose a layer with --layer; its layers are: %s",
                    wish->path, list_all(offers, count).text);
    tell_of_choice(offers, count, are_folders, wish, context);
    return true;
}
