#include "drivers/inky_eeprom.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define EEPROM_ADDRESS 0x50

/* Width and height in two bytes each, low first; colours; board revision; variant. */
enum { WIDTH_AT = 0, HEIGHT_AT = 2, VARIANT_AT = 6, RECORD_SIZE = 7 };

static const struct {
    uint8_t variant;
    const char *model;
} variants[] = {
    {14, "inky-5in7"},      {20, "inky-7in3-acep"}, {22, "inky-7in3-2025"},
    {26, "inky-7in3-2025"}, {21, "inky-13in3"},     {27, "inky-13in3"},
};

/*
 * Sets the address in both its lengths, as Pimoroni does, but with no stop between the messages:
 * to an EEPROM of one-byte addresses the first is a write, which only a stop would commit.
 */
static bool read_record(int device, uint8_t record[RECORD_SIZE])
{
    uint8_t address[2] = {0, 0};
    struct i2c_msg messages[] = {
        {.addr = EEPROM_ADDRESS, .len = 2, .buf = address},
        {.addr = EEPROM_ADDRESS, .len = 1, .buf = address},
        {.addr = EEPROM_ADDRESS, .flags = I2C_M_RD, .len = RECORD_SIZE, .buf = record},
    };
    struct i2c_rdwr_ioctl_data transaction = {messages, sizeof messages / sizeof *messages};
    if (ioctl(device, I2C_RDWR, &transaction) >= 0)
        return true;
    /* For a plain file, qemu-user gives ENOSYS. */
    if (errno != ENOTTY && errno != ENOSYS)
        return false;
    errno = ENODATA;
    return read(device, record, RECORD_SIZE) == RECORD_SIZE;
}

const struct model *inky_identify(const char *path, struct panel_error *error)
{
    uint8_t record[RECORD_SIZE] = {0};
    int device = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    bool ok = device >= 0 && read_record(device, record);
    int code = errno;
    if (device >= 0)
        close(device);
    if (!ok) {
        panel_fail(error, "model = auto found no Inky's EEPROM on %s (%s): %s, or name the model",
                   path, strerror(code),
                   code == ENOENT ? "turn I2C on with `sudo raspi-config nonint do_i2c 0`"
                   : code == EACCES || code == EPERM
                       ? "add this user to the i2c group"
                       : "check that the board is an Inky and is seated");
        return NULL;
    }
    for (size_t i = 0; i < sizeof variants / sizeof *variants; i++) {
        if (variants[i].variant != record[VARIANT_AT])
            continue;
        const struct model *model = model_find(variants[i].model);
        if (!model)
            panel_fail(error,
                       "this Inky is the model %s: add %s.panel, which comes with epaperd, "
                       "to model_files",
                       variants[i].model, variants[i].model);
        return model;
    }
    panel_fail(error,
               "the EEPROM on %s describes variant %d, of %d x %d pixels, which is not built in: "
               "name the model, or describe it in a model file",
               path, record[VARIANT_AT], record[WIDTH_AT] | record[WIDTH_AT + 1] << 8,
               record[HEIGHT_AT] | record[HEIGHT_AT + 1] << 8);
    return NULL;
}
