#include "sources/request.h"

#include "base/spelling.h"

#include <ctype.h>
#include <nettle/base64.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define SECRET_OPENING "{secret:"
/* Anything shorter occurs by chance, and hiding it would garble the data. */
#define SHORTEST_SECRET 4
#define SHORTEST_SECRET_PATH 12

struct builder {
    struct request *request;
    const struct config *config;
    json_t *used; /* the names of the secrets, as keys */
    struct problem *problem;
};

static const struct secret_config *find_secret(const struct builder *builder, const char *name)
{
    const struct config *config = builder->config;
    for (size_t i = 0; i < config->secret_count; i++)
        if (strcmp(config->secrets[i].name, name) == 0)
            return &config->secrets[i];

    const char **names = (const char **)calloc(config->secret_count + 1, sizeof *names);
    for (size_t i = 0; names && i < config->secret_count; i++)
        names[i] = config->secrets[i].name;
    if (names && names[0])
        spelling_unknown(builder->problem, PROBLEM_UNUSABLE, "secret", name, names);
    else
        problem_set(builder->problem, PROBLEM_UNUSABLE,
                    "unknown secret \"%s\"; add [secret:%s] to the configuration", name, name);
    free((void *)names);
    return NULL;
}

static void append_escaped(struct buffer *out, const char *text)
{
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        const bool escape = *at == '%' && isxdigit(at[1]) && isxdigit(at[2]);
        buffer_printf(out, isalnum(*at) || strchr("-._~", *at) || escape ? "%c" : "%%%02X", *at);
    }
}

static void note_form(struct request *request, const char *form)
{
    if (strlen(form) >= SHORTEST_SECRET)
        json_array_append_new(request->secrets, json_string_nocheck(form));
}

static void note_secret(struct request *request, const char *value)
{
    struct buffer escaped = {0};
    note_form(request, value);
    append_escaped(&escaped, value);
    if (strcmp(buffer_text(&escaped), value) != 0)
        note_form(request, buffer_text(&escaped));
    buffer_free(&escaped);

    /* Of a private link the server sees the path, and of "Bearer x" it may quote the x. */
    const char *host = strstr(value, "://"), *path = host ? strchr(host + 3, '/') : NULL;
    if (path && strlen(path) >= SHORTEST_SECRET_PATH)
        note_form(request, path + 1);
    if (strncasecmp(value, "Bearer ", 7) == 0 || strncasecmp(value, "Basic ", 6) == 0)
        note_form(request, strchr(value, ' ') + 1);
}

static bool expand(struct builder *builder, const char *text, bool is_url, struct buffer *out)
{
    for (const char *opening; (opening = strstr(text, SECRET_OPENING));) {
        const char *start = opening + strlen(SECRET_OPENING), *end = strchr(start, '}');
        char name[NAME_MAX_LENGTH + 1];
        if (!end)
            return problem_set(builder->problem, PROBLEM_UNUSABLE,
                               "a secret is written {secret:NAME}; the closing brace is missing");
        snprintf(name, sizeof name, "%.*s", (int)(end - start), start);
        const struct secret_config *secret = find_secret(builder, text_trim(name));
        if (!secret)
            return false;
        buffer_append(out, text, (size_t)(opening - text));
        if (is_url && strchr(buffer_text(out), '?') && out->data[out->size - 1] == '=')
            append_escaped(out, secret->value);
        else
            buffer_printf(out, "%s", secret->value);
        if (strpbrk(secret->value, "\r\n"))
            return problem_set(builder->problem, PROBLEM_UNUSABLE,
                               "the secret \"%s\" must be one line", secret->name);
        json_object_set_new(builder->used, secret->name, json_true());
        note_secret(builder->request, secret->value);
        text = end + 1;
    }
    buffer_printf(out, "%s", text);
    return !out->failed || problem_no_memory(builder->problem);
}

static bool refuse_plain_secret(struct problem *problem, const char *what)
{
    return problem_set(problem, PROBLEM_UNUSABLE,
                       "%s would be readable by all who can read the dashboard; put it in a "
                       "[secret:NAME] section of the configuration and write {secret:NAME}",
                       what);
}

static bool build_url(struct builder *builder, const struct definition *definition)
{
    const struct source_kind *kind = definition->kind;
    struct buffer *url = &builder->request->url;
    if (!expand(builder, definition->url ? definition->url : kind->default_url(builder->config),
                true, url))
        return false;
    if (kind->complete_url)
        kind->complete_url(definition, url);
    return !url->failed || problem_no_memory(builder->problem);
}

static bool build_headers(struct builder *builder, const struct definition *definition)
{
    for (size_t i = 0; i < definition->header_count; i++) {
        const char *name = definition->headers[i].name, *text = definition->headers[i].value;
        if (strcasecmp(name, "Authorization") == 0 && !strstr(text, SECRET_OPENING))
            return refuse_plain_secret(builder->problem, "the Authorization header");
        struct buffer line = {0};
        const bool expanded = expand(builder, text, false, &line);
        json_object_set_new(builder->request->headers, name,
                            json_string_nocheck(buffer_text(&line)));
        buffer_free(&line);
        if (!expanded)
            return false;
    }
    return true;
}

static bool build_login(struct builder *builder, const struct definition *definition)
{
    struct request *request = builder->request;
    const char *username = definition->username ? definition->username : "";
    const char *password = definition->password ? definition->password : "";
    if (password[0] && !strstr(password, SECRET_OPENING))
        return refuse_plain_secret(builder->problem, "the password");
    if (!expand(builder, username, false, &request->username) ||
        !expand(builder, password, false, &request->password))
        return false;
    if (request->username.size + request->password.size == 0)
        return true;

    struct buffer pair = {0}, encoded = {0};
    buffer_printf(&pair, "%s:%s", buffer_text(&request->username), buffer_text(&request->password));
    const size_t length = BASE64_ENCODE_RAW_LENGTH(pair.size);
    const bool ok = !pair.failed && buffer_reserve(&encoded, length);
    if (ok) {
        base64_encode_raw((char *)encoded.data, pair.size, pair.data);
        encoded.data[length] = '\0';
        note_form(request, (const char *)encoded.data);
    }
    buffer_free(&pair);
    buffer_free(&encoded);
    return ok || problem_no_memory(builder->problem);
}

/* A secret's host is "example.org" for any port, or "example.org:8123" for one. */
static bool is_for_host(const struct secret_config *secret, const struct fetch_origin *origin)
{
    char with_port[FETCH_HOST_SIZE + 16], bracketed[FETCH_HOST_SIZE + 2];
    snprintf(with_port, sizeof with_port, "%s:%d", origin->host, origin->port);
    snprintf(bracketed, sizeof bracketed, "[%s]", secret->host);
    return strcasecmp(secret->host, origin->host) == 0 ||
           strcasecmp(secret->host, with_port) == 0 || strcasecmp(bracketed, origin->host) == 0;
}

static bool check_destination(struct builder *builder, const struct definition *definition)
{
    const struct fetcher *module = fetch_load(builder->problem);
    struct fetch_origin origin;
    const char *name;
    json_t *unused;
    if (!module || !module->origin(buffer_text(&builder->request->url), &origin, builder->problem))
        return false;
    if (origin.has_password && !(definition->url && strstr(definition->url, SECRET_OPENING)))
        return refuse_plain_secret(builder->problem, "the password in the URL");
    json_object_foreach (builder->used, name, unused) {
        const struct secret_config *secret = find_secret(builder, name);
        /* The URL's host is not named, since a secret may be part of it. */
        if (secret && !is_for_host(secret, &origin))
            return problem_set(builder->problem, PROBLEM_UNUSABLE,
                               "the secret \"%s\" is for the host %s, and this URL leads "
                               "elsewhere; change the URL, or host in [secret:%s]",
                               name, secret->host, name);
    }
    return true;
}

bool request_build(struct request *request, const struct definition *definition,
                   const struct config *config, struct problem *problem)
{
    *request = (struct request){
        .headers = json_object(), .secrets = json_array(), .manner = definition->kind->manner};
    struct builder builder = {request, config, json_object(), problem};
    const bool built =
        ((request->headers && request->secrets && builder.used) || problem_no_memory(problem)) &&
        build_url(&builder, definition) && build_headers(&builder, definition) &&
        build_login(&builder, definition) && check_destination(&builder, definition);
    json_decref(builder.used);
    return built;
}

struct fetch request_to_fetch(const struct request *request)
{
    const bool has_login = request->username.size + request->password.size > 0;
    return (struct fetch){.url = buffer_text(&request->url),
                          .headers = request->headers,
                          .username = has_login ? buffer_text(&request->username) : NULL,
                          .password = buffer_text(&request->password),
                          .secrets = request->secrets,
                          .manner = request->manner};
}

void request_free(struct request *request)
{
    buffer_free(&request->url);
    buffer_free(&request->username);
    buffer_free(&request->password);
    json_decref(request->headers);
    json_decref(request->secrets);
    *request = (struct request){0};
}
