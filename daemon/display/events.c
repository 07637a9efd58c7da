#include "display/events.h"

const char *const event_type_names[] = {"display", "job", "asset", "dashboard", "playlist"};

void event_hub_announce(struct event_hub *hub, const struct event *event)
{
    pthread_mutex_lock(&hub->lock);
    for (size_t i = 0; i < EVENT_LISTENERS_MAX; i++)
        if (hub->listeners[i].call)
            hub->listeners[i].call(hub->listeners[i].context, event);
    pthread_mutex_unlock(&hub->lock);
}

static bool replace_listener(struct event_hub *hub, event_listener *old, const void *old_context,
                             event_listener *fresh, void *context)
{
    pthread_mutex_lock(&hub->lock);
    size_t i = 0;
    while (i < EVENT_LISTENERS_MAX &&
           (hub->listeners[i].call != old || hub->listeners[i].context != old_context))
        i++;
    if (i < EVENT_LISTENERS_MAX) {
        hub->listeners[i].call = fresh;
        hub->listeners[i].context = context;
    }
    pthread_mutex_unlock(&hub->lock);
    return i < EVENT_LISTENERS_MAX;
}

bool event_hub_listen(struct event_hub *hub, event_listener *listener, void *context)
{
    return replace_listener(hub, NULL, NULL, listener, context);
}

void event_hub_unlisten(struct event_hub *hub, event_listener *listener, void *context)
{
    replace_listener(hub, listener, context, NULL, NULL);
}
