/* A topic, a zero byte, and a payload: read as a request, and its parameters as a job's. */
#include "mqtt/request.h"
#include "operations/job_request.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const struct mqtt_config settings = {.node = "pi", .groups = (char *[]){"doors", NULL}};
    const struct render_limits limits = render_limits_default();
    char *topic = strndup((const char *)data, size);
    const size_t skip = strlen(topic) < size ? strlen(topic) + 1 : size;
    struct mqtt_request request;
    struct job_request job = {0};
    struct problem problem;
    if (mqtt_request_address(&request, &settings, topic) &&
        mqtt_request_read(&request, data + skip, size - skip, NULL, &limits, &problem))
        job_request_parse(&job, request.parameters, PARAMETERS_RENDERING, &problem);
    job_request_free(&job);
    mqtt_request_free(&request);
    free(topic);
    return 0;
}
