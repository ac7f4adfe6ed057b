/* Every build compiles this as it would any C file of vidarb's, and never links it. The object
 * tells target.cmake which Rust targets suit the compiler, and is what check.cmake checks by. */
/* clang-format off */

#if defined(__x86_64__) && defined(__ILP32__) || defined(_M_ARM64EC) || defined(__ANDROID__)
#elif defined(__x86_64__) || defined(_M_X64)
#define PROCESSOR "x86_64"
#elif defined(__i386__) || defined(_M_IX86)
#define PROCESSOR "i686"
#elif defined(__aarch64__) && !defined(__ILP32__) || defined(_M_ARM64)
#define PROCESSOR "aarch64"
#endif

#if !defined(__unix__) && !defined(_WIN32) && !defined(__APPLE__)
#define BARE_METAL
#endif

/* Rust's hard-float targets take single precision for granted on a Cortex-M, and double elsewhere. */
#if defined(__arm__) && defined(__ARM_PCS_VFP) && !(__ARM_FP & (__ARM_ARCH_PROFILE == 'M' ? 4 : 8))
#define SMALL_FPU
#endif

/* This is the calling convention. With softfp there is an FPU, and still no "hf". */
#if defined(__ARM_PCS_VFP) && !defined(SMALL_FPU)
#define EABI "eabihf"
#else
#define EABI "eabi"
#endif

#if defined(__riscv_mul) && defined(__riscv_compressed)
#define EXTENSIONS "mc"
#elif defined(__riscv_mul)
#define EXTENSIONS "m"
#else
#define EXTENSIONS ""
#endif

/* The best target comes first. Any other serves if it is the one that is installed. */
#if defined(__ARMEB__) || defined(__AARCH64EB__) || defined(__ANDROID__)
#elif defined(__EMSCRIPTEN__) && defined(__wasm32__)
#define TARGETS "wasm32-unknown-emscripten"
#elif defined(__MINGW32__) && defined(__aarch64__)
#define TARGETS "aarch64-pc-windows-gnullvm"
#elif defined(PROCESSOR) && defined(__MINGW32__)
#define TARGETS PROCESSOR "-pc-windows-gnu"
#elif defined(PROCESSOR) && defined(_MSC_VER)
#define TARGETS PROCESSOR "-pc-windows-msvc"
#elif defined(PROCESSOR) && defined(__ENVIRONMENT_MAC_OS_X_VERSION_MIN_REQUIRED__)
#define TARGETS PROCESSOR "-apple-darwin"

#elif defined(__ARM_ARCH_6M__)
#define TARGETS "thumbv6m-none-eabi"
#elif defined(__ARM_ARCH_7M__)
#define TARGETS "thumbv7m-none-eabi"
#elif defined(__ARM_ARCH_7EM__)
#define TARGETS "thumbv7em-none-" EABI
#elif __ARM_ARCH_PROFILE == 'M' && __ARM_ARCH_ISA_THUMB == 1
#define TARGETS "thumbv8m.base-none-eabi"
#elif __ARM_ARCH_PROFILE == 'M'
#define TARGETS "thumbv8m.main-none-" EABI
#elif defined(__arm__) && __ARM_ARCH_PROFILE == 'R'
#define TARGETS "armv7r-none-" EABI
#elif defined(__arm__) && __ARM_ARCH_PROFILE == 'A' && defined(BARE_METAL)
#define TARGETS "armv7a-none-" EABI
#elif defined(__arm__) && defined(__linux__) && __ARM_ARCH >= 7
#define TARGETS "armv7-unknown-linux-gnu" EABI " arm-unknown-linux-gnu" EABI
#elif defined(__arm__) && defined(__linux__) && __ARM_ARCH == 6
#define TARGETS "arm-unknown-linux-gnu" EABI
#elif defined(__arm__) && defined(__linux__) && __ARM_ARCH == 5
#define TARGETS "armv5te-unknown-linux-gnueabi"

#elif defined(__riscv_abi_rve)
#define TARGETS "riscv32e" EXTENSIONS "-unknown-none-elf"
#elif __riscv_xlen == 32 && defined(__riscv_float_abi_soft)
#define TARGETS "riscv32i" EXTENSIONS "-unknown-none-elf"
#elif __riscv_xlen == 64 && defined(__riscv_float_abi_soft) && defined(__riscv_mul) && !defined(__riscv_compressed)
#define TARGETS "riscv64im-unknown-none-elf"
#elif defined(__riscv) && !(defined(__riscv_mul) && defined(__riscv_compressed))
#elif __riscv_xlen == 32 && defined(__riscv_float_abi_single)
#define TARGETS "riscv32imafc-unknown-none-elf"
#elif __riscv_xlen == 64 && defined(__riscv_float_abi_soft)
#define TARGETS "riscv64imac-unknown-none-elf"
#elif defined(__riscv) && !defined(__riscv_float_abi_double)
#elif __riscv_xlen == 64 && defined(BARE_METAL)
#define TARGETS "riscv64gc-unknown-none-elf"
#elif __riscv_xlen == 64 && defined(__linux__)
#define TARGETS "riscv64gc-unknown-linux-gnu"

#elif defined(__aarch64__) && !defined(__ARM_NEON)
#define TARGETS "aarch64-unknown-none-softfloat"
#elif defined(__aarch64__) && defined(BARE_METAL)
#define TARGETS "aarch64-unknown-none"
#elif defined(__x86_64__) && !defined(__SSE2__)
#define TARGETS "x86_64-unknown-none"
#elif defined(__i386__) && defined(__linux__) && !defined(__SSE2__)
#define TARGETS "i586-unknown-linux-gnu i686-unknown-linux-gnu"
#elif defined(__i386__) && defined(__linux__)
#define TARGETS "i686-unknown-linux-gnu i586-unknown-linux-gnu"
#elif defined(PROCESSOR) && defined(__linux__)
#define TARGETS PROCESSOR "-unknown-linux-gnu"
#elif defined(__powerpc__) && !defined(__powerpc64__) && defined(__linux__) && !defined(__NO_FPRS__)
#define TARGETS "powerpc-unknown-linux-gnu"
#endif

/* What compilers assume when they are given no processor, which says little about the real one. */
#if __ARM_ARCH == 4 && defined(BARE_METAL) || defined(__i686__) && !defined(__MMX__)
#define UNSURE
#endif

extern const char vidarb_probe[];
const char vidarb_probe[] = "\nvidarb-probe:"
#ifdef TARGETS
    " " TARGETS
#endif
#ifdef UNSURE
    " unsure"
#endif
#if (defined(__arm__) || defined(__aarch64__)) && !defined(__ARM_FEATURE_UNALIGNED)
    " aligned"
#endif
#ifdef SMALL_FPU
    " small_fpu"
#endif
/* Objects for these machines do not record their instructions. The names are Rust's.
 * Windows itself needs SSE2, so only a processor that is named can lack it there. */
#if (defined(__i386__) || defined(__x86_64__)) && !defined(__SSE2__) && !(defined(_WIN32) && defined(UNSURE))
    " no_sse2"
#elif defined(__aarch64__) && !defined(__ARM_NEON)
    " no_neon"
#endif
    "\n";
