//! The grammar of statements.

use vidarb::{Api, Call, DeviceRequest, Mode, Quirks, Resource};

use crate::names::{Names, Thing};
use crate::words::{Words, choose, nearest, number, quoted, unexpected};

/// The word that each statement starts with.
pub const STATEMENTS: [&str; 22] = [
    "adapters",
    "heads",
    "object",
    "create",
    "reset",
    "destroy",
    "test",
    "present",
    "video-memory",
    "hold",
    "drop",
    "why",
    "owner",
    "screen",
    "activate",
    "deactivate",
    "suspend",
    "resume",
    "plug",
    "unplug",
    "mode-change",
    "reload",
];
const NO_MODE: &str = "expected `windowed` or `fullscreen`, found nothing more";
/// The format's capacity.
const ADAPTERS: u32 = 32;

/// A statement with its names resolved.
pub(crate) struct Statement<'a> {
    /// `None` is `reload`.
    pub(crate) call: Option<Call>,
    /// The name that `object` or `create` defines if it succeeds.
    pub(crate) new_name: &'a str,
}

pub(crate) fn statement<'a>(text: &'a str, names: &mut Names) -> Result<Statement<'a>, String> {
    let mut words = Words(text);
    let first = words.required("a statement")?;
    let Some(keyword) = choose(first, &STATEMENTS, |keyword| keyword) else {
        let advice = match nearest(first, &STATEMENTS) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => "`vidarb-replay --help` lists the statements".into(),
        };
        return Err(format!("{}; {advice}", unexpected("a statement", first)));
    };
    let mut new_name = "";
    if matches!(keyword, "object" | "create") {
        new_name = words.required("a name")?;
        names.check_free(new_name)?;
    }
    let call = (keyword != "reload").then(|| call(keyword, &mut words, names)).transpose()?;
    words.end("`=>` or the end of the line")?;
    Ok(Statement { call, new_name })
}

fn call(keyword: &str, words: &mut Words<'_>, names: &mut Names) -> Result<Call, String> {
    let mut device = || names.device(words.required("a device's name")?);
    Ok(match keyword {
        "test" => Call::Test(device()?),
        "present" => Call::Present(device()?),
        "video-memory" => Call::VideoMemory(device()?),
        "why" => Call::Causes(device()?),
        "hold" => Call::Hold(device()?, kind(words)?),
        "drop" => Call::Drop(device()?, kind(words)?),
        "reset" => match (device()?, reset_words(words)?) {
            (device, (mode, false)) => Call::Reset(device, mode),
            (device, (mode, true)) => Call::FailedReset(device, mode),
        },
        "adapters" => Call::Restart(at_most(ADAPTERS, words.required("a number")?)?),
        "heads" => heads(words)?,
        "object" => object(words)?,
        "create" => create(words, names)?,
        "destroy" => match names.thing(words.required("an object's or a device's name")?)? {
            Thing::Object(object) => Call::DestroyObject(object),
            Thing::Device(device) => Call::DestroyDevice(device),
        },
        "owner" => Call::Owner,
        "screen" => Call::Holder(words.number()?),
        "activate" => Call::Activate(names.window(words.required("a window's name")?)?),
        "deactivate" => Call::Deactivate(names.window(words.required("a window's name")?)?),
        "suspend" => Call::Suspend,
        "resume" => Call::Resume,
        "plug" => Call::Plug(words.number()?),
        "unplug" => Call::Unplug(words.number()?),
        _ => Call::ModeChange(words.number()?),
    })
}

fn mode_in(word: &str) -> Option<Mode> {
    let hyphenated = word.eq_ignore_ascii_case("full-screen").then_some(Mode::Fullscreen);
    choose(word, &[Mode::Windowed, Mode::Fullscreen], Mode::word).or(hyphenated)
}

fn at_most(limit: u32, word: &str) -> Result<u32, String> {
    let value = number(word)?;
    if value > limit {
        return Err(unexpected(&format!("a number from 0 to {limit}"), word));
    }
    Ok(value)
}

/// Fills a setting that a statement may give only once.
fn once<T>(setting: &mut Option<T>, value: T, word: &str) -> Result<(), String> {
    match setting.replace(value) {
        None => Ok(()),
        Some(_) => Err(format!("{} repeats or contradicts an earlier word", quoted(word))),
    }
}

fn heads(words: &mut Words<'_>) -> Result<Call, String> {
    let master = at_most(ADAPTERS - 1, words.required("the master's number")?)?;
    let mut heads = 1 << master;
    for word in [words.required("another head's number")?].into_iter().chain(words) {
        let head = 1 << at_most(ADAPTERS - 1, word)?;
        if heads & head != 0 {
            return Err(format!("head {} is named twice", quoted(word)));
        }
        heads |= head;
    }
    Ok(Call::GroupHeads(master, heads))
}

fn object(words: &mut Words<'_>) -> Result<Call, String> {
    let (mut api, mut quirks) = (None, Quirks::empty());
    for word in words {
        let mut known = Quirks::all().iter().zip(Quirks::all().words());
        if let Some(chosen) = choose(word, &[Api::D3d9, Api::D3d9Ex, Api::D3d8], Api::word) {
            once(&mut api, chosen, word)?;
        } else if let Some((quirk, _)) = known.find(|(_, name)| name.eq_ignore_ascii_case(word)) {
            quirks |= quirk;
        } else {
            let wanted = format!("`d3d9`, `d3d9ex`, `d3d8` or a quirk ({})", Quirks::all());
            return Err(unexpected(&wanted, word));
        }
    }
    Ok(Call::CreateObject(api.unwrap_or(Api::D3d9), quirks))
}

fn create(words: &mut Words<'_>, names: &mut Names) -> Result<Call, String> {
    let object = names.object(words.required("an object's name")?)?;
    let (mut adapter, mut focus, mut mode, mut multihead) = (None, None, None, None);
    while let Some(word) = words.next() {
        if let Some(value) = words.setting("adapter", word) {
            once(&mut adapter, number(value)?, word)?;
        } else if let Some(name) = words.setting("focus", word) {
            once(&mut focus, names.window(name)?, word)?;
        } else if let Some(chosen) = mode_in(word) {
            once(&mut mode, chosen, word)?;
        } else if word.eq_ignore_ascii_case("multihead") {
            once(&mut multihead, (), word)?;
        } else {
            let wanted = "`adapter=N`, `focus=WINDOW`, `windowed`, `fullscreen` or `multihead`";
            return Err(unexpected(wanted, word));
        }
    }
    let request = DeviceRequest::new(object, mode.ok_or(NO_MODE)?)
        .adapter(adapter.unwrap_or(0))
        .focus(focus.unwrap_or_default())
        .multihead(multihead.is_some());
    Ok(Call::CreateDevice(request))
}

/// The mode, and whether the real reset fails.
fn reset_words(words: &mut Words<'_>) -> Result<(Mode, bool), String> {
    let (mut mode, mut failing) = (None, None);
    for word in words {
        if let Some(chosen) = mode_in(word) {
            once(&mut mode, chosen, word)?;
        } else if word.eq_ignore_ascii_case("failing") {
            once(&mut failing, (), word)?;
        } else {
            return Err(unexpected("`windowed`, `fullscreen` or `failing`", word));
        }
    }
    Ok((mode.ok_or(NO_MODE)?, failing.is_some()))
}

fn kind(words: &mut Words<'_>) -> Result<Resource, String> {
    const WANTED: &str = "`resource`, `swap-chain` or `state-block`";
    let kinds = [Resource::DefaultPool, Resource::SwapChain, Resource::StateBlock];
    let word = words.required(WANTED)?;
    choose(word, &kinds, Resource::word).ok_or_else(|| unexpected(WANTED, word))
}
