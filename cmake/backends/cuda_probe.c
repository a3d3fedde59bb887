// Prints what NVIDIA's driver says of CUDA's device 0, as "8.9 CUDA 13". It prints nothing if there is none.
#include <dlfcn.h>
#include <stdio.h>

int main(void) {
  enum { major_attribute = 75, minor_attribute = 76 };  // These are CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_*.
  void* driver = dlopen("libcuda.so.1", RTLD_NOW);
  if (!driver) return 1;
  int (*init)(unsigned) = (int (*)(unsigned))dlsym(driver, "cuInit");
  int (*get_version)(int*) = (int (*)(int*))dlsym(driver, "cuDriverGetVersion");
  int (*get_device)(int*, int) = (int (*)(int*, int))dlsym(driver, "cuDeviceGet");
  int (*get_attribute)(int*, int, int) = (int (*)(int*, int, int))dlsym(driver, "cuDeviceGetAttribute");
  int version = 0, device = 0, major = 0, minor = 0;
  if (!init || init(0) || get_version(&version) || get_device(&device, 0)) return 1;
  if (get_attribute(&major, major_attribute, device) || get_attribute(&minor, minor_attribute, device)) return 1;
  printf("%d.%d CUDA %d\n", major, minor, version / 1000);
  return 0;
}
