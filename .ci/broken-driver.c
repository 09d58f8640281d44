// An OpenCL driver whose one platform fails when asked for its devices.
#include <string.h>

enum { PLATFORM_NAME = 0x0902, PLATFORM_EXTENSIONS = 0x0904, OUT_OF_HOST_MEMORY = -6 };

static int platform_info(void *platform, unsigned name, size_t room, char *value, size_t *size) {
  const char *text = name == PLATFORM_NAME         ? "Broken"
                     : name == PLATFORM_EXTENSIONS ? "cl_khr_icd"
                                                   : "OpenCL 1.2 ";
  if (value && room > strlen(text)) strcpy(value, text);
  if (size) *size = strlen(text) + 1;
  return 0;
}

static int device_ids(void) { return OUT_OF_HOST_MEMORY; }

// A platform is a pointer to its table of calls.
static void *calls[256] = {[1] = platform_info, [2] = device_ids};
static void *platform = calls;

static int platform_ids(unsigned room, void **platforms, unsigned *count) {
  if (platforms && room) *platforms = &platform;
  if (count) *count = 1;
  return 0;
}

void *clGetExtensionFunctionAddress(const char *name) {
  if (!strcmp(name, "clIcdGetPlatformIDsKHR")) return platform_ids;
  return strcmp(name, "clGetPlatformInfo") ? NULL : platform_info;
}
