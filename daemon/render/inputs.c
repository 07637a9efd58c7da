#include "render/inputs.h"

#include "base/file.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define READ_SIZE 65536

struct held_input {
    struct held_input *next;
    struct input input;
    struct buffer copy; /* of what cannot be mapped */
    char name[];
};

static bool refuse_size(const char *name, int64_t limit, struct problem *problem)
{
    return problem_set(problem, PROBLEM_TOO_LARGE,
                       "%s is larger than the limit of %" PRId64 " bytes", name, limit);
}

static bool read_to_end(int fd, int64_t limit, struct held_input *held, struct problem *problem)
{
    struct buffer *copy = &held->copy;
    for (ssize_t count = 1; count != 0;) {
        if (!buffer_reserve(copy, READ_SIZE))
            return problem_no_memory(problem);
        count = read(fd, copy->data + copy->size, READ_SIZE);
        if (count < 0 && errno != EINTR)
            return file_problem(problem, "read", held->name);
        copy->size += count > 0 ? (size_t)count : 0;
        if ((int64_t)copy->size > limit)
            return refuse_size(held->name, limit, problem);
    }
    held->input = (struct input){copy->data, copy->size, false};
    return true;
}

static bool load(int fd, int64_t limit, struct held_input *held, struct problem *problem)
{
    struct stat status;
    if (fstat(fd, &status) != 0)
        return file_problem(problem, "read", held->name);
    if (!S_ISREG(status.st_mode) || status.st_size == 0)
        return read_to_end(fd, limit, held, problem);
    if (status.st_size > limit || (uint64_t)status.st_size > SIZE_MAX / 2)
        return refuse_size(held->name, limit, problem);
    const size_t size = (size_t)status.st_size;
    const void *data = mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0);
    if (data == MAP_FAILED && errno == ENODEV)
        return read_to_end(fd, limit, held, problem);
    if (data == MAP_FAILED)
        return file_problem(problem, "read", held->name);
    held->input = (struct input){data, size, true};
    return true;
}

static void free_held(struct held_input *held)
{
    if (held->input.mapped)
        munmap((void *)held->input.data, held->input.size);
    buffer_free(&held->copy);
    free(held);
}

bool inputs_add(struct inputs *inputs, int fd, const char *name, int64_t limit, struct input *out,
                struct problem *problem)
{
    const size_t name_size = strlen(name) + 1;
    struct held_input *held = calloc(1, sizeof *held + name_size);
    if (!held)
        return problem_no_memory(problem);
    memcpy(held->name, name, name_size);
    if (!load(fd, limit, held, problem)) {
        free_held(held);
        return false;
    }
    held->next = inputs->first;
    inputs->first = held;
    *out = held->input;
    return true;
}

bool inputs_find(const struct inputs *inputs, const char *name, struct input *out)
{
    for (const struct held_input *held = inputs->first; held; held = held->next)
        if (strcmp(held->name, name) == 0) {
            *out = held->input;
            return true;
        }
    return false;
}

void inputs_release(struct inputs *inputs)
{
    while (inputs->first) {
        struct held_input *held = inputs->first;
        inputs->first = held->next;
        free_held(held);
    }
}
