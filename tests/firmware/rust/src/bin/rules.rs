//! Every rule and nothing else, so that its size, less `_start`, is theirs. It is linked and never run.

#![no_std]
#![no_main]

use core::hint::black_box;

use vidarb::DeviceView;

type Arbiter = vidarb::Arbiter<4, 4, 8, u8>;
type View = DeviceView<'static, 4, 4, 8, u8>;

macro_rules! keep {
    ($owner:ty: $($method:ident)*) => { $(black_box(<$owner>::$method as *const ());)* };
}

#[unsafe(no_mangle)]
fn _start() {
    keep!(Arbiter: group_heads create_object destroy_object check_create create_device);
    keep!(Arbiter: destroy_device check_reset reset report_failed_reset hold drop);
    keep!(Arbiter: activate deactivate suspend resume plug unplug mode_change);
    keep!(Arbiter: owner holder poll device);
    keep!(View: state causes video_memory);
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
