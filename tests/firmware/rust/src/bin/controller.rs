//! A display controller with two outputs, for any Cortex-M. The main loop takes requests from a
//! game and a console, while a timer interrupt delivers hotplug and focus events.

#![no_std]
#![no_main]

use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use cortex_m::peripheral::syst::SystClkSource;
use cortex_m_rt::{entry, exception};
use cortex_m_semihosting::debug;
#[cfg(feature = "defmt")]
use defmt_semihosting as _;
use vidarb::{Api, Arbiter, Change, Device, DeviceRequest, Error, Mode, Quirks, Shared, Window};

type Screens = Arbiter<4, 4, 8, u8>;
static SCREENS: Shared<4, 4, 8, u8> = Shared::new();
/// Stands for the registers that choose each output's source.
static SCANOUT: [AtomicU32; 2] = [const { AtomicU32::new(0) }; 2];
static INTERRUPTS: AtomicU32 = AtomicU32::new(0);

const GAME: Window = Window(1);
const CONSOLE: Window = Window(2);

/// Stands for reading the hardware: a request mailbox, or the hotplug pins and a button.
fn sense(noise: &mut u32) -> u32 {
    *noise = noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
    *noise >> 16
}

#[exception]
fn SysTick() {
    static mut NOISE: u32 = 1;
    let event = sense(NOISE);
    let output = event & 1;
    _ = SCREENS.with(|screens| match event & 14 {
        0 => screens.unplug(output),
        4 | 8 | 12 => screens.plug(output),
        _ => {
            screens.activate(if output == 1 { GAME } else { CONSOLE });
            Ok(())
        }
    });
    INTERRUPTS.store(INTERRUPTS.load(Relaxed) + 1, Relaxed);
}

fn client(screens: &mut Screens, window: Window) -> Result<[Device; 2], Error> {
    let object = screens.create_object(Api::D3d9, Quirks::empty())?;
    let request = DeviceRequest::new(object, Mode::Windowed).focus(window);
    Ok([screens.create_device(request)?, screens.create_device(request.adapter(1))?])
}

fn show_changes(screens: &mut Screens) -> Result<(), Error> {
    while let Some(change) = screens.poll() {
        if let Change::Adapter(output @ 0..2) = change {
            let source = screens.holder(output)?.map_or(0, Device::raw);
            SCANOUT[output as usize].store(source, Relaxed);
        }
    }
    Ok(())
}

/// Restoring a snapshot checks every invariant.
fn check_soundness() -> Result<(), Error> {
    let mut snapshot = [0; Screens::SNAPSHOT_MAX_LEN];
    let length = SCREENS.with(|screens| screens.save(&mut snapshot))?;
    Screens::new().restore(snapshot.get(..length).unwrap_or_default())
}

/// Returns how many requests it served.
fn serve(mut timer: cortex_m::peripheral::SYST) -> Result<u32, Error> {
    let clients = SCREENS.with(|screens| {
        screens.plug(1)?;
        Ok([client(screens, GAME)?, client(screens, CONSOLE)?])
    })?;
    timer.set_clock_source(SystClkSource::Core);
    timer.set_reload(4999);
    timer.enable_interrupt();
    timer.enable_counter();

    let (mut noise, mut requests) = (2, 0);
    while INTERRUPTS.load(Relaxed) < 10_000 {
        let request = sense(&mut noise) as usize;
        let mode = if request & 4 == 0 { Mode::Windowed } else { Mode::Fullscreen };
        // Being refused for now is an answer; any other error is a fault.
        match SCREENS.with(|screens| screens.reset(clients[request / 2 % 2][request % 2], mode)) {
            Ok(()) | Err(Error::Lost(_)) => SCREENS.with(show_changes)?,
            Err(fault) => return Err(fault),
        }
        if requests % 8 == 0 {
            check_soundness()?;
        }
        requests += 1;
    }
    Ok(requests)
}

#[entry]
fn main() -> ! {
    // The interrupts must have landed among requests, and not crowded them out.
    let served = cortex_m::Peripherals::take().map(|core| serve(core.SYST));
    loop {
        debug::exit(if let Some(Ok(2500..)) = served {
            debug::EXIT_SUCCESS
        } else {
            debug::EXIT_FAILURE
        });
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        debug::exit(debug::EXIT_FAILURE);
    }
}
