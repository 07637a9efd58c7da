/* Packs ink indices into the bytes that a controller takes. */
#pragma once

#include "drivers/model.h"

/* Of all the model's planes, in sending order. */
size_t planes_size(const struct model *model);
/* `pixels` holds one index a pixel at the model's native size. */
void planes_pack(const struct model *model, const uint8_t *pixels, uint8_t *planes);

/* Of one plane, by its index in the model. */
size_t plane_row_size(const struct model *model, int plane);
size_t plane_offset(const struct model *model, int plane);
