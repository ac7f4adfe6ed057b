/* Names the Rust target that matches the C compiler, or "" if there is none here. CMake and Meson
 * both put this to the compiler, so whatever chose its machine and ABI chooses Rust's too. */
/* clang-format off */
#if defined(__x86_64__) && defined(__ILP32__) || defined(_M_ARM64EC) || defined(__ANDROID__) || defined(__AARCH64EB__)
#elif defined(__x86_64__) || defined(_M_X64)
#define VIDARB_PROCESSOR "x86_64"
#elif defined(__i386__) || defined(_M_IX86)
#define VIDARB_PROCESSOR "i686"
#elif defined(__aarch64__) || defined(_M_ARM64)
#define VIDARB_PROCESSOR "aarch64"
#endif

#if defined(VIDARB_PROCESSOR) && defined(__MINGW32__) && defined(__aarch64__)
#define VIDARB_RUST_TARGET "aarch64-pc-windows-gnullvm"
#elif defined(VIDARB_PROCESSOR) && defined(__MINGW32__)
#define VIDARB_RUST_TARGET VIDARB_PROCESSOR "-pc-windows-gnu"
#elif defined(VIDARB_PROCESSOR) && defined(_MSC_VER)
#define VIDARB_RUST_TARGET VIDARB_PROCESSOR "-pc-windows-msvc"
#elif defined(VIDARB_PROCESSOR) && defined(__ENVIRONMENT_MAC_OS_X_VERSION_MIN_REQUIRED__)
#define VIDARB_RUST_TARGET VIDARB_PROCESSOR "-apple-darwin"
#elif defined(VIDARB_PROCESSOR) && defined(__linux__)
#define VIDARB_RUST_TARGET VIDARB_PROCESSOR "-unknown-linux-gnu"
#elif defined(__ARM_ARCH_6M__)
#define VIDARB_RUST_TARGET "thumbv6m-none-eabi"
#elif defined(__ARM_ARCH_7M__)
#define VIDARB_RUST_TARGET "thumbv7m-none-eabi"
#elif defined(__ARM_ARCH_7EM__) && defined(__ARM_PCS_VFP)
#define VIDARB_RUST_TARGET "thumbv7em-none-eabihf"
#elif defined(__ARM_ARCH_7EM__)
#define VIDARB_RUST_TARGET "thumbv7em-none-eabi"
#elif defined(__riscv_compressed) && defined(__riscv_mul) && defined(__riscv_float_abi_soft) && __riscv_xlen == 32
#define VIDARB_RUST_TARGET "riscv32imc-unknown-none-elf"
#else
#define VIDARB_RUST_TARGET ""
#endif
