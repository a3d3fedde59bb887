// This file says what each back end is and what its compiler needs. Other sources ask for a property, never a name.
// The build defines SHOCKMIX_BACKEND as one of the names below, and compiles that one's file of src/runtime.
#pragma once

namespace shockmix {

/// Says whose device memory an MPI library must be able to reach.
enum class DeviceMemory { host, nvidia, amd, intel };

struct Backend {
  const char* name;
  DeviceMemory memory;
  /// On a GPU, kernels run on teams of threads, in a memory of their own, and not on the host's SIMD lanes.
  bool is_gpu = memory != DeviceMemory::host;
  int warp = memory == DeviceMemory::amd ? 64 : 32;  ///< the threads that run in step
};

namespace backends {
inline constexpr Backend openmp{"openmp", DeviceMemory::host};
inline constexpr Backend cuda{"cuda", DeviceMemory::nvidia};
inline constexpr Backend hip{"hip", DeviceMemory::amd};
inline constexpr Backend sycl{"sycl", DeviceMemory::intel};
}  // namespace backends

/// This build's kernels are compiled for this back end.
inline constexpr Backend backend = backends::SHOCKMIX_BACKEND;

}  // namespace shockmix

// Host-only sources include the physics too, and never meet a GPU's compiler.
#if defined(__CUDACC__) || defined(__HIPCC__)
#define SHOCKMIX_HOST_DEVICE __host__ __device__
#define SHOCKMIX_IN_GPU_COMPILER
#elif defined(SYCL_LANGUAGE_VERSION)
#define SHOCKMIX_HOST_DEVICE
#define SHOCKMIX_IN_GPU_COMPILER
#else
#define SHOCKMIX_HOST_DEVICE
#endif

// A GPU's compiler reads a source twice: once for the host, and once for the device.
#if defined(__CUDA_ARCH__) || defined(__HIP_DEVICE_COMPILE__) || defined(__SYCL_DEVICE_ONLY__)
#define SHOCKMIX_DEVICE_PASS
#endif

namespace shockmix {

/// Says whether the code that is being compiled is for a GPU that compares doubles as fast as integers.
#if defined(__CUDA_ARCH__) && (__CUDA_ARCH__ == 900 || __CUDA_ARCH__ == 1000)
inline constexpr bool compares_doubles_fast = true;
#else
inline constexpr bool compares_doubles_fast = false;
#endif

}  // namespace shockmix

/// This asks a GPU for memory that it will soon need. It is left out before Hopper, where it has not been timed.
#if defined(__CUDA_ARCH__) && __CUDA_ARCH__ >= 900
#define SHOCKMIX_GPU_PREFETCH(address) asm volatile("prefetch.global.L1 [%0];" ::"l"(address))
#else
#define SHOCKMIX_GPU_PREFETCH(address) static_cast<void>(address)
#endif

// Some arithmetic is spelled out in NVIDIA's instructions, where its compiler's own choice is slow.
#ifdef __CUDA_ARCH__
#define SHOCKMIX_IN_PTX
#endif

// nvcc's pass for the host knows neither its own pragma nor GCC's.
#if defined(__NVCC__) && !defined(SHOCKMIX_DEVICE_PASS)
#define SHOCKMIX_UNROLL
#define SHOCKMIX_NO_UNROLL
#elif defined(SHOCKMIX_DEVICE_PASS) || defined(__clang__)
#define SHOCKMIX_UNROLL _Pragma("unroll")
#define SHOCKMIX_NO_UNROLL _Pragma("unroll 1")
#else
#define SHOCKMIX_UNROLL _Pragma("GCC unroll 128")
#define SHOCKMIX_NO_UNROLL _Pragma("GCC unroll 1")
#endif

/// This goes before a template for both host and device, to which host code may give a host-only function.
#ifdef __NVCC__
#define SHOCKMIX_CALLS_HOST_TOO _Pragma("nv_exec_check_disable")
#else
#define SHOCKMIX_CALLS_HOST_TOO
#endif

/// This makes the compiler load from memory again what it would keep in registers. SPIR-V has no inline assembly.
#ifdef __SYCL_DEVICE_ONLY__
#define SHOCKMIX_RELOAD static_cast<void>(0)
#else
#define SHOCKMIX_RELOAD asm volatile("" ::: "memory")
#endif
