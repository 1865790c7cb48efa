#include "readers/name_list.h"

#include <stdio.h>
#include <string.h>

#include "base/excerpt.h"

void name_list_add(name_list_t *list, const char *name) {
    static const char more[] = ", ...";
    size_t length = strlen(list->text);
    size_t room = sizeof list->text - length;
    if (room > sizeof(excerpt_t) + 2 * sizeof more)
        snprintf(list->text + length, room, "%s%s", list->count ? ", " : "",
                 excerpt_of(name, strlen(name)).text);
    else if (strcmp(list->text + length - strlen(more), more) != 0)
        memcpy(list->text + length, more, sizeof more);
    list->count++;
}
