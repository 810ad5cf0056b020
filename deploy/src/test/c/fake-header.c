/*
 * Stands in for the kernel's GPIO and spidev devices. It takes its requests and records from the
 * kernel's own headers for the architecture, so it checks Starling's hand-made ones.
 *
 *   gpiochip0   another controller, as on a Pi 5
 *   gpiochip4   the header; forbidden while FAKE_UDEV_PENDING is set; line 26 is held by another
 *   spidev0.0   an SX1276 wired as the Dragino HAT is: select 25, reset 17, DIO0 4
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fake.h"

enum { SELECT = 25, RESET = 17, DIO0 = 4, HELD = 26, LINES = 54, DESCRIPTORS = 1024 };
enum { NONE, OTHER_CHIP, HEADER, SPI, FIRST_LINE };
enum { FIFO = 0, MODE = 1, FLAGS = 0x12, LENGTH = 0x22, CALIBRATION = 0x3B, VERSION = 0x42 };

static int kinds[DESCRIPTORS];
static int claimed[LINES], output[LINES], high[LINES];
static unsigned char registers[128], fifo[256];

static int new_descriptor(int kind) {
  int fd = open64("/dev/null", O_RDWR);
  kinds[fd] = kind;
  return fd;
}

int open(const char *path, int flags, ...) {
  REAL(open);
  va_list rest;
  va_start(rest, flags);
  int mode = va_arg(rest, int);
  va_end(rest);
  if (is(path, "/dev/gpiochip0")) return new_descriptor(OTHER_CHIP);
  if (is(path, "/dev/gpiochip4")) {
    return getenv("FAKE_UDEV_PENDING") ? fail(EACCES) : new_descriptor(HEADER);
  }
  if (is(path, "/dev/spidev0.0")) return new_descriptor(SPI);
  /* No path to a real device gets through. */
  if (strstr(path, "/dev/gpiochip") == path || strstr(path, "/dev/spidev") == path) return fail(ENOENT);
  return real(path, flags, mode);
}

int header_owns(int fd) { return fd >= 0 && fd < DESCRIPTORS && kinds[fd] != NONE; }

void header_close(int fd) {
  if (kinds[fd] >= FIRST_LINE) claimed[kinds[fd] - FIRST_LINE] = 0;
  kinds[fd] = NONE;
}

static int claim(struct gpio_v2_line_request *request) {
  struct gpio_v2_line_config *config = &request->config;
  unsigned line = request->offsets[0];
  if (request->num_lines != 1 || line >= LINES || !is(request->consumer, "starling")) return fail(EINVAL);
  if (line == HELD || claimed[line]) return fail(EBUSY);
  output[line] = config->flags == GPIO_V2_LINE_FLAG_OUTPUT;
  if (output[line]) {
    struct gpio_v2_line_config_attribute *first = &config->attrs[0];
    if (config->num_attrs != 1 || first->attr.id != GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES) return fail(EINVAL);
    high[line] = first->attr.values & first->mask;
  } else if (config->flags != (GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN)) {
    return fail(EINVAL);
  }
  claimed[line] = 1;
  request->fd = new_descriptor(FIRST_LINE + line);
  return 0;
}

static int use_line(int line, unsigned long request, struct gpio_v2_line_values *values) {
  if (values->mask != 1) return fail(EINVAL);
  if (request == GPIO_V2_LINE_SET_VALUES_IOCTL && output[line]) {
    high[line] = values->bits & 1;
    if (line == RESET && !high[line]) memset(registers, 0, sizeof registers);
  } else if (request == GPIO_V2_LINE_GET_VALUES_IOCTL) {
    values->bits = line == DIO0 ? registers[FLAGS] != 0 : high[line];
  } else {
    return fail(EPERM);
  }
  return 0;
}

static void store(int index, unsigned char value) {
  registers[index] = index == FLAGS ? registers[FLAGS] & ~value : value;
  if (index == MODE && value == 0x83) {
    fprintf(stderr, "fake-header: sent %.*s\n", registers[LENGTH], fifo);
    registers[FLAGS] |= 0x08;
    registers[MODE] = 0x81;
  }
}

static int transfer(struct spi_ioc_transfer *message) {
  if (message->tx_buf > UINTPTR_MAX || message->rx_buf > UINTPTR_MAX) return fail(EFAULT);
  if (message->bits_per_word != 8 || message->speed_hz != 2000000 || message->cs_change) return fail(EINVAL);
  unsigned char *out = (void *) (uintptr_t) message->tx_buf, *in = (void *) (uintptr_t) message->rx_buf;
  int writing = out[0] & 0x80, index = out[0] & 0x7F, listening = !high[SELECT] && high[RESET];
  registers[VERSION] = 0x12;
  registers[CALIBRATION] = 0;
  for (unsigned i = 1; i < message->len; i++) {
    int at = (index + i - 1) % sizeof registers;
    if (listening && writing && index == FIFO) fifo[i - 1] = out[i];
    else if (listening && writing) store(at, out[i]);
    in[i] = listening ? registers[at] : 0xFF;
  }
  return message->len;
}

int header_ioctl(int fd, unsigned long request, void *argument) {
  int kind = kinds[fd];
  if (kind >= FIRST_LINE) return use_line(kind - FIRST_LINE, request, argument);
  if (kind == SPI && request == SPI_IOC_WR_MODE) return *(uint8_t *) argument == SPI_MODE_0 ? 0 : fail(EINVAL);
  if (kind == SPI && request == SPI_IOC_MESSAGE(1)) return transfer(argument);
  if (kind == HEADER && request == GPIO_V2_GET_LINE_IOCTL) return claim(argument);
  if (kind == SPI || request != GPIO_GET_CHIPINFO_IOCTL) return fail(ENOTTY);
  struct gpiochip_info *info = argument;
  strcpy(info->label, kind == HEADER ? "pinctrl-rp1" : "gpio-brcmstb@107d508500");
  info->lines = kind == HEADER ? LINES : 32;
  return 0;
}
