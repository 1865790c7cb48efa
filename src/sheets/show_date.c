#include "sheets/show_date.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <time.h>

enum {
    DAY = 86400,
    LAST_DAY = 2958465, /* 9999-12-31 */
    DAYS_TO_1970 = 25569,
    DAYS_TO_1904 = 1462,
    MARCH_1900 = 61, /* Excel counts a 29th of February before it, which there was not */
    MOST_DECIMALS = 6
};

typedef struct {
    struct tm calendar;
    int64_t seconds;                   /* in all */
    char decimals[MOST_DECIMALS + 16]; /* of the last second */
    bool has_half_days;
} moment_t;

static char letter_of(const format_token_t *token) {
    return (char)(token->role == FORMAT_DATE || token->role == FORMAT_ELAPSED ? *token->text | 0x20 : 0);
}

/* The letter of the nearest part of a date in one direction, or NUL. */
static char neighbour(const format_section_t *section, int index, int step) {
    for (index += step; index >= 0 && index < section->count; index += step)
        if (letter_of(section->tokens + index)) return letter_of(section->tokens + index);
    return '\0';
}

static bool means_minutes(const format_section_t *section, int index) {
    return section->tokens[index].length <= 2 &&
           (neighbour(section, index, -1) == 'h' || neighbour(section, index, 1) == 's');
}

/* The zeros of ss.00, for the token of its point; else 0. */
static int decimals_at(const format_section_t *section, int index) {
    if (section->tokens[index].role != FORMAT_POINT) return 0;
    int count = 0;
    for (index++; index < section->count && section->tokens[index].role == FORMAT_DIGIT; index++) count++;
    return count < MOST_DECIMALS ? count : MOST_DECIMALS;
}

static moment_t moment_of(const format_section_t *section, double days, bool from_1904) {
    int decimals = 0;
    for (int i = 0; i < section->count && !decimals; i++) decimals = decimals_at(section, i);
    int64_t ticks_per_second = llround(pow(10, decimals));
    int64_t ticks = llround(days * DAY * (double)ticks_per_second);
    moment_t moment = {.seconds = ticks / ticks_per_second,
                       .has_half_days = format_has(section, FORMAT_HALF_DAY)};
    snprintf(moment.decimals, sizeof moment.decimals, "%0*d", decimals, (int)(ticks % ticks_per_second));
    int64_t shift = from_1904 ? DAYS_TO_1904 : days < MARCH_1900 ? 1 : 0;
    time_t since_1970 = moment.seconds + (shift - DAYS_TO_1970) * DAY;
    gmtime_r(&since_1970, &moment.calendar);
    return moment;
}

static void put_number(buffer_t *shown, int64_t number, int letters) {
    char digits[24];
    snprintf(digits, sizeof digits, "%0*lld", letters > 1 ? 2 : 1, (long long)number);
    buffer_add_text(shown, digits);
}

static void put_name(buffer_t *shown, const char *name, int letters) {
    if (letters == 3 || letters == 5)
        buffer_add(shown, name, letters == 3 ? 3 : 1);
    else
        buffer_add_text(shown, name);
}

static void put_part(buffer_t *shown, const format_section_t *section, int index, const moment_t *moment) {
    static const char *const months[] = {"January",   "February", "March",    "April",
                                         "May",       "June",     "July",     "August",
                                         "September", "October",  "November", "December"};
    static const char *const weekdays[] = {"Sunday",   "Monday", "Tuesday", "Wednesday",
                                           "Thursday", "Friday", "Saturday"};
    const struct tm *calendar = &moment->calendar;
    char letter = letter_of(section->tokens + index);
    int letters = section->tokens[index].length;
    if (letter == 'y')
        put_number(shown, letters > 2 ? calendar->tm_year + 1900 : (calendar->tm_year + 1900) % 100, 2);
    else if (letter == 'm' && letters > 2)
        put_name(shown, months[calendar->tm_mon], letters);
    else if (letter == 'm')
        put_number(shown, means_minutes(section, index) ? calendar->tm_min : calendar->tm_mon + 1, letters);
    else if (letter == 'd' && letters > 2)
        put_name(shown, weekdays[calendar->tm_wday], letters == 3 ? 3 : 4);
    else if (letter == 'd')
        put_number(shown, calendar->tm_mday, letters);
    else if (letter == 'h')
        put_number(shown, moment->has_half_days ? (calendar->tm_hour + 11) % 12 + 1 : calendar->tm_hour,
                   letters);
    else
        put_number(shown, calendar->tm_sec, letters);
}

static void put_elapsed(buffer_t *shown, const format_token_t *token, const moment_t *moment) {
    int unit = letter_of(token) == 'h' ? 3600 : letter_of(token) == 'm' ? 60 : 1;
    put_number(shown, moment->seconds / unit, token->length);
}

static void put_half_day(buffer_t *shown, const format_token_t *token, const moment_t *moment) {
    int half = token->length / 2; /* the letters on either side of the slash */
    buffer_add(shown, token->text + (moment->calendar.tm_hour < 12 ? 0 : half + 1), (size_t)half);
}

bool show_date(buffer_t *shown, const format_section_t *section, double days, bool from_1904) {
    bool is_duration = format_has(section, FORMAT_ELAPSED);
    if (fabs(days) > LAST_DAY) return false;
    if (days < 0 && !is_duration && section->shows_sign) return false;
    if (days < 0 && section->shows_sign) buffer_add_char(shown, '-');
    moment_t moment = moment_of(section, fabs(days), from_1904);
    for (int i = 0; i < section->count; i++) {
        const format_token_t *token = section->tokens + i;
        if (token->role == FORMAT_DATE)
            put_part(shown, section, i, &moment);
        else if (token->role == FORMAT_ELAPSED)
            put_elapsed(shown, token, &moment);
        else if (token->role == FORMAT_HALF_DAY)
            put_half_day(shown, token, &moment);
        else
            format_put_token(shown, token);
        if (decimals_at(section, i)) buffer_add_text(shown, moment.decimals);
        i += decimals_at(section, i);
    }
    return true;
}
