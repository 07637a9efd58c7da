#include "config/ini_file.h"

#include "base/text.h"

#include <ctype.h>
#include <ini.h>
#include <string.h>
#include <strings.h>

#define LONGEST_LINE 16384
#define MOST_LINES 20000

struct parser {
    char *rest;
    int line;
    struct arena *arena;
    struct ini_section **first, *section;
    struct problem *problem;
    bool failed;
};

static const char *const quotes[][2] = {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}};

bool ini_blame(struct problem *problem, int line)
{
    problem->line = line;
    return false;
}

const struct ini_entry *ini_section_find(const struct ini_section *section, const char *key)
{
    for (const struct ini_entry *entry = section->entries; entry; entry = entry->next)
        if (strcmp(entry->key, key) == 0)
            return entry;
    return NULL;
}

static bool is_blank_or_comment(const char *text)
{
    const char first = text[strspn(text, " \t")];
    return first == '\0' || first == '#' || first == ';';
}

/* What lies between a pair of quotes that encloses the whole value; else NULL. */
static char *unquote(char *text)
{
    for (size_t i = 0; i < COUNT_OF(quotes); i++) {
        const char *opening = quotes[i][0], *closing = quotes[i][1];
        if (strncmp(text, opening, strlen(opening)) != 0)
            continue;
        char *inside = text + strlen(opening);
        for (char *end = strstr(inside, closing); end; end = strstr(end + 1, closing)) {
            if (is_blank_or_comment(end + strlen(closing))) {
                *end = '\0';
                return inside;
            }
        }
    }
    return NULL;
}

static char *bare_value(struct arena *arena, const char *raw, bool is_prose)
{
    char *text = arena_copy(arena, raw);
    if (!text)
        return NULL;
    text = text_trim(text);
    char *quoted = unquote(text);
    if (quoted)
        return quoted;
    for (char *mark = strpbrk(text, "#;"); mark; mark = strpbrk(mark + 1, "#;")) {
        const bool space_after = mark[1] == '\0' || isblank((unsigned char)mark[1]);
        /* At the start of a value, "#c00" is a colour. */
        if (mark == text ? space_after
                         : isblank((unsigned char)mark[-1]) && (space_after || !is_prose)) {
            *mark = '\0';
            break;
        }
    }
    return text_trim(text);
}

static char *folded(struct arena *arena, const char *word)
{
    char *copy = arena_copy(arena, word);
    for (char *at = copy; at && *at; at++)
        *at = (char)(*at == '-' || *at == ' ' ? '_' : tolower((unsigned char)*at));
    return copy;
}

static bool same_section(const struct ini_section *one, const struct ini_section *other)
{
    return strcmp(one->kind, other->kind) == 0 &&
           strcasecmp(one->name ? one->name : "", other->name ? other->name : "") == 0;
}

static bool add_section(struct parser *parser, char *header)
{
    char *end = strchr(header, ']');
    if (!end || !is_blank_or_comment(end + 1))
        return problem_set(parser->problem, PROBLEM_MALFORMED,
                           "a section starts with a line of its own, such as [display:lobby]");
    *end = '\0';
    char *kind = text_trim(header + 1);
    char *name = strchr(kind, ':') ? strchr(kind, ':') : strpbrk(kind, " \t");
    if (name)
        *name++ = '\0';

    struct ini_section *section = arena_alloc(parser->arena, sizeof *section);
    if (!section || !(section->kind = folded(parser->arena, text_trim(kind))) ||
        (name && !(section->name = bare_value(parser->arena, name, true))))
        return problem_no_memory(parser->problem);
    section->line = parser->line;

    struct ini_section **place = parser->first;
    for (; *place; place = &(*place)->next)
        if (same_section(*place, section))
            return problem_set(parser->problem, PROBLEM_MALFORMED,
                               "[%s%s%s] is already on line %d; merge the two sections%s",
                               section->kind, name ? ":" : "", name ? section->name : "",
                               (*place)->line, name ? " or rename one" : "");
    *place = parser->section = section;
    return true;
}

static bool add_entry(struct parser *parser, const char *key, const char *raw)
{
    if (!parser->section)
        return problem_set(parser->problem, PROBLEM_MALFORMED,
                           "\"%.80s\" is in no section; put [server] or [display:NAME] above it",
                           key);
    struct arena *arena = parser->arena;
    struct ini_entry *entry = arena_alloc(arena, sizeof *entry);
    if (!entry || !(entry->spelled = bare_value(arena, key, true)) ||
        !(entry->key = folded(arena, entry->spelled)) ||
        !(entry->value = bare_value(arena, raw, false)) ||
        !(entry->prose = bare_value(arena, raw, true)))
        return problem_no_memory(parser->problem);
    entry->line = parser->line;

    struct ini_entry **place = &parser->section->entries;
    for (; *place; place = &(*place)->next)
        if (strcmp((*place)->key, entry->key) == 0)
            return problem_set(parser->problem, PROBLEM_MALFORMED,
                               "%.80s is already set on line %d; keep one of the two", entry->key,
                               (*place)->line);
    *place = entry;
    return true;
}

static int on_entry(void *context, const char *section, const char *key, const char *value)
{
    (void)section;
    struct parser *parser = context;
    parser->failed = !add_entry(parser, key, value);
    return !parser->failed;
}

/*
 * Feeds inih trimmed lines, so that an indented key is not taken for a continuation. Headers are
 * read here, since inih cuts them at 49 bytes and never reports an empty section.
 */
static char *next_line(char *line, int capacity, void *context)
{
    struct parser *parser = context;
    if (parser->failed || !*parser->rest)
        return NULL;
    char *text = parser->rest, *end = text + strcspn(text, "\r\n");
    parser->rest = end + (end[0] == '\r' && end[1] == '\n' ? 2 : end[0] != '\0');
    *end = '\0';
    parser->line++;

    /* Joining files leaves a byte-order mark in the middle. */
    text = text_trim(strncmp(text, "\xef\xbb\xbf", 3) == 0 ? text + 3 : text);
    line[0] = '\0';
    if (parser->line > MOST_LINES)
        parser->failed = !problem_set(parser->problem, PROBLEM_MALFORMED, "the file is too long");
    else if (text[0] == '[')
        parser->failed = !add_section(parser, text);
    else if (!is_blank_or_comment(text) && !text_copy(line, (size_t)capacity - 2, text))
        parser->failed = !problem_set(parser->problem, PROBLEM_MALFORMED,
                                      "the line is longer than %d bytes", capacity - 3);
    return parser->failed ? NULL : line;
}

static bool parse_text(char *text, struct arena *arena, struct ini_section **sections,
                       struct problem *problem)
{
    ini_max_line = LONGEST_LINE + 3;
    ini_allow_inline_comments = false;
    ini_stop_on_first_error = true;

    struct parser parser = {.rest = text, .arena = arena, .first = sections, .problem = problem};
    const int result = ini_parse_stream(next_line, &parser, on_entry, &parser);
    if (result == 0 && !parser.failed)
        return true;
    if (!parser.failed)
        problem_set(problem, PROBLEM_MALFORMED,
                    "expected \"key = value\", a [section] or a comment that starts with #");
    return ini_blame(problem, parser.line);
}

bool ini_file_parse(const void *data, size_t size, struct arena *arena,
                    struct ini_section **sections, struct problem *problem)
{
    *sections = NULL;
    struct buffer text = {0};
    bool ok = text_decode(data, size, NULL, &text, problem);
    if (ok && strlen(buffer_text(&text)) != text.size)
        ok = problem_set(problem, PROBLEM_MALFORMED, "it holds a NUL byte; save it as plain text");
    ok = ok && (text.size == 0 || parse_text((char *)text.data, arena, sections, problem));
    buffer_free(&text);
    return ok;
}
