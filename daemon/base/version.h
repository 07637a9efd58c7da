#pragma once

#define EPAPERD_VERSION "0.1.0"
