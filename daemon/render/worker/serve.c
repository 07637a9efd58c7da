#include "render/worker/serve.h"

#include "base/calendar.h"
#include "base/json.h"
#include "base/message.h"
#include "base/module.h"
#include "base/text.h"
#include "render/caps.h"
#include "render/inputs.h"
#include "render/render.h"
#include "render/sources/parser.h"
#include "render/worker/sandbox.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#define NICENESS 5

struct task {
    const json_t *request;
    struct render_context context;
    struct palette palette;
    struct inputs inputs;
    struct input input;
    struct frame frame;
    json_t *remarks; /* on a source, or NULL */
};

/* The daemon is gone, or has given up on us. The sandbox leaves nothing for exit handlers to do. */
static void leave_unless_done(enum message_outcome outcome)
{
    if (outcome != MESSAGE_DONE)
        _exit(outcome == MESSAGE_NO_MEMORY ? MESSAGE_EXIT_NO_MEMORY : EXIT_SUCCESS);
}

/* Takes the head. */
static void say(json_t *head, const struct frame *frame)
{
    struct message message = {.head = head, .fd = -1};
    if (frame && frame->pixels)
        message.blob = (struct buffer){.data = frame->pixels,
                                       .size = (size_t)frame->width * (size_t)frame->height};
    leave_unless_done(message_send(MESSAGE_WORKER_FD, &message, MESSAGE_NO_DEADLINE));
    json_decref(head);
}

static enum message_outcome hear(struct message *message)
{
    return message_receive(MESSAGE_WORKER_FD, NULL, MESSAGE_NO_DEADLINE, message);
}

/* A message with no descriptor stands for no bytes. The daemon has checked the size. */
static bool take_input(struct task *task, const struct message *message, const char *name,
                       struct input *out, struct problem *problem)
{
    *out = (struct input){.data = (const uint8_t *)""};
    return message->fd < 0 || inputs_add(&task->inputs, message->fd, name, INT64_MAX, out, problem);
}

static bool ask_daemon(struct render_context *context, const char *kind, const char *name,
                       struct input *out, struct problem *problem)
{
    struct task *task = context->owner;
    struct buffer key = {0};
    bool ok = buffer_printf(&key, "%s %s", kind, name) || problem_no_memory(problem);
    if (ok && !inputs_find(&task->inputs, buffer_text(&key), out)) {
        struct message answer;
        say(json_pack("{s:s, s:o}", "need", kind, "name",
                      name[0] ? json_text_or_null(name) : json_string("")),
            NULL);
        leave_unless_done(hear(&answer));
        const json_t *refusal = json_object_get(answer.head, "problem");
        if (refusal)
            problem_from_json(problem, refusal);
        ok = !refusal && take_input(task, &answer, buffer_text(&key), out, problem);
        message_free(&answer);
    }
    buffer_free(&key);
    return ok;
}

static void read_palette(const json_t *inks, struct palette *palette)
{
    static const struct palette plain = {2, {{"black", {0, 0, 0}}, {"white", {255, 255, 255}}}};
    *palette = plain;
    for (size_t i = 0; i < json_array_size(inks) && i < INKS_MAX; i++) {
        const json_t *given = json_array_get(inks, i);
        struct ink *ink = &palette->inks[i];
        text_copy(ink->name, sizeof ink->name, json_member_text(given, "name", ""));
        text_to_colour(json_member_text(given, "rgb", ""), ink->rgb);
        palette->count = (int)i + 1;
    }
}

static struct render_limits read_limits(const json_t *limits)
{
    return (struct render_limits){
        .body_bytes = json_member_integer(limits, "body_bytes", 0),
        .pixels = json_member_integer(limits, "pixels", 0),
        .layout_bytes = json_member_integer(limits, "layout_bytes", 0),
        .layout_depth = json_member_integer(limits, "layout_depth", 0),
        .layout_elements = json_member_integer(limits, "layout_elements", 0),
        .time_ms = json_member_integer(limits, "time_ms", 0),
        .memory_bytes = json_member_integer(limits, "memory_bytes", 0),
    };
}

static json_t *do_render(struct task *task, struct problem *problem)
{
    const json_t *request = task->request;
    struct render_options options = render_options_default();
    const char *format = NULL;
    if (!render_options_set_all(&options, json_object_get(request, "options"), problem) ||
        !frame_create(&task->frame, (int)json_member_integer(request, "width", 1),
                      (int)json_member_integer(request, "height", 1), problem) ||
        !render_frame(&task->context, &task->input, json_object_get(request, "data"), &options,
                      &task->frame, &format, NULL, problem))
        return NULL;
    json_t *times = json_array();
    for (int i = 0; i < task->context.redraw_at.count; i++)
        json_array_append_new(times, json_integer(task->context.redraw_at.wall_ms[i]));
    return json_pack("{s:s, s:O, s:o, s:O*, s:b}", "format", format, "warnings",
                     task->context.warnings, "redraw_at", times, "faults", task->context.faults,
                     "blank", task->context.is_blank);
}

static json_t *do_inspect(struct task *task, struct problem *problem)
{
    return render_inspect_asset(&task->context, &task->input, problem);
}

static json_t *do_check(struct task *task, struct problem *problem)
{
    const struct layout_engine *engine = render_layout_engine(problem);
    return engine ? engine->check(&task->context, &task->input, problem) : NULL;
}

static json_t *do_schema(struct task *task, struct problem *problem)
{
    (void)task;
    const struct layout_engine *engine = render_layout_engine(problem);
    return engine ? engine->schema() : NULL;
}

static json_t *do_parse(struct task *task, struct problem *problem)
{
    const struct source_parser *parser = module_symbol("sources", "source_parser", problem);
    task->remarks = json_pack("{s:[], s:[]}", "warnings", "cuts");
    return parser ? parser->parse(&task->context, json_object_get(task->request, "source"),
                                  json_member_text(task->request, "content_type", ""), &task->input,
                                  task->remarks, problem)
                  : NULL;
}

static json_t *perform(struct task *task, struct problem *problem)
{
    static const struct {
        const char *name;
        json_t *(*run)(struct task *task, struct problem *problem);
    } operations[] = {{"render", do_render},
                      {"inspect", do_inspect},
                      {"check", do_check},
                      {"schema", do_schema},
                      {"parse", do_parse}};
    for (size_t i = 0; i < COUNT_OF(operations); i++)
        if (strcmp(operations[i].name, json_member_text(task->request, "do", "")) == 0)
            return operations[i].run(task, problem);
    problem_set(problem, PROBLEM_INTERNAL,
                "epaper-render does not know this request; restart epaperd after an upgrade");
    return NULL;
}

static void answer(const struct message *request, const struct render_limits *limits)
{
    struct task task = {.request = request->head};
    task.context = (struct render_context){.palette = &task.palette,
                                           .limits = *limits,
                                           .simd = true,
                                           .sign = json_object_get(request->head, "sign"),
                                           .sources = json_object_get(request->head, "sources"),
                                           .read_resource = ask_daemon,
                                           .owner = &task,
                                           .warnings = json_array()};
    task.context.awaited = json_object_get(request->head, "awaited");
    if (json_is_true(json_object_get(request->head, "rehearses")))
        task.context.faults = json_array();
    read_palette(json_object_get(request->head, "inks"), &task.palette);
    calendar_use_zone(json_member_text(task.context.sign, "timezone", NULL));
    caps_reset();

    /* Building a result can fail in only one way, and does not set the problem. */
    struct problem problem;
    problem_no_memory(&problem);
    json_t *result = take_input(&task, request, "the input", &task.input, &problem)
                         ? perform(&task, &problem)
                         : NULL;
    if (result) {
        say(json_pack("{s:o, s:O*}", "result", result, "remarks", task.remarks), &task.frame);
    } else {
        caps_explain(&problem);
        say(json_pack("{s:o}", "problem", problem_to_json(&problem)), NULL);
    }
    frame_free(&task.frame);
    inputs_release(&task.inputs);
    json_decref(task.context.warnings);
    json_decref(task.context.faults);
    json_decref(task.remarks);
}

/* When the machine is short of time or memory, the daemon comes first. */
static void step_back(void)
{
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + NICENESS);
    const int fd = open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC);
    if (fd >= 0) {
        dprintf(fd, "1000");
        close(fd);
    }
}

int serve_daemon(void)
{
    struct message message;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (hear(&message) != MESSAGE_DONE) {
        message_free(&message);
        fputs("epaper-render: --worker is for epaperd to use\n", stderr);
        return EXIT_FAILURE;
    }
    const struct render_limits limits = read_limits(json_object_get(message.head, "limits"));
    message_free(&message);

    step_back();
    caps_limit_memory(limits.memory_bytes, MESSAGE_EXIT_NO_MEMORY);
    const char *gap = sandbox_enter(limits.memory_bytes);
    say(json_pack("{s:s?}", "sandbox_gap", gap), NULL);
    for (;;) {
        const enum message_outcome outcome = hear(&message);
        if (outcome == MESSAGE_INVALID) {
            struct problem problem;
            problem_set(&problem, PROBLEM_UNUSABLE, "the data is too large or nested too deeply");
            caps_explain(&problem);
            say(json_pack("{s:o}", "problem", problem_to_json(&problem)), NULL);
        } else {
            leave_unless_done(outcome);
            answer(&message, &limits);
        }
        message_free(&message);
    }
}
