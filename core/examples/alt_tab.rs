//! A full-screen game is lost when the user switches away.

use vidarb::{Api, Arbiter, DeviceRequest, Error, Mode, Quirks, State, Window};

#[cfg_attr(test, test)]
fn main() -> Result<(), Error> {
    let mut screens: Arbiter = Arbiter::new();
    let game = screens.create_object(Api::D3d9, Quirks::empty())?;
    let view =
        screens.create_device(DeviceRequest::new(game, Mode::Fullscreen).focus(Window(7)))?;
    screens.deactivate(Window(7));
    assert_eq!(screens.device(view)?.state(), State::Lost);
    Ok(())
}
