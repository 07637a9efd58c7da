/*
 * Reads the child's replies. It has parsed a stranger's file and may be that stranger's by now,
 * so only what has the promised shape gets through. Anything else is a 500.
 */
#pragma once

#include "base/message.h"
#include "worker/worker.h"

/* Each returns a new value, or passes on the child's problem. */
typedef json_t *reply_reader(const struct message *reply, struct problem *problem);
reply_reader reply_object, reply_asset, reply_layout_check;
json_t *reply_source(const struct message *reply, struct source_remarks *remarks,
                     struct problem *problem);

/* Takes the reply's blob as the frame. */
bool reply_frame(struct message *reply, const struct worker_render *request,
                 struct worker_result *result, struct problem *problem);
bool reply_refuse(struct problem *problem);
