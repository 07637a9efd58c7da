#include "sources/definition.h"

#include "base/calendar.h"
#include "base/json.h"
#include "sources/definition_check.h"

#include <stdlib.h>
#include <string.h>

static bool copy_text(char **to, const char *from)
{
    *to = from ? strdup(from) : NULL;
    return *to || !from;
}

static bool read_headers(struct definition *definition, json_t *headers)
{
    const char *name;
    json_t *value;
    if (json_object_size(headers) == 0)
        return true;
    definition->headers = calloc(json_object_size(headers), sizeof *definition->headers);
    if (!definition->headers)
        return false;
    json_object_foreach (headers, name, value) {
        char scratch[32];
        struct definition_header *header = &definition->headers[definition->header_count++];
        if (!copy_text(&header->name, name) ||
            !copy_text(&header->value, json_scalar_text(value, scratch)))
            return false;
    }
    return true;
}

static bool read_request(struct definition *definition, const json_t *written)
{
    char scratch[32];
    const char *refresh = json_scalar_text(json_object_get(written, "refresh"), scratch);
    if (refresh)
        calendar_parse_duration(refresh, &definition->refresh_ms, &(struct problem){0});
    return copy_text(&definition->url, json_member_text(written, "url", NULL)) &&
           copy_text(&definition->content, json_member_text(written, "content", NULL)) &&
           copy_text(&definition->asset, json_member_text(written, "asset", NULL)) &&
           copy_text(&definition->username, json_member_text(written, "username", NULL)) &&
           copy_text(&definition->password, json_member_text(written, "password", NULL)) &&
           read_headers(definition, json_object_get(written, "headers"));
}

static bool read_option(struct definition_option *option, const struct source_key *key,
                        const json_t *value)
{
    const char *text = json_string_value(value);
    option->key = key;
    if (key->form == KEY_FIELDS)
        return definition_read_fields(key, value, &option->chosen, &(struct problem){0});
    if (key->form == KEY_WHOLE || key->form == KEY_NUMBER)
        return definition_read_number(value, &option->number);
    return copy_text(&option->text,
                     key->choices ? key->choices[text_choice(text, key->choices)] : text);
}

static bool read_options(struct definition *definition, const json_t *written)
{
    const struct source_key *const *keys = definition->kind->keys;
    for (size_t i = 0; i < MOST_SOURCE_KEYS && keys[i]; i++) {
        const json_t *value = json_object_get(written, keys[i]->name);
        if (value && keys[i]->for_reader &&
            !read_option(&definition->options[definition->option_count++], keys[i], value))
            return false;
    }
    return true;
}

static json_t *option_to_json(const struct definition_option *option)
{
    if (option->text)
        return json_string(option->text);
    if (option->key->form == KEY_FIELDS)
        return json_integer(option->chosen);
    return option->key->form == KEY_WHOLE ? json_integer((json_int_t)option->number)
                                          : json_real(option->number);
}

/* Stored documents are found by this, so the text that is digested must never change. */
static bool find_identity(struct definition *definition, const json_t *written)
{
    const struct source_key *const *keys = definition->kind->keys;
    json_t *request = json_pack("{s:s}", "type", definition->kind->name);
    bool ok = request != NULL;
    for (size_t i = 0; ok && i < MOST_SOURCE_KEYS && keys[i]; i++) {
        const json_t *value = json_object_get(written, keys[i]->name);
        const struct definition_option *option = definition_option(definition, keys[i]->name);
        if (value && keys[i]->identifies)
            ok = json_object_set_new(request, keys[i]->name,
                                     option ? option_to_json(option) : json_deep_copy(value)) == 0;
    }
    struct buffer text = {0};
    ok = ok && json_write_buffer(request, JSON_COMPACT | JSON_SORT_KEYS, &text);
    digest_hex(buffer_text(&text), text.size, definition->identity);
    buffer_free(&text);
    json_decref(request);
    return ok;
}

bool definition_parse(struct definition *definition, const char *name, const json_t *written)
{
    struct problem mistake = {0};
    *definition = (struct definition){0};
    text_copy(definition->name, sizeof definition->name, name);
    if (text_check_name(name, "source", &mistake))
        definition->kind = definition_check(written, &mistake);
    if (definition->kind)
        return read_request(definition, written) && read_options(definition, written) &&
               find_identity(definition, written);
    definition->mistake = malloc(sizeof mistake);
    if (definition->mistake)
        *definition->mistake = mistake;
    return definition->mistake != NULL;
}

void definition_free(struct definition *definition)
{
    for (size_t i = 0; i < definition->option_count; i++)
        free(definition->options[i].text);
    for (size_t i = 0; i < definition->header_count; i++) {
        free(definition->headers[i].name);
        free(definition->headers[i].value);
    }
    free(definition->headers);
    free(definition->url);
    free(definition->content);
    free(definition->asset);
    free(definition->username);
    free(definition->password);
    free(definition->mistake);
}

bool definition_is_fetched(const struct definition *definition)
{
    return !definition->mistake && !definition->kind->compute && !definition->content &&
           !definition->asset;
}

json_t *definition_for_reader(const struct definition *definition)
{
    json_t *object = json_pack("{s:s}", "type", definition->kind->name);
    for (size_t i = 0; i < definition->option_count; i++)
        json_object_set_new(object, definition->options[i].key->name,
                            option_to_json(&definition->options[i]));
    return object;
}
