#include "io/angle.h"

#include <string.h>
#include <strings.h>

#include "base/real.h"

enum { DEGREES, MINUTES, SECONDS, PARTS };

static bool skip(const char **at, const char *word) {
    bool found = strncmp(*at, word, strlen(word)) == 0;
    if (found) *at += strlen(word);
    return found;
}

static void skip_blanks(const char **at) {
    while (skip(at, " ") || skip(at, "\u00a0")) continue;
}

/* A longer mark comes before one that it starts with. */
static bool skip_mark(const char **at, int part) {
    static const char *const marks[PARTS][10] = {
        {"\u00b0", "\u00ba", "\u02da", "deg", "d", "h", ":", NULL},
        {"'", "\u2032", "\u2019", "\u00b4", "min", "m", ":", NULL},
        {"\"", "''", "\u2033", "\u201d", "\u2032\u2032", "\u2019\u2019", "\u00b4\u00b4", "sec", NULL}};
    for (const char *const *mark = marks[part]; *mark; mark++)
        if (skip(at, *mark)) return true;
    return false;
}

static char take_hemisphere(const char **at) {
    static const char *const names[] = {"North", "South", "East", "West"};
    for (size_t i = 0; i < 4; i++) {
        size_t length = strncasecmp(*at, names[i], strlen(names[i])) == 0 ? strlen(names[i]) : 1;
        if (strncasecmp(*at, names[i], length) != 0) continue;
        *at += length;
        return *names[i];
    }
    return '\0';
}

/* Only the last part may have a fraction, after a point or a comma. */
static bool take_number(const char **at, double *number, bool *has_fraction) {
    char digits[32];
    size_t whole = strspn(*at, "0123456789"), length = whole;
    *has_fraction = ((*at)[whole] == '.' || (*at)[whole] == ',') && is_digit((*at)[whole + 1]);
    if (*has_fraction) length += 1 + strspn(*at + whole + 1, "0123456789");
    if (whole > 3 || length > sizeof digits) return false;
    memcpy(digits, *at, length);
    if (*has_fraction) digits[whole] = '.';
    *at += length;
    return real_parse(digits, length, number);
}

bool angle_parse(const char *text, double *degrees, char *hemisphere) {
    const char *at = text;
    *hemisphere = take_hemisphere(&at);
    skip_blanks(&at);
    bool negative = skip(&at, "-") || skip(&at, "\u2212") || skip(&at, "\u2013");
    bool has_fraction = false, lettered = false, hyphened = false;
    if (!negative) skip(&at, "+");
    double unit = 1;
    int part = DEGREES;
    for (*degrees = 0; part < PARTS && !has_fraction && is_digit(*at); part++) {
        double number = 0;
        if (!take_number(&at, &number, &has_fraction) || (part > DEGREES && number > 60)) return false;
        if (at[0] == '-' && is_digit(at[1])) hyphened = skip(&at, "-");
        skip_blanks(&at);
        if (part == DEGREES && *at == 'h') unit = 15;
        lettered |= *at == 'm';
        /* An s is for seconds after an m, and otherwise for south. */
        if (!skip_mark(&at, part) && part == SECONDS && lettered) skip(&at, "s");
        skip_blanks(&at);
        *degrees += number * unit;
        unit /= 60;
    }
    if (!*hemisphere) *hemisphere = take_hemisphere(&at);
    if (hyphened && !*hemisphere) return false; /* it may be a date or a range */
    if (negative || *hemisphere == 'S' || *hemisphere == 'W') *degrees = -*degrees;
    return part > DEGREES && !*at && !(negative && (*hemisphere == 'N' || *hemisphere == 'E'));
}
