#include "display/events.h"

#include "display/sign_private.h"

void events_announce(struct events *events, const char *type, json_t *value)
{
    pthread_mutex_lock(&events->lock);
    for (size_t i = 0; value && i < LISTENERS_MAX; i++)
        if (events->listeners[i].call)
            events->listeners[i].call(events->listeners[i].context, type, value);
    pthread_mutex_unlock(&events->lock);
    json_decref(value);
}

void events_announce_name(struct events *events, const char *type, const char *name, bool deleted)
{
    events_announce(events, type, json_pack("{s:s, s:b}", "name", name, "deleted", deleted));
}

static bool replace_listener(struct events *events, sign_listener *old, const void *old_context,
                             sign_listener *fresh, void *context)
{
    pthread_mutex_lock(&events->lock);
    size_t i = 0;
    while (i < LISTENERS_MAX &&
           (events->listeners[i].call != old || events->listeners[i].context != old_context))
        i++;
    if (i < LISTENERS_MAX) {
        events->listeners[i].call = fresh;
        events->listeners[i].context = context;
    }
    pthread_mutex_unlock(&events->lock);
    return i < LISTENERS_MAX;
}

bool sign_listen(struct sign *sign, sign_listener *listener, void *context)
{
    return replace_listener(&sign->events, NULL, NULL, listener, context);
}

void sign_unlisten(struct sign *sign, sign_listener *listener, void *context)
{
    replace_listener(&sign->events, listener, context, NULL, NULL);
}
