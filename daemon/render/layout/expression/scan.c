#include "render/layout/expression/scan.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define MOST_BRACKETS 64
#define LONGEST_EXPRESSION 16384
#define IN_STRING '"'

/* clang-format off */
const char *const scan_forbidden[] = {
    "env", "input", "inputs", "_input", "input_filename", "input_line_number", "debug", "stderr",
    "halt", "halt_error", "modulemeta", "get_search_list", "get_prog_origin", "get_jq_origin", NULL};
/* clang-format on */

struct scanner {
    const char *at;
    struct scanned *out;
    char closers[MOST_BRACKETS]; /* what ends each open bracket or string */
    int depth;
    bool after_dollar;
    uint64_t elseless; /* a bit for each open `if`, the innermost lowest: it has no `else` yet */
    struct problem *problem;
};

static size_t name_length(const char *text)
{
    if (!g_ascii_isalpha(text[0]) && text[0] != '_')
        return 0;
    return strspn(text, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_");
}

static void copy(struct scanner *scanner, size_t length)
{
    g_string_append_len(scanner->out->code, scanner->at, (gssize)length);
    scanner->at += length;
}

static bool open_bracket(struct scanner *scanner, char closer, size_t length)
{
    if (scanner->depth == MOST_BRACKETS)
        return problem_set(scanner->problem, PROBLEM_UNUSABLE, "brackets are nested too deeply");
    scanner->closers[scanner->depth++] = closer;
    copy(scanner, length);
    return true;
}

static bool close_bracket(struct scanner *scanner)
{
    if (scanner->depth == 0)
        return problem_set(scanner->problem, PROBLEM_UNUSABLE, "this %c closes nothing",
                           *scanner->at);
    if (scanner->closers[--scanner->depth] != *scanner->at)
        return problem_set(scanner->problem, PROBLEM_UNUSABLE, "a %c is missing",
                           scanner->closers[scanner->depth]);
    copy(scanner, 1);
    return true;
}

static bool step_in_string(struct scanner *scanner)
{
    const char *at = scanner->at;
    if (at[0] == '"')
        return close_bracket(scanner);
    if (at[0] == '\\' && at[1] == '(')
        return open_bracket(scanner, ')', 2);
    if (at[0] == '\\' && !g_ascii_isgraph(at[1]))
        return problem_set(scanner->problem, PROBLEM_UNUSABLE, "a string has a stray backslash");
    if (at[0] == '\n') {
        g_string_append(scanner->out->code, "\\n");
        scanner->at++;
    } else {
        copy(scanner, at[0] == '\\' ? 2 : 1);
    }
    return true;
}

/* jq 1.7 lets `else` be left out, and a layout should mean the same under 1.6. */
static void follow_conditionals(struct scanner *scanner, const char *keyword)
{
    if (strcmp(keyword, "if") == 0) {
        scanner->elseless = scanner->elseless << 1 | 1;
    } else if (strcmp(keyword, "else") == 0) {
        scanner->elseless &= ~UINT64_C(1);
    } else if (strcmp(keyword, "end") == 0) {
        g_string_append(scanner->out->code, scanner->elseless & 1 ? " else . " : "");
        scanner->elseless >>= 1;
    }
}

static bool take_name(struct scanner *scanner, bool variable)
{
    const size_t length = name_length(scanner->at);
    g_autofree char *name = g_strndup(scanner->at, length);
    /* Before a colon it may be an object's key. This check is for the message: see program.c. */
    const bool may_be_key = scanner->at[length + strspn(scanner->at + length, " ")] == ':';
    if (!variable && !may_be_key)
        follow_conditionals(scanner, name);
    copy(scanner, length);
    if (variable ? strcmp(name, "ENV") == 0 || g_str_has_prefix(name, "__")
                 : g_strv_contains(scan_forbidden, name) && !may_be_key)
        return problem_set(scanner->problem, PROBLEM_UNUSABLE,
                           "%s%s is not available: an expression sees only the layout's data",
                           variable ? "$" : "", name);
    GPtrArray *names = variable ? scanner->out->variables : scanner->out->functions;
    if (!g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL))
        g_ptr_array_add(names, g_steal_pointer(&name));
    return true;
}

static bool step_in_code(struct scanner *scanner)
{
    const char c = *scanner->at;
    if (c == '#') {
        while (*scanner->at && *scanner->at != '\n' && !g_str_has_prefix(scanner->at, "}}"))
            scanner->at++;
        return true;
    }
    if (g_ascii_isspace(c)) {
        g_string_append_c(scanner->out->code, ' ');
        scanner->at++;
        return true;
    }
    const bool variable = scanner->after_dollar;
    scanner->after_dollar = c == '$';
    if (name_length(scanner->at))
        return take_name(scanner, variable);
    if (c == '\'')
        return problem_set(scanner->problem, PROBLEM_UNUSABLE,
                           "strings take double quotes, written \\\" inside JSON");
    static const char openers[] = "([{\"", closers[] = ")]}\"";
    const char *opener = strchr(openers, c);
    if (opener)
        return open_bracket(scanner, closers[opener - openers], 1);
    if (strchr(closers, c))
        return close_bracket(scanner);
    copy(scanner, 1 + (c == '.' || c == '@' ? name_length(scanner->at + 1) : 0));
    return true;
}

bool scan_expression(const char **at, bool braced, struct scanned *out, struct problem *problem)
{
    *out = (struct scanned){g_string_new(""), g_ptr_array_new_with_free_func(g_free),
                            g_ptr_array_new_with_free_func(g_free)};
    struct scanner scanner = {.at = *at, .out = out, .problem = problem};
    while (*scanner.at && !(braced && scanner.depth == 0 && g_str_has_prefix(scanner.at, "}}"))) {
        const bool in_string = scanner.depth > 0 && scanner.closers[scanner.depth - 1] == IN_STRING;
        if (!(in_string ? step_in_string(&scanner) : step_in_code(&scanner)))
            return false;
        if (out->code->len > LONGEST_EXPRESSION)
            return problem_set(problem, PROBLEM_UNUSABLE,
                               "it is over %d bytes long; split it with \"let\"",
                               LONGEST_EXPRESSION);
    }
    if (scanner.depth > 0)
        return problem_set(problem, PROBLEM_UNUSABLE, "a %c is missing",
                           scanner.closers[scanner.depth - 1]);
    if (braced && !*scanner.at)
        return problem_set(problem, PROBLEM_UNUSABLE, "the closing }} is missing");
    *at = scanner.at + (braced ? 2 : 0);
    g_string_set_size(out->code, strlen(g_strstrip(out->code->str)));
    return out->code->len > 0 || problem_set(problem, PROBLEM_UNUSABLE, "it is empty");
}

void scan_free(struct scanned *scanned)
{
    g_string_free(scanned->code, TRUE);
    g_ptr_array_unref(scanned->functions);
    g_ptr_array_unref(scanned->variables);
}

const char *scan_leading_path(const char *code, json_t *steps)
{
    if (code[0] == '$' && name_length(code + 1))
        code += 1 + name_length(code + 1);
    else if (code[0] != '.')
        return NULL;
    else if (!code[1] || code[1] == '[')
        code++;
    for (;;) {
        const size_t name = code[0] == '.' ? name_length(code + 1) : 0;
        const size_t digits = code[0] == '[' ? strspn(code + 1, G_CSET_DIGITS) : 0;
        if (name)
            json_array_append_new(steps, json_stringn(code + 1, name));
        else if (digits > 0 && digits < 9 && code[digits + 1] == ']')
            json_array_append_new(steps, json_integer(strtol(code + 1, NULL, 10)));
        else
            break;
        code += name ? name + 1 : digits + 2;
    }
    code += strspn(code, " ");
    if (!code[0])
        return code;
    return code[0] == '|' && code[1] && code[1] != '=' ? code + 1 + strspn(code + 1, " ") : NULL;
}

json_t *scan_literal_call(const char *code)
{
    const size_t name = name_length(code), length = strlen(code);
    if (name == 0 || (name < length && (code[name] != '(' || code[length - 1] != ')')))
        return NULL;
    json_t *call = json_pack("[s#]", code, (int)name);
    for (const char *at = code + name + 1; at < code + length; at++) {
        const size_t size = MIN(strcspn(at, ";"), (size_t)(code + length - 1 - at));
        if (json_array_append_new(call, json_loadb(at, size, JSON_DECODE_ANY, NULL)) != 0) {
            json_decref(call);
            return NULL;
        }
        at += size;
    }
    return call;
}
