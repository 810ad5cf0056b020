/*
 * Stands in for the kernel's i2c-dev when preloaded, so that Pi4J's real provider and native library
 * can run where there is no I2C. It checks the calls made, not timing or electrical behaviour.
 *
 *   bus 1   0x44: an SHT4x at 25 C and 56.5 %; 0x48: owned by a kernel driver; the rest: NACK.
 *           Held low while FAKE_BUS_HUNG is set.
 *   bus 2   there, but not for this user
 *   others  absent
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "fake.h"

enum { SHT4X = 0x44, OWNED = 0x48, ANSWER_BYTES = 6 };

static const unsigned char SERIAL[] = {0x0E, 0xD8, 0x51, 0xAD, 0xE0, 0xFF};
static const unsigned char MEASUREMENT[] = {0x66, 0x66, 0x93, 0x80, 0x00, 0xA2};

static int bus = -1;
static long selected;
static const unsigned char *answer;

/* No path to a real bus gets through. */
static const char *redirect(const char *path) {
  if (is(path, "/dev/i2c-1") || is(path, "/dev/i2c-2")) return "/dev/null";
  if (is(path, "/sys/bus/i2c/devices/i2c-1")) return "/";
  return strncmp(path, "/dev/i2c-", strlen("/dev/i2c-")) == 0 ? "" : path;
}

int stat64(const char *path, struct stat64 *status) {
  REAL(stat64);
  return real(redirect(path), status);
}

int access(const char *path, int mode) {
  REAL(access);
  return is(path, "/dev/i2c-2") && mode != F_OK ? fail(EACCES) : real(redirect(path), mode);
}

int open64(const char *path, int flags, ...) {
  REAL(open64);
  va_list rest;
  va_start(rest, flags);
  int mode = va_arg(rest, int);
  va_end(rest);
  if (is(path, "/dev/i2c-2")) return fail(EACCES);
  int fd = real(redirect(path), flags, mode);
  if (is(path, "/dev/i2c-1")) bus = fd;
  return fd;
}

int close(int fd) {
  REAL(close);
  if (fd == bus) bus = -1;
  if (header_owns(fd)) header_close(fd);
  return real(fd);
}

int ioctl(int fd, unsigned long request, ...) {
  REAL(ioctl);
  va_list rest;
  va_start(rest, request);
  long argument = va_arg(rest, long);
  va_end(rest);
  if (header_owns(fd)) return header_ioctl(fd, request, (void *) argument);
  if (fd != bus) return real(fd, request, argument);
  if (request != I2C_SLAVE) return fail(ENOTTY);
  /* As in the kernel, a refusal leaves the address before it selected. */
  if ((int) argument == OWNED) return fail(EBUSY);
  selected = (int) argument;
  return 0;
}

ssize_t write(int fd, const void *data, size_t length) {
  REAL(write);
  if (fd != bus) return real(fd, data, length);
  if (getenv("FAKE_BUS_HUNG")) {
    sleep(1);
    return fail(ETIMEDOUT);
  }
  if (selected != SHT4X) return fail(EREMOTEIO);
  int command = length == 1 ? *(const unsigned char *) data : -1;
  answer = command == 0x89 ? SERIAL : command == 0xFD ? MEASUREMENT : NULL;
  if (answer || command == 0x94) return length;
  fputs("fake-i2c: a stray write reached the SHT4x\n", stderr);
  return fail(EREMOTEIO);
}

ssize_t read(int fd, void *into, size_t length) {
  REAL(read);
  if (fd != bus) return real(fd, into, length);
  if (selected != SHT4X || !answer || length > ANSWER_BYTES) return fail(EREMOTEIO);
  memcpy(into, answer, length);
  answer = NULL;
  return length;
}
