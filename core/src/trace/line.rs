//! Writes a call as a scenario line, without `core::fmt`, which firmware cannot afford.

use core::fmt;

use heapless::String;

use crate::bits::Set;
use crate::{Answer, Call, Device, DeviceRequest, Error, Object, Window};

/// One line of a scenario, in ASCII, without its newline.
///
/// Objects, devices and windows are named after their values in hexadecimal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TraceLine(String<{ TraceLine::MAX_LEN }>);

impl TraceLine {
    /// No line is longer.
    pub const MAX_LEN: usize = 255;

    /// The line for a call and what it gave, with the reason for a refusal as a comment.
    ///
    /// A refusal that another arbiter might not repeat (a stale handle, or one due to the
    /// capacities) changed nothing, and is commented out so that the rest still replays.
    pub fn call(call: Call, result: Result<Answer, Error>) -> Self {
        use Error::{AdapterOutOfRange, BadGroup, BadHandle, Full, Stale};
        let mut line = Self(String::new());
        if let Err(Stale | BadHandle | Full | AdapterOutOfRange | BadGroup) = result {
            line.word("#");
        }
        line.statement(call, result.ok());
        line.word("=>");
        match result {
            Ok(answer) => line.answer(answer),
            Err(error) => {
                line.word(error.code().word()).word("# ");
                error.explain(|piece| line.text(piece));
            }
        }
        line
    }

    pub(super) fn overflow(dropped: u32) -> Self {
        let mut line = Self(String::new());
        line.word("# trace overflow: calls missing here:").ordinal(dropped);
        line
    }

    pub(super) fn discontinuity() -> Self {
        let mut line = Self(String::new());
        line.word("# snapshot restored or windows rebound: what follows may not replay");
        line
    }

    /// The text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    fn statement(&mut self, call: Call, answer: Option<Answer>) -> &mut Self {
        match call {
            Call::Restart(adapters) => self.word("adapters").ordinal(adapters),
            Call::GroupHeads(master, heads) => {
                let others = heads.members().map(|head| head as u32).filter(|&head| head != master);
                others.fold(self.word("heads").ordinal(master), Self::ordinal)
            }
            Call::CreateObject(api, quirks) => {
                self.word("object").new_name(answer).word(api.word());
                quirks.words().fold(self, Self::word)
            }
            Call::CreateDevice(request) => self.word("create").new_name(answer).request(request),
            Call::Reset(device, mode) => self.word("reset").device(device).word(mode.word()),
            Call::FailedReset(device, mode) => {
                self.word("reset").device(device).word(mode.word()).word("failing")
            }
            Call::DestroyObject(object) => self.word("destroy").object(object),
            Call::DestroyDevice(device) => self.word("destroy").device(device),
            Call::Hold(device, kind) => self.word("hold").device(device).word(kind.word()),
            Call::Drop(device, kind) => self.word("drop").device(device).word(kind.word()),
            Call::Activate(window) => self.word("activate").window(window),
            Call::Deactivate(window) => self.word("deactivate").window(window),
            Call::Suspend => self.word("suspend"),
            Call::Resume => self.word("resume"),
            Call::Plug(adapter) => self.word("plug").ordinal(adapter),
            Call::Unplug(adapter) => self.word("unplug").ordinal(adapter),
            Call::ModeChange(adapter) => self.word("mode-change").ordinal(adapter),
            Call::Test(device) => self.word("test").device(device),
            Call::Present(device) => self.word("present").device(device),
            Call::VideoMemory(device) => self.word("video-memory").device(device),
            Call::Causes(device) => self.word("why").device(device),
            Call::Owner => self.word("owner"),
            Call::Holder(adapter) => self.word("screen").ordinal(adapter),
        }
    }

    fn request(&mut self, request: DeviceRequest) -> &mut Self {
        self.object(request.object).word("adapter=").decimal(request.adapter);
        if request.focus != Window::NONE {
            self.word("focus=window-").hex(request.focus.0);
        }
        self.word(request.mode.word());
        if request.multihead { self.word("multihead") } else { self }
    }

    fn answer(&mut self, answer: Answer) {
        match answer {
            Answer::Code(code) => self.word(code.word()),
            Answer::Object(_) | Answer::Device(_) => self.word("OK"),
            Answer::VideoMemory(true) => self.word("GRANTED"),
            Answer::VideoMemory(false) => self.word("DENIED"),
            Answer::Causes(causes) if !causes.is_empty() => causes.words().fold(self, Self::word),
            Answer::Owner(Some(owner)) => self.object(owner.object).window(owner.window),
            Answer::Holder(Some(device)) => self.device(device),
            Answer::Causes(_) | Answer::Owner(None) | Answer::Holder(None) => self.word("none"),
        };
    }

    fn new_name(&mut self, answer: Option<Answer>) -> &mut Self {
        match answer {
            Some(Answer::Object(object)) => self.object(object),
            Some(Answer::Device(device)) => self.device(device),
            _ => self.word("refused"),
        }
    }

    fn object(&mut self, object: Object) -> &mut Self {
        self.word("object-").hex(object.0.into())
    }

    fn device(&mut self, device: Device) -> &mut Self {
        self.word("device-").hex(device.0.into())
    }

    fn window(&mut self, window: Window) -> &mut Self {
        self.word("window-").hex(window.0)
    }

    fn ordinal(&mut self, number: u32) -> &mut Self {
        self.word("").decimal(number)
    }

    fn decimal(&mut self, number: u32) -> &mut Self {
        if number >= 10 {
            self.decimal(number / 10);
        }
        self.digit(number % 10)
    }

    fn hex(&mut self, number: u64) -> &mut Self {
        if number >= 16 {
            self.hex(number / 16);
        }
        self.digit((number % 16) as u32)
    }

    fn digit(&mut self, digit: u32) -> &mut Self {
        self.text(char::from_digit(digit, 16).unwrap_or('?').encode_utf8(&mut [0; 4]));
        self
    }

    fn word(&mut self, word: &str) -> &mut Self {
        if !self.0.is_empty() {
            self.text(" ");
        }
        self.text(word);
        self
    }

    fn text(&mut self, text: &str) {
        // There is always room: a test writes the longest line.
        let _ = self.0.push_str(text);
    }
}

impl fmt::Display for TraceLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for TraceLine {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "{=str}", self.as_str());
    }
}
