#include "render/command/command.h"

#include "base/clock.h"
#include "base/json.h"
#include "base/text.h"
#include "base/version.h"
#include "base/warnings.h"
#include "drivers/planes.h"
#include "render/caps.h"
#include "render/command/files.h"
#include "render/command/output.h"
#include "render/render.h"
#include "render/simd.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXIT_USAGE 2

/* As compilers do: "file:line:column: message", which editors can jump to. */
static void report(const char *file, const struct problem *problem)
{
    fputs("epaper-render: ", stderr);
    if (file && problem->line > 0)
        fprintf(stderr, "%s:%d:%d: ", file, problem->line, problem->column);
    else if (file)
        fprintf(stderr, "%s: ", file);
    if (problem->path[0] && !strstr(problem->detail, problem->path))
        fprintf(stderr, "%s: ", problem->path);
    fprintf(stderr, "%s\n", problem->detail);
}

static bool flush_output(struct problem *problem)
{
    return fflush(stdout) == 0 ||
           problem_set(problem, PROBLEM_INTERNAL, "cannot write to standard output");
}

/* Takes the value. */
static bool print_json(json_t *value, struct problem *problem)
{
    if (!value)
        return problem_no_memory(problem);
    json_dumpf(value, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
    putchar('\n');
    json_decref(value);
    return flush_output(problem);
}

struct job {
    const struct arguments *arguments;
    struct files files;
    struct render_context context;
    json_t *data;
    struct frame frame;
    struct buffer spare, preview;
    struct image spent;
    uint8_t *planes;     /* in `spent` when there is one, or else in `spare` */
    const char *culprit; /* the file that a failure is about, unless its message says */
};

static const char *display_name(const char *location)
{
    return strcmp(location, "-") == 0 ? "standard input" : location;
}

static bool read_data(struct job *job, struct problem *problem)
{
    struct input text;
    if (!files_read(&job->files, job->arguments->data, &text, problem))
        return false;
    job->data = json_read_text(text.data, text.size, problem);
    if (json_is_object(job->data))
        return true;
    job->culprit = display_name(job->arguments->data);
    return job->data && problem_set(problem, PROBLEM_UNUSABLE,
                                    "the data must be a JSON object, as in {\"items\": [1, 2]}");
}

static bool draw(struct job *job, struct problem *problem)
{
    const struct arguments *arguments = job->arguments;
    const struct model *model = arguments->model;
    const bool sideways = arguments->display_rotate % 180 != 0;
    struct input input;
    const char *format;
    if (!files_read(&job->files, arguments->input, &input, problem) ||
        (arguments->data && !read_data(job, problem)) ||
        !frame_create(&job->frame, sideways ? model->height : model->width,
                      sideways ? model->width : model->height, problem))
        return false;
    if (render_is_layout(&input))
        json_object_set_new(arguments->sign, "assets", files_list_assets(&job->files));
    else if (arguments->data)
        warnings_array_add(job->context.warnings, "--data is unused: the input is not a layout");

    caps_limit_memory(arguments->limits.memory_bytes, EXIT_FAILURE);
    caps_start_timer(arguments->limits.time_ms);
    const bool ok = render_frame(&job->context, &input, job->data, &arguments->options, &job->frame,
                                 &format, &job->spent, problem);
    caps_pause_timer();
    if (ok)
        return true;
    caps_explain(problem);
    job->culprit = display_name(arguments->input);
    return false;
}

static bool pack(struct job *job, struct problem *problem)
{
    const struct arguments *arguments = job->arguments;
    const double start = clock_precise_ms();
    struct frame turned = {0};
    /* Fresh memory would cost more in page faults than the packing itself. */
    if (!job->spent.pixels && !buffer_reserve(&job->spare, planes_size(arguments->model)))
        return problem_no_memory(problem);
    job->planes = job->spent.pixels ? job->spent.pixels : job->spare.data;
    if (arguments->display_rotate &&
        !frame_rotate(&job->frame, arguments->display_rotate, &turned, problem))
        return false;
    planes_pack(arguments->model, turned.pixels ? turned.pixels : job->frame.pixels, job->planes);
    frame_free(&turned);
    job->context.timings.dither_ms += clock_precise_ms() - start;
    return true;
}

static bool save(struct job *job, struct problem *problem)
{
    const struct arguments *arguments = job->arguments;
    if (arguments->preview &&
        !frame_to_png(&job->frame, &arguments->palette, &job->preview, problem))
        return false;
    struct output outputs[] = {
        {.path = arguments->preview, .data = job->preview.data, .size = job->preview.size},
        {.path = arguments->planes, .data = job->planes, .size = planes_size(arguments->model)},
    };
    return outputs_write(outputs, COUNT_OF(outputs), problem);
}

static void print_notes(const struct job *job)
{
    const struct render_context *context = &job->context;
    for (size_t i = 0; i < json_array_size(context->warnings); i++)
        fprintf(stderr, "epaper-render: warning: %s\n",
                json_string_value(json_array_get(context->warnings, i)));
    if (job->arguments->timings)
        fprintf(stderr,
                "{\"decode_ms\": %.3f, \"scale_ms\": %.3f, \"dither_ms\": %.3f, "
                "\"simd\": \"%s\"}\n",
                context->timings.decode_ms, context->timings.scale_ms, context->timings.dither_ms,
                simd_name(simd_choose(context->simd)));
}

static bool render(const struct arguments *arguments, const char **culprit, struct problem *problem)
{
    struct job job = {.arguments = arguments,
                      .context = {.palette = &arguments->palette,
                                  .limits = arguments->limits,
                                  .simd = arguments->simd,
                                  .sign = arguments->sign,
                                  .read_resource = files_read_resource,
                                  .owner = &job.files,
                                  .warnings = json_array()}};
    files_open(&job.files, arguments);
    const bool ok = draw(&job, problem) && pack(&job, problem) && save(&job, problem);
    if (ok)
        print_notes(&job);
    *culprit = job.culprit;
    buffer_free(&job.preview);
    buffer_free(&job.spare);
    render_image_free(&job.spent);
    frame_free(&job.frame);
    json_decref(job.data);
    json_decref(job.context.warnings);
    files_close(&job.files);
    return ok;
}

static bool act(const struct arguments *arguments, const char **culprit, struct problem *problem)
{
    const struct layout_engine *engine;
    switch (arguments->action) {
    case ACTION_HELP:
        fputs(arguments_help, stdout);
        return flush_output(problem);
    case ACTION_VERSION:
        puts("epaper-render " EPAPERD_VERSION);
        return flush_output(problem);
    case ACTION_LIST_MODELS:
        return print_json(models_to_json(), problem);
    case ACTION_SCHEMA:
        engine = render_layout_engine(problem);
        return engine && print_json(engine->schema(), problem);
    default:
        return render(arguments, culprit, problem);
    }
}

int command_run(int count, char **words)
{
    struct arguments arguments;
    struct problem problem = {0};
    const char *culprit = NULL;
    int status = EXIT_SUCCESS;
    if (!arguments_parse(&arguments, count, words, &problem))
        status = EXIT_USAGE;
    else if (!act(&arguments, &culprit, &problem))
        status = EXIT_FAILURE;
    if (status != EXIT_SUCCESS)
        report(culprit, &problem);
    if (status == EXIT_USAGE)
        fputs("Try epaper-render --help.\n", stderr);
    arguments_free(&arguments);
    return status;
}
