#include "render/layout/expression/program.h"

#include "base/spelling.h"

#include <stdlib.h>
#include <string.h>

/* Binding is quadratic in a program's size, and jq's bytecode has 16-bit offsets. */
#define MOST_FILTERS 256
#define MOST_SOURCE_BYTES 24576
#define MOST_RESULTS 100000
#define FIRST_LINE 2

struct program {
    jq_state *jq;
    const struct helper_context *helpers;
    jv request;  /* of the helper being called */
    char *error; /* the first from the compiler */
};

/* jq has no way to add a function in C, so a helper calls `debug`, then `input` for the answer. */
static void take_request(void *data, jv request)
{
    struct program *program = data;
    jv_free(program->request);
    program->request = request;
}

static jv answer_request(jq_state *jq, void *data)
{
    (void)jq;
    const struct program *program = data;
    return helpers_call(program->helpers, program->request);
}

static void take_error(void *data, jv message)
{
    struct program *program = data;
    if (!program->error && jv_get_kind(message) == JV_KIND_STRING)
        program->error = g_strdup(jv_string_value(message));
    jv_free(message);
}

/* Definitions come first. Whatever the scanner made of a name, the forbidden ones are shadowed. */
static void write_prelude(GString *source, struct filter *const *filters, size_t count)
{
    g_autoptr(GHashTable) used = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < count; i++) {
        const GPtrArray *functions = filters[i]->scanned.functions;
        for (guint j = 0; j < functions->len; j++)
            if (g_hash_table_add(used, functions->pdata[j]))
                helpers_define(functions->pdata[j], source);
    }
    g_string_append(source, "def _forbidden: error(\"that function is not available\"); ");
    for (const char *const *name = scan_forbidden; *name; name++)
        g_string_append_printf(source, "def %s: _forbidden; ", *name);
    g_string_append(source, "def debug(f): debug; def halt_error(f): halt_error; {} as $ENV | ");
    g_string_append(source, ". as [$__number, $__input, $__values] | $__input | ");
}

/* Each filter has a line of its own, which errors then name. */
static void write_choice(GString *source, struct filter *const *filters, size_t from, size_t to)
{
    if (to - from > 1) {
        const size_t middle = (from + to) / 2;
        g_string_append_printf(source, "if $__number < %zu then ", middle);
        write_choice(source, filters, from, middle);
        g_string_append(source, " else ");
        write_choice(source, filters, middle, to);
        g_string_append(source, " end");
        return;
    }
    const struct scanned *scanned = &filters[from]->scanned;
    g_string_append(source, "\n(");
    for (guint i = 0; i < scanned->variables->len; i++)
        g_string_append_printf(source, "$__values[%u] as $%s | ", i,
                               (const char *)scanned->variables->pdata[i]);
    g_string_append_printf(source, "(%s))", scanned->code->str);
}

/* With no library path, nothing could be imported even if the syntax allowed it. */
static bool compile(jq_state *jq, const char *source)
{
    jq_set_attr(jq, jv_string("JQ_LIBRARY_PATH"), jv_array());
    jq_set_attr(jq, jv_string("JQ_ORIGIN"), jv_string("/nonexistent"));
    jq_set_attr(jq, jv_string("PROGRAM_ORIGIN"), jv_string("/nonexistent"));
    return jq_compile(jq, source);
}

static void explain_unknown_function(struct program *program, const char *name,
                                     struct problem *problem)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    helpers_list(names);
    if (compile(program->jq, "builtins[] | split(\"/\")[0]")) {
        jq_start(program->jq, jv_null(), 0);
        jv builtin;
        for (; jv_is_valid(builtin = jq_next(program->jq)); jv_free(builtin))
            if (!g_strv_contains(scan_forbidden, jv_string_value(builtin)))
                g_ptr_array_add(names, g_strdup(jv_string_value(builtin)));
        jv_free(builtin);
    }
    g_ptr_array_add(names, NULL);
    const char *nearest = spelling_nearest(name, (const char *const *)names->pdata);
    if (strcmp(nearest, name) == 0)
        problem_set(problem, PROBLEM_UNUSABLE,
                    "%s does not take that many arguments; they are separated by ;", name);
    else
        problem_set(problem, PROBLEM_UNUSABLE,
                    "unknown function \"%s\"; did you mean \"%s\", or .%s from the data?", name,
                    nearest, name);
}

/* Rewords "jq: error: WHAT at <top-level>, line N:", and returns the filter's index. */
static size_t explain(struct program *program, size_t count, struct problem *problem)
{
    static const char place[] = " at <top-level>, line ";
    g_autofree char *message = g_strdup(program->error ? program->error : "jq cannot compile it");
    char *what = message + (g_str_has_prefix(message, "jq: error: ") ? strlen("jq: error: ") : 0);
    const char *at = strstr(what, place);
    const long line = at ? strtol(at + strlen(place), NULL, 10) : FIRST_LINE;
    static const char *const endings[] = {place, " (Unix shell", ", expecting"};
    for (size_t i = 0; i < G_N_ELEMENTS(endings); i++) {
        char *ending = strstr(what, endings[i]);
        if (ending)
            *ending = '\0';
    }
    if (g_str_has_suffix(what, " is not defined") && what[0] != '$' && strchr(what, '/')) {
        what[strcspn(what, "/")] = '\0';
        explain_unknown_function(program, what, problem);
    } else if (g_str_has_suffix(what, " is not defined")) {
        problem_set(problem, PROBLEM_UNUSABLE,
                    "%s; there are $sign, $now, $sources, and those of \"repeat\" and \"let\"",
                    what);
    } else if (g_str_has_suffix(what, "unexpected ')'")) {
        problem_set(problem, PROBLEM_UNUSABLE,
                    "syntax error: something is missing at its end, "
                    "or before a )");
    } else {
        problem_set(problem, PROBLEM_UNUSABLE, "%s", what);
    }
    return (size_t)CLAMP(line - FIRST_LINE, 0, (long)count - 1);
}

struct program *program_compile(struct filter *const *filters, size_t *count,
                                const struct helper_context *helpers, struct problem *problem)
{
    struct program *program = g_new(struct program, 1);
    *program = (struct program){jq_init(), helpers, jv_null(), NULL};
    if (!program->jq) {
        *count = 0;
        g_free(program);
        problem_no_memory(problem);
        return NULL;
    }
    size_t taken = 0;
    for (size_t bytes = 0; taken < MIN(*count, MOST_FILTERS) && bytes < MOST_SOURCE_BYTES;) {
        filters[taken]->program = program;
        filters[taken]->number = (int)taken;
        bytes += filters[taken++]->scanned.code->len;
    }
    g_autoptr(GString) source = g_string_new("");
    write_prelude(source, filters, taken);
    write_choice(source, filters, 0, taken);

    jq_set_error_cb(program->jq, take_error, program);
    jq_set_debug_cb(program->jq, take_request, program);
    jq_set_input_cb(program->jq, answer_request, program);

    const bool compiled = compile(program->jq, source->str);

    *count = compiled ? taken : explain(program, taken, problem);
    if (!compiled)
        g_clear_pointer(&program, program_free);
    return program;
}

void program_free(void *data)
{
    struct program *program = data;
    jq_teardown(&program->jq);
    jv_free(program->request);
    g_free(program->error);
    g_free(program);
}

/* Takes what ended a run, and says whether that was an error. */
static bool is_error(jv ending, struct problem *problem)
{
    if (jv_is_valid(ending)) {
        jv_free(ending);
        problem_set(problem, PROBLEM_UNUSABLE, "it yields over %d values", MOST_RESULTS);
        return true;
    }
    if (!jv_invalid_has_msg(jv_copy(ending))) {
        jv_free(ending);
        return false;
    }
    const jv message = jv_invalid_get_msg(ending);
    problem_set(problem, PROBLEM_UNUSABLE, "%.400s",
                jv_get_kind(message) == JV_KIND_STRING ? jv_string_value(message)
                                                       : "it raised an error");
    jv_free(message);
    return true;
}

jv program_run(const struct filter *filter, jv input, jv variables, struct watchdog *watchdog,
               struct problem *problem)
{
    const struct program *program = filter->program;
    jq_start(program->jq, JV_ARRAY(jv_number(filter->number), input, variables), 0);
    watchdog_enter(watchdog, program->jq, filter->path, filter->source);
    jv results = jv_array(), next;
    for (int count = 0; jv_is_valid(next = jq_next(program->jq)) && count < MOST_RESULTS; count++)
        results = jv_array_append(results, next);
    const bool failed = is_error(next, problem);
    if (watchdog_leave(watchdog, problem) && !failed)
        return results;
    jv_free(results);
    return jv_invalid();
}
