//! A Rust program that depends on vidarb. The package check writes its manifest.

use vidarb::{Api, Arbiter, DeviceRequest, Error, Mode, Quirks, State, Window};

fn main() -> Result<(), Error> {
    let mut arbiter: Arbiter = Arbiter::new();
    let game = arbiter.create_object(Api::D3d9, Quirks::empty())?;
    let request = DeviceRequest::new(game, Mode::Fullscreen).focus(Window(1));
    let screen = arbiter.create_device(request)?;
    arbiter.deactivate(Window(1));
    assert_eq!(arbiter.device(screen)?.state(), State::Lost);
    Ok(())
}
