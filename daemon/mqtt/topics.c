#include "mqtt/topics.h"

#include "base/spelling.h"
#include "base/text.h"

#include <mosquitto.h>
#include <stdlib.h>
#include <string.h>

const struct operation *topic_find(const char *path)
{
    bool matches = false;
    for (const struct operation *each = operations; each < operations + operation_count; each++)
        if (each->topic && mosquitto_topic_matches_sub(each->topic, path, &matches) == 0 && matches)
            return each;
    return NULL;
}

static void append_topic(struct buffer *list, const char *separator, const char *topic)
{
    const char *name = strchr(topic, '+');
    buffer_printf(list, "%s%.*s%s%s", list->size ? separator : "", (int)strcspn(topic, "+"), topic,
                  name ? "NAME" : "", name ? name + 1 : "");
}

bool topic_refuse(struct problem *problem)
{
    struct buffer list = {0};
    const char *last = NULL;
    for (const struct operation *each = operations; each < operations + operation_count; each++) {
        if (!each->topic || (topic_is_command(each) && each != topic_find(COMMAND_TOPIC)))
            continue;
        if (last)
            append_topic(&list, ", ", last);
        last = each->topic;
    }
    if (last)
        append_topic(&list, " or ", last);
    problem_set(problem, PROBLEM_NOT_FOUND, "unknown topic; after the display or group comes %s",
                buffer_text(&list));
    buffer_free(&list);
    return false;
}

bool topic_is_command(const struct operation *operation)
{
    return operation && operation->topic && strcmp(operation->topic, COMMAND_TOPIC) == 0;
}

const struct operation *topic_find_command(const char *word, struct problem *problem)
{
    const char **words = calloc(operation_count + 1, sizeof *words);
    if (!words) {
        problem_no_memory(problem);
        return NULL;
    }
    for (size_t i = 0, count = 0; i < operation_count; i++)
        if (topic_is_command(&operations[i]))
            words[count++] = operations[i].name;
    const int index = text_choice(word, words);
    const struct operation *command = index >= 0 ? operation_find(words[index]) : NULL;
    if (!command)
        spelling_unknown(problem, PROBLEM_MALFORMED, "command", word, words);
    free(words);
    return command;
}
