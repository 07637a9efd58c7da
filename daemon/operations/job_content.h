/* Finds and renders what a job or a preview is to show. */
#pragma once

#include "compose/composer.h"
#include "operations/job_request.h"

struct sign;

bool job_content_render(struct sign *sign, const struct target *target,
                        const struct job_request *request, const struct spool *body,
                        struct rendering *rendering, struct problem *problem);
/* A job's picture. One that is gone, or a redraw's, is a 404. */
bool job_content_frame(struct sign *sign, int64_t id, struct kept_frame *kept,
                       struct problem *problem);
bool kept_frame_to_png(const struct kept_frame *kept, struct buffer *png, struct problem *problem);
