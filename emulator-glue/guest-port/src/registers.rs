//! The registers and commands. `include/vidarb_registers.h` is generated from this file.

/// The window's size in bytes.
pub const PORT_SIZE: u32 = 32;
/// What the ID register reads: "VARB".
pub const PORT_ID: u32 = 0x4252_4156;
/// What the low byte of the LIMITS register reads.
pub const PORT_VERSION: u32 = 1;

/// Read: VIDARB_PORT_ID.
pub const REG_ID: u32 = 0;
/// Read: byte 0 is the version, byte 1 the quota of objects, byte 2 the quota of devices.
pub const REG_LIMITS: u32 = 4;
/// Read and write: the object or device that a command is about.
pub const REG_HANDLE: u32 = 8;
/// Read and write, a byte: an adapter's ordinal.
pub const REG_ADAPTER: u32 = 12;
/// Read and write, a byte: one of the guest's windows, 1 to 255, or 0 for none.
pub const REG_WINDOW: u32 = 13;
/// Read and write, a byte: a VIDARB_OPTION_ value.
pub const REG_OPTION: u32 = 14;
/// Read and write, a byte: quirks, as bits: 1 reset-siblings, 2 survive-focus-loss, 4 lenient-reset.
pub const REG_QUIRKS: u32 = 15;
/// Write: byte 0 runs a VIDARB_CMD_, which has finished when the write has.
pub const REG_COMMAND: u32 = 16;
/// Read: the last command's HRESULT.
pub const REG_RESULT: u32 = 20;
/// Read: what else the last command gave, the causes behind a refusal, or 0.
pub const REG_VALUE: u32 = 24;
/// Read and write, a byte: bit 0 enables the interrupt.
pub const REG_IRQ_ENABLE: u32 = 28;
/// Read, a byte: bit 0 is set while VIDARB_CMD_POLL has something to give.
pub const REG_IRQ_PENDING: u32 = 29;

/// OPTION is the API, with QUIRKS. VALUE is the object.
pub const CMD_CREATE_OBJECT: u8 = 1;
/// HANDLE is the object. Its devices go with it.
pub const CMD_DESTROY_OBJECT: u8 = 2;
/// HANDLE is the object and OPTION the mode, with ADAPTER and WINDOW. VALUE is the device.
pub const CMD_CREATE_DEVICE: u8 = 3;
/// HANDLE is the device.
pub const CMD_DESTROY_DEVICE: u8 = 4;
/// HANDLE is the device and OPTION the mode.
pub const CMD_RESET: u8 = 5;
/// The same, when the driver's own mode set has failed.
pub const CMD_FAILED_RESET: u8 = 6;
/// TestCooperativeLevel of the device in HANDLE. VALUE is its causes.
pub const CMD_TEST: u8 = 7;
/// Present of the device in HANDLE. VALUE is its causes.
pub const CMD_PRESENT: u8 = 8;
/// VALUE is 1 if the device in HANDLE is granted video memory, else 0.
pub const CMD_VIDEO_MEMORY: u8 = 9;
/// HANDLE is the device and OPTION the kind.
pub const CMD_HOLD: u8 = 10;
/// HANDLE is the device and OPTION the kind.
pub const CMD_DROP: u8 = 11;
/// Brings WINDOW to the front; 0 leaves none of the guest's there.
pub const CMD_ACTIVATE: u8 = 12;
/// VALUE is a device whose state or causes have changed since it was last given, or 0.
pub const CMD_POLL: u8 = 13;
/// VALUE has bit n set if adapter n is plugged in.
pub const CMD_ADAPTERS: u8 = 14;
/// Destroys all that the guest has, and disables the interrupt.
pub const CMD_RELEASE_ALL: u8 = 15;

/// API: Direct3D 9.
pub const OPTION_D3D9: u8 = 0;
/// API: Direct3D 9Ex.
pub const OPTION_D3D9EX: u8 = 1;
/// API: Direct3D 8.
pub const OPTION_D3D8: u8 = 2;
/// Mode: in a window.
pub const OPTION_WINDOWED: u8 = 0;
/// Mode: full-screen.
pub const OPTION_FULLSCREEN: u8 = 1;
/// Mode, only when creating: full-screen on every head of the adapter's group.
pub const OPTION_MULTIHEAD: u8 = 3;
/// Kind: a default-pool resource.
pub const OPTION_DEFAULT_POOL: u8 = 0;
/// Kind: an additional swap chain.
pub const OPTION_SWAP_CHAIN: u8 = 1;
/// Kind: a state block.
pub const OPTION_STATE_BLOCK: u8 = 2;
