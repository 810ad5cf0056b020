/* What the two halves of the fake kernel share. */

#define REAL(name) \
  static __typeof__(name) *real; \
  if (!real) real = dlsym(RTLD_NEXT, #name)

static inline int fail(int error) {
  errno = error;
  return -1;
}

static inline int is(const char *path, const char *name) { return strcmp(path, name) == 0; }

int header_owns(int fd);
void header_close(int fd);
int header_ioctl(int fd, unsigned long request, void *argument);
