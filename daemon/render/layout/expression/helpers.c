#include "render/layout/expression/helpers.h"

#include "base/amount.h"
#include "base/calendar.h"
#include "base/clock.h"
#include "base/module.h"
#include "base/spelling.h"
#include "base/text.h"
#include "base/warnings.h"
#include "render/locale/locale.h"

#include <math.h>
#include <string.h>

#define MOST_ARGUMENTS 2
#define MILLISECONDS_FROM 1e11 /* as seconds, the year 5138 */
#define LATEST_SECONDS 253402300799.0
#define MINUTE 60.0
#define HOUR 3600.0
#define DAY 86400.0

enum input_kind { TAKES_ANYTHING, TAKES_NUMBER, TAKES_TIME, TAKES_TEXT };

struct call {
    const struct helper_context *context;
    const struct locale_formats *formats;
    jv input, arguments[MOST_ARGUMENTS]; /* borrowed; null when not given */
    double number;                       /* the input, for a helper that takes a number or a time */
    struct buffer text;
    struct problem problem;
};

struct helper {
    const char *name;
    int least_arguments, most_arguments;
    enum input_kind takes;
    bool needs_locale;
    jv (*run)(struct call *call);
};

static const char *text_of(jv value, const char *fallback)
{
    return jv_get_kind(value) == JV_KIND_STRING ? jv_string_value(value) : fallback;
}

static bool number_of(jv value, double *number)
{
    if (jv_get_kind(value) != JV_KIND_NUMBER)
        return text_to_number(text_of(value, ""), number);
    *number = jv_number_value(value);
    return isfinite(*number);
}

/* As number_of, and also what a sheet shows, such as "€2.50". */
static bool amount_of(const struct call *call, double *number)
{
    return number_of(call->input, number) ||
           helpers_read_amount(text_of(call->input, ""), call->context->language, number);
}

static jv failure(const struct call *call)
{
    return jv_invalid_with_msg(jv_string(call->problem.detail));
}

static jv text_if(const struct call *call, bool succeeded)
{
    return succeeded ? jv_string(buffer_text(&call->text)) : failure(call);
}

static struct civil_time local(double seconds)
{
    return calendar_local((int64_t)floor(seconds) * SECOND_MS);
}

static int64_t day_of(double seconds)
{
    const struct civil_time time = local(seconds);
    return calendar_day_number(time.year, time.month, time.day);
}

static double days_from_today(const struct call *call)
{
    return (double)(day_of(call->number) - day_of(call->context->now));
}

static jv format_time(struct call *call, const char *style)
{
    return text_if(call, call->formats->time(call->context->language,
                                             (int64_t)floor(call->number) * SECOND_MS, style,
                                             &call->text, &call->problem));
}

static jv run_date(struct call *call)
{
    return format_time(call, text_of(call->arguments[0], "medium"));
}

static jv run_time(struct call *call)
{
    const char *style = text_of(call->arguments[0], "time");
    return format_time(call, strcmp(style, "short") == 0 ? "time" : style);
}

static jv format_relative(struct call *call, double amount, enum locale_unit unit, bool capital)
{
    return text_if(call, call->formats->relative(call->context->language, amount, unit, capital,
                                                 &call->text, &call->problem));
}

static jv run_day_name(struct call *call)
{
    const double days = days_from_today(call);
    return fabs(days) <= 1 ? format_relative(call, days, LOCALE_DAY, true)
                           : format_time(call, "weekday");
}

static jv run_relative(struct call *call)
{
    const double seconds = call->number - call->context->now, days = days_from_today(call);
    if (fabs(seconds) < 45)
        return format_relative(call, 0, LOCALE_SECOND, false);
    if (fabs(seconds) < 59.5 * MINUTE)
        return format_relative(call, round(seconds / MINUTE), LOCALE_MINUTE, false);
    if (fabs(seconds) < 22 * HOUR || days == 0)
        return format_relative(call, round(seconds / HOUR), LOCALE_HOUR, false);
    if (fabs(days) < 14)
        return format_relative(call, days, LOCALE_DAY, false);
    if (fabs(days) < 60)
        return format_relative(call, round(days / 7), LOCALE_WEEK, false);
    if (fabs(days) < 700)
        return format_relative(call, round(days / 30.44), LOCALE_MONTH, false);
    return format_relative(call, round(days / 365.25), LOCALE_YEAR, false);
}

static bool append_quantity(struct call *call, double amount, const char *unit)
{
    char skeleton[64];
    g_snprintf(skeleton, sizeof skeleton, "measure-unit/duration-%s unit-width-short", unit);
    return call->formats->number(call->context->language, amount, skeleton, &call->text,
                                 &call->problem);
}

/* The largest unit, and the next if there is any of it. */
static jv run_duration(struct call *call)
{
    static const char *const units[] = {"day", "hour", "minute", "second"};
    static const double seconds[] = {DAY, HOUR, MINUTE, 1};
    const double total = round(fabs(call->number));
    size_t unit = 0;
    while (unit < 3 && total < seconds[unit])
        unit++;
    const double rest = unit < 3 ? floor(fmod(total, seconds[unit]) / seconds[unit + 1]) : 0;
    const double sign = call->number < 0 && total > 0 ? -1 : 1;
    return text_if(call, append_quantity(call, sign * floor(total / seconds[unit]), units[unit]) &&
                             (unit == 3 || rest == 0 ||
                              (buffer_printf(&call->text, " ") &&
                               append_quantity(call, rest, units[unit + 1]))));
}

static jv run_timestamp(struct call *call)
{
    return jv_number(call->number);
}

static jv run_now(struct call *call)
{
    return jv_number(call->context->now);
}

static jv run_date_parts(struct call *call)
{
    const struct civil_time time = local(call->number);
    /* An ISO week belongs to the year of its Thursday. */
    const int64_t thursday = day_of(call->number) - time.weekday + 3;
    const int64_t new_year = calendar_day_number(calendar_from_day_number(thursday).year, 1, 1);
    const int64_t next_month =
        calendar_day_number(time.year + time.month / 12, time.month % 12 + 1, 1);
    const struct {
        const char *name;
        int64_t value;
    } parts[] = {{"year", time.year},
                 {"month", time.month},
                 {"day", time.day},
                 {"hour", time.hour},
                 {"minute", time.minute},
                 {"second", time.second},
                 {"weekday", time.weekday + 1},
                 {"week", (thursday - new_year) / 7 + 1},
                 {"days_in_month", next_month - calendar_day_number(time.year, time.month, 1)},
                 {"first_weekday", call->formats->first_weekday(call->context->language)}};
    jv object = jv_object();
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        object = jv_object_set(object, jv_string(parts[i].name), jv_number((double)parts[i].value));
    return object;
}

static jv run_day_start(struct call *call)
{
    struct civil_time time = local(call->number);
    time.hour = time.minute = time.second = 0;
    return jv_number((double)calendar_instant(&time) / 1000);
}

static jv run_add_days(struct call *call)
{
    double days;
    if (!number_of(call->arguments[0], &days) || fabs(days) > 100000)
        return jv_invalid_with_msg(jv_string("add_days needs a number of days"));
    struct civil_time time = local(call->number);
    time.day += (int)days;
    return jv_number((double)calendar_instant(&time) / 1000);
}

static jv run_days_from_today(struct call *call)
{
    return jv_number(days_from_today(call));
}

/* `usual` is ICU's precision when no number of decimals is given. */
static jv format_number(struct call *call, const char *unit, jv decimals, const char *usual)
{
    char precision[24] = ".000000000000", skeleton[128];
    double count;
    if (jv_get_kind(decimals) == JV_KIND_NULL)
        text_copy(precision, sizeof precision, usual);
    else if (number_of(decimals, &count) && count >= 0 && count <= 12)
        precision[(int)count + 1] = '\0';
    else
        return jv_invalid_with_msg(jv_string("the number of decimals must be from 0 to 12"));
    g_snprintf(skeleton, sizeof skeleton, "%s %s rounding-mode-half-up sign-negative", unit,
               precision);
    return text_if(call, call->formats->number(call->context->language, call->number, skeleton,
                                               &call->text, &call->problem));
}

static jv run_number(struct call *call)
{
    return format_number(call, "", call->arguments[0], ".###");
}

static jv run_percent(struct call *call)
{
    return format_number(call, "percent scale/100", call->arguments[0], ".");
}

static jv run_money(struct call *call)
{
    const char *currency = text_of(call->arguments[0], "");
    if (strlen(currency) != 3 || strspn(currency, G_CSET_A_2_Z G_CSET_a_2_z) != 3)
        return jv_invalid_with_msg(jv_string("money needs a currency's code, as money(\"EUR\")"));
    char unit[16];
    g_snprintf(unit, sizeof unit, "currency/%s", currency);
    return format_number(call, unit, call->arguments[1], "");
}

static jv run_tonumber(struct call *call)
{
    const jv_kind kind = jv_get_kind(call->input);
    if (kind == JV_KIND_NUMBER)
        return jv_copy(call->input);
    /* jq 1.7 keeps all the digits of a long number. */
    const jv parsed = jv_parse(text_of(call->input, ""));
    if (jv_get_kind(parsed) == JV_KIND_NUMBER)
        return parsed;
    jv_free(parsed);
    return amount_of(call, &call->number)
               ? jv_number(call->number)
               : jv_invalid_with_msg(jv_string_fmt("\"%.60s\" cannot be parsed as a number",
                                                   text_of(call->input, jv_kind_name(kind))));
}

static jv run_upper(struct call *call)
{
    g_autofree char *text = g_utf8_strup(jv_string_value(call->input), -1);
    return jv_string(text);
}

static jv run_lower(struct call *call)
{
    g_autofree char *text = g_utf8_strdown(jv_string_value(call->input), -1);
    return jv_string(text);
}

static GPtrArray *texts_of(jv list)
{
    GPtrArray *texts = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; jv_get_kind(list) == JV_KIND_ARRAY && i < jv_array_length(jv_copy(list)); i++) {
        const jv entry = jv_array_get(jv_copy(list), i);
        g_ptr_array_add(texts, g_strdup(text_of(entry, "")));
        jv_free(entry);
    }
    g_ptr_array_add(texts, NULL);
    return texts;
}

static jv run_among(struct call *call)
{
    g_autoptr(GPtrArray) wanted = texts_of(call->input);
    g_autoptr(GPtrArray) known = texts_of(call->arguments[0]);
    const char *const *names = (const char *const *)known->pdata;
    jv found = jv_array();
    for (guint i = 0; names[0] && wanted->pdata[i]; i++) {
        g_autofree char *folded = g_utf8_casefold(wanted->pdata[i], -1);
        const int before = jv_array_length(jv_copy(found));
        for (const char *const *name = names; *name; name++) {
            g_autofree char *candidate = g_utf8_casefold(*name, -1);
            if (strcmp(candidate, folded) == 0)
                found = jv_array_append(found, jv_string(*name));
        }
        if (jv_array_length(jv_copy(found)) == before)
            warnings_array_add(
                call->context->warnings, "the data has no \"%.80s\"; did you mean \"%.80s\"?",
                (const char *)wanted->pdata[i], spelling_nearest(wanted->pdata[i], names));
    }
    return found;
}

static jv run_translate(struct call *call)
{
    if (jv_get_kind(call->input) != JV_KIND_OBJECT)
        return jv_copy(call->input);
    const char *language = call->context->language;
    g_autofree char *whole = g_strdelimit(g_strdup(language), "_", '-');
    g_autofree char *base = g_ascii_strdown(language, (gssize)strcspn(language, "-_."));
    const char *const wanted[] = {whole, base, "en"};
    for (size_t i = 0; i < COUNT_OF(wanted); i++) {
        const jv found = jv_object_get(jv_copy(call->input), jv_string(wanted[i]));
        if (jv_is_valid(found))
            return found;
        jv_free(found);
    }
    const int first = jv_object_iter(call->input);
    return jv_object_iter_valid(call->input, first) ? jv_object_iter_value(call->input, first)
                                                    : jv_null();
}

static jv run_weather_icon(struct call *call)
{
    /* clang-format off */
    static const struct {
        int last_code;
        const char *name;
    } icons[] = {{1, "sunny"}, {2, "partly-cloudy"}, {3, "cloudy"}, {49, "fog"}, {55, "rainy"},
                 {57, "hail"}, {62, "rainy"}, {65, "pouring"}, {67, "hail"}, {69, "snowy-rainy"},
                 {79, "snowy"}, {81, "rainy"}, {82, "pouring"}, {86, "snowy"}, {90, "hail"},
                 {99, "lightning"}};
    /* clang-format on */
    double day;
    const bool night = jv_get_kind(call->arguments[0]) == JV_KIND_FALSE ||
                       (number_of(call->arguments[0], &day) && day == 0);
    if (night && call->number <= 2)
        return jv_string(call->number <= 1 ? "weather-night" : "weather-night-partly-cloudy");
    for (size_t i = 0; i < COUNT_OF(icons); i++)
        if (call->number <= icons[i].last_code)
            return jv_string_fmt("weather-%s", icons[i].name);
    return jv_string("weather-cloudy");
}

/* jq 1.6 aborts on a list that holds anything but numbers. */
static jv run_implode(struct call *call)
{
    const bool listed = jv_get_kind(call->input) == JV_KIND_ARRAY;
    const int count = listed ? jv_array_length(jv_copy(call->input)) : 0;
    g_autoptr(GString) text = g_string_new("");
    int done = 0;
    for (; done < count; done++) {
        const jv entry = jv_array_get(jv_copy(call->input), done);
        const double code = jv_get_kind(entry) == JV_KIND_NUMBER ? jv_number_value(entry) : -1;
        jv_free(entry);
        if (!(code >= 0 && code <= 0x10ffff))
            break;
        g_string_append_unichar(text, (gunichar)code);
    }
    return listed && done == count ? jv_string_sized(text->str, (int)text->len)
                                   : jv_invalid_with_msg(jv_string("implode needs code points"));
}

static const struct helper helpers[] = {
    {"date", 0, 1, TAKES_TIME, true, run_date},
    {"time", 0, 1, TAKES_TIME, true, run_time},
    {"day_name", 0, 0, TAKES_TIME, true, run_day_name},
    {"relative", 0, 0, TAKES_TIME, true, run_relative},
    {"duration", 0, 0, TAKES_NUMBER, true, run_duration},
    {"timestamp", 0, 0, TAKES_TIME, false, run_timestamp},
    {"fromdate", 0, 0, TAKES_TIME, false, run_timestamp},
    {"fromdateiso8601", 0, 0, TAKES_TIME, false, run_timestamp},
    {"now", 0, 0, TAKES_ANYTHING, false, run_now},
    {"date_parts", 0, 0, TAKES_TIME, true, run_date_parts},
    {"day_start", 0, 0, TAKES_TIME, false, run_day_start},
    {"add_days", 1, 1, TAKES_TIME, false, run_add_days},
    {"days_from_today", 0, 0, TAKES_TIME, false, run_days_from_today},
    {"number", 0, 1, TAKES_NUMBER, true, run_number},
    {"percent", 0, 1, TAKES_NUMBER, true, run_percent},
    {"money", 0, 2, TAKES_NUMBER, true, run_money},
    {"tonumber", 0, 0, TAKES_ANYTHING, false, run_tonumber},
    {"upper", 0, 0, TAKES_TEXT, false, run_upper},
    {"lower", 0, 0, TAKES_TEXT, false, run_lower},
    {"among", 1, 1, TAKES_ANYTHING, false, run_among},
    {"translate", 0, 0, TAKES_ANYTHING, false, run_translate},
    {"weather_icon", 0, 1, TAKES_NUMBER, false, run_weather_icon},
    {"implode", 0, 0, TAKES_ANYTHING, false, run_implode},
};

void helpers_define(const char *name, GString *source)
{
    static const char *const parameters[] = {"", "($a)", "($a; $b)"};
    static const char *const arguments[] = {"null, null", "$a, null", "$a, $b"};
    for (size_t i = 0; i < COUNT_OF(helpers); i++) {
        if (strcmp(helpers[i].name, name) != 0)
            continue;
        for (int count = helpers[i].least_arguments; count <= helpers[i].most_arguments; count++)
            g_string_append_printf(source, "def %s%s: [%zu, ., %s] | debug | input; ", name,
                                   parameters[count], i, arguments[count]);
    }
}

void helpers_list(GPtrArray *names)
{
    for (size_t i = 0; i < COUNT_OF(helpers); i++)
        g_ptr_array_add(names, g_strdup(helpers[i].name));
}

static const struct locale_formats *load_formats(struct problem *problem)
{
    static const struct locale_formats *formats;
    if (!formats)
        formats = module_symbol("locale", "locale_formats", problem);
    return formats;
}

int helpers_find(const json_t *call)
{
    const int arguments = (int)json_array_size(call) - 1;
    for (int i = 0; call && i < (int)COUNT_OF(helpers); i++)
        if (strcmp(helpers[i].name, json_string_value(json_array_get(call, 0))) == 0 &&
            arguments >= helpers[i].least_arguments && arguments <= helpers[i].most_arguments)
            return i;
    return -1;
}

bool helpers_needs_locale(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(helpers); i++)
        if (strcmp(helpers[i].name, name) == 0)
            return helpers[i].needs_locale;
    return false;
}

void *helpers_warm_up(void *language)
{
    struct problem problem;
    struct buffer unused = {0};
    const struct locale_formats *formats = load_formats(&problem);
    if (formats && formats->number(language, 1, "", &unused, &problem))
        formats->time(language, 0, "medium", &unused, &problem);
    buffer_free(&unused);
    return NULL;
}

char helpers_decimal_sign(const char *language)
{
    struct problem problem;
    struct buffer half = {0};
    const struct locale_formats *formats = load_formats(&problem);
    const bool comma = formats && formats->number(language, 0.5, "", &half, &problem) &&
                       strchr(buffer_text(&half), ',');
    buffer_free(&half);
    return comma ? ',' : '.';
}

bool helpers_read_amount(const char *text, const char *language, double *number)
{
    struct amount pointed, commaed;
    if (!amount_read(text, '.', &pointed) || !amount_read(text, ',', &commaed))
        return false;
    /* Asking the language loads ICU. */
    const bool is_comma = pointed.value != commaed.value && helpers_decimal_sign(language) == ',';
    *number = is_comma ? commaed.value : pointed.value;
    return true;
}

bool helpers_read_time(jv value, double *seconds, struct problem *problem)
{
    int64_t wall_ms;
    if (number_of(value, seconds)) {
        *seconds /= fabs(*seconds) >= MILLISECONDS_FROM ? 1000 : 1;
        return fabs(*seconds) <= LATEST_SECONDS ||
               problem_set(problem, PROBLEM_UNUSABLE, "%g is not a time", *seconds);
    }
    if (!calendar_parse_time(text_of(value, jv_kind_name(jv_get_kind(value))), &wall_ms, problem))
        return false;
    *seconds = (double)wall_ms / 1000;
    return true;
}

static jv run_helper(const struct helper *helper, struct call *call)
{
    const jv_kind kind = jv_get_kind(call->input);
    const bool blank = kind == JV_KIND_NULL || !text_of(call->input, "-")[0];
    if ((helper->takes != TAKES_ANYTHING && blank) ||
        (helper->takes == TAKES_TEXT && kind != JV_KIND_STRING))
        return jv_copy(call->input);
    if (helper->takes == TAKES_TIME &&
        !helpers_read_time(call->input, &call->number, &call->problem))
        return failure(call);
    if (helper->takes == TAKES_NUMBER && !amount_of(call, &call->number))
        return jv_invalid_with_msg(jv_string_fmt("%s needs a number, not \"%.60s\"", helper->name,
                                                 text_of(call->input, jv_kind_name(kind))));
    call->formats = helper->needs_locale ? load_formats(&call->problem) : NULL;
    return helper->needs_locale && !call->formats ? failure(call) : helper->run(call);
}

jv helpers_call(const struct helper_context *context, jv request)
{
    const jv index = jv_array_get(jv_copy(request), 0);
    struct call call = {.context = context, .input = jv_array_get(jv_copy(request), 1)};
    for (int i = 0; i < MOST_ARGUMENTS; i++)
        call.arguments[i] = jv_array_get(jv_copy(request), 2 + i);
    const jv result = run_helper(&helpers[(size_t)jv_number_value(index)], &call);
    for (int i = 0; i < MOST_ARGUMENTS; i++)
        jv_free(call.arguments[i]);
    jv_free(call.input);
    jv_free(index);
    buffer_free(&call.text);
    return result;
}
