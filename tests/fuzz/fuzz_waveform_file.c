#include "drivers/waveform_file.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct panel_settings settings;
    struct panel_error error;
    int file = memfd_create("waveform", 0);
    if (write(file, data, size) != (ssize_t)size)
        abort();
    snprintf(settings.waveform_file, sizeof settings.waveform_file, "/proc/self/fd/%d", file);
    if (waveform_file_load(&settings, &error) && settings.waveform_count != 1 &&
        settings.waveform_count != 2)
        abort();
    close(file);
    return 0;
}
