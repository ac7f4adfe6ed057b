//! The grammar of expected answers, and whether one holds.

use vidarb::{Answer, Call, Causes, Code, Error, Owner};

use crate::names::Names;
use crate::words::{Words, after, choose, unexpected};

/// Each code, and how Direct3D spells it.
const CODES: [(Code, &str); 9] = [
    (Code::Ok, "D3D_OK"),
    (Code::DeviceLost, "D3DERR_DEVICELOST"),
    (Code::DeviceNotReset, "D3DERR_DEVICENOTRESET"),
    (Code::InvalidCall, "D3DERR_INVALIDCALL"),
    (Code::DeviceRemoved, "D3DERR_DEVICEREMOVED"),
    (Code::ModeChanged, "S_PRESENT_MODE_CHANGED"),
    (Code::Occluded, "S_PRESENT_OCCLUDED"),
    (Code::Full, "E_OUTOFMEMORY"),
    (Code::Stale, "D3DERR_INVALIDCALL"),
];

/// What stands after `=>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Code(Code),
    /// Written in Direct3D's spelling or as a number, so INVALIDCALL and STALE are alike.
    Hresult(u32),
    Answer(Answer),
}

impl Expected {
    pub fn holds(self, result: Result<Answer, Error>) -> bool {
        let code = match result {
            Ok(Answer::Code(code)) => Some(code),
            Ok(Answer::Object(_) | Answer::Device(_)) => Some(Code::Ok),
            Ok(_) => None,
            Err(error) => Some(error.code()),
        };
        match self {
            Self::Code(expected) => code == Some(expected),
            Self::Hresult(expected) => code.map(Code::hresult) == Some(expected),
            Self::Answer(expected) => result == Ok(expected),
        }
    }
}

/// The readings of an expected answer. There are two where a device is named like an answer.
pub(crate) type Readings = [Option<Expected>; 2];

pub(crate) fn answer(
    text: &str,
    call: Option<Call>,
    names: &mut Names,
) -> Result<Readings, String> {
    let mut words = Words(text);
    let first = words.required("an answer after `=>`")?;
    let none = first.eq_ignore_ascii_case("none");
    let plain = match call {
        Some(Call::Causes(_)) if none => Some(Expected::Answer(Answer::Causes(Causes::empty()))),
        Some(Call::Owner) if none => Some(Expected::Answer(Answer::Owner(None))),
        Some(Call::Holder(_)) if none => Some(Expected::Answer(Answer::Holder(None))),
        _ => code(first),
    };

    let readings = match call {
        Some(Call::Holder(_)) => {
            let named = names.device(first).map(|device| Answer::Holder(Some(device)));
            let named = if plain.is_none() { Some(named?) } else { named.ok() };
            [plain, named.map(Expected::Answer)]
        }
        Some(Call::Owner) if plain.is_none() || Words(words.0).next().is_some() => {
            let object = names.object(first)?;
            let window = names.window(words.required("the owner's window")?)?;
            only(Answer::Owner(Some(Owner { object, window })))
        }
        _ if plain.is_some() => [plain, None],
        Some(Call::Causes(_)) => only(causes([first].into_iter().chain(&mut words))?),
        Some(Call::VideoMemory(_)) => {
            let granted = choose(first, &[true, false], video_memory_word);
            only(Answer::VideoMemory(
                granted.ok_or_else(|| unexpected("GRANTED or DENIED", first))?,
            ))
        }
        _ => {
            let codes = CODES.map(|(code, _)| code.word()).join(", ");
            return Err(unexpected(&format!("an answer ({codes}, or an HRESULT)"), first));
        }
    };
    words.end("the end of the line")?;
    Ok(readings)
}

fn only(answer: Answer) -> Readings {
    [Some(Expected::Answer(answer)), None]
}

pub(crate) fn video_memory_word(granted: bool) -> &'static str {
    if granted { "GRANTED" } else { "DENIED" }
}

fn code(word: &str) -> Option<Expected> {
    if let Some((code, _)) = choose(word, &CODES, |(code, _)| code.word()) {
        return Some(Expected::Code(code));
    }
    if let Some((code, _)) = choose(word, &CODES, |(_, spelling)| spelling) {
        return Some(Expected::Hresult(code.hresult()));
    }
    if word.eq_ignore_ascii_case("S_OK") {
        return Some(Expected::Hresult(0));
    }
    // Only a code's own number, signed or not: any other is more likely a slip or a name.
    if let Ok(decimal) = word.parse::<i64>() {
        let mut hresults = CODES.iter().map(|(code, _)| code.hresult());
        let found = hresults.find(|&it| [it.into(), (it as i32).into()].contains(&decimal));
        return found.map(Expected::Hresult);
    }
    let digits = after("0x", word).filter(|digits| !digits.starts_with('+'))?;
    u32::from_str_radix(digits, 16).ok().map(Expected::Hresult)
}

fn causes<'a>(words: impl Iterator<Item = &'a str>) -> Result<Answer, String> {
    let mut causes = Causes::empty();
    for word in words {
        let mut known = Causes::all().iter().zip(Causes::all().words());
        let Some((cause, _)) = known.find(|(_, name)| name.eq_ignore_ascii_case(word)) else {
            return Err(unexpected(&format!("`none` alone, or causes ({})", Causes::all()), word));
        };
        causes |= cause;
    }
    Ok(Answer::Causes(causes))
}
