//! The devices that are not drawing when a scenario ends: why, and what each is waiting for.

use vidarb::{Arbiter, Causes, Device, DeviceRequest, Mode, Resource, State};

use crate::names::Thing;
use crate::session::Session;
use crate::watch::{History, Watch};

const IN_PLAIN_WORDS: [(Causes, &str); 6] = [
    (Causes::OTHER_OBJECT, "another object owns exclusive mode"),
    (Causes::OTHER_WINDOW, "the owner has another focus window"),
    (Causes::ADAPTER_TAKEN, "another device took its monitor"),
    (Causes::BACKGROUND, "its window is in the background"),
    (Causes::SUSPENDED, "the system is suspended"),
    (Causes::REMOVED, "its monitor was unplugged"),
];

/// The causes in plain words.
pub(crate) fn why(causes: Causes) -> String {
    let reasons = IN_PLAIN_WORDS.iter().filter(|(cause, _)| causes.contains(*cause));
    Vec::from_iter(reasons.map(|(_, reason)| *reason)).join("; ")
}

pub(crate) struct Stuck<'a> {
    pub(crate) name: String,
    pub(crate) since: u64,
    pub(crate) why: String,
    pub(crate) waiting_for: String,
    pub(crate) notes: &'a [String],
}

/// In the order that they stopped.
pub(crate) fn stuck_devices<'a>(session: &Session<Arbiter>, watch: &'a Watch) -> Vec<Stuck<'a>> {
    let stopped = watch.devices.iter().filter(|(_, it)| it.standing.state != State::Operational);
    let mut stuck: Vec<_> = stopped
        .map(|(&device, history)| Stuck {
            name: session.names.in_full(Thing::Device(device)),
            since: history.since,
            why: reason(history),
            waiting_for: awaited(session, device, history).join(", then "),
            notes: &history.notes.1,
        })
        .collect();
    stuck.sort_by_key(|it| it.since);
    stuck
}

fn reason(history: &History) -> String {
    match (history.standing.state, history.failed_reset) {
        _ if !history.standing.causes.is_empty() => why(history.standing.causes),
        (_, Some((line, error))) => format!("its reset at line {line} failed ({error})"),
        (State::ModeChanged, _) => "its display mode changed".into(),
        _ => "it was lost or invalidated, and has not been reset".into(),
    }
}

/// What has to happen before it draws, in order.
fn awaited(session: &Session<Arbiter>, device: Device, history: &History) -> Vec<String> {
    let (arbiter, names, standing) = (&session.machine, &session.names, history.standing);
    let Ok(view) = arbiter.device(device) else { return Vec::new() };
    if standing.state == State::Removed {
        return vec!["its program to destroy it and create another".into()];
    }
    let mut awaited = Vec::new();
    let absent = view.adapters() & !arbiter.present_adapters();
    if absent != 0 {
        awaited.push(format!("monitor {} to be plugged in", absent.trailing_zeros()));
    }
    if standing.causes.contains(Causes::SUSPENDED) {
        awaited.push("the system to resume".into());
    }
    let shut_out = Causes::OTHER_OBJECT | Causes::OTHER_WINDOW | Causes::ADAPTER_TAKEN;
    if let Some(owner) = arbiter.owner().filter(|_| standing.causes.intersects(shut_out)) {
        awaited
            .push(format!("{} to leave full-screen", names.in_full(Thing::Object(owner.object))));
    }
    if standing.causes.contains(Causes::BACKGROUND) {
        awaited.push(format!("the window {} to come to the front", names.of_window(view.focus())));
    }
    if standing.state == State::Occluded {
        return awaited;
    }
    let blocking = blocking_kinds(arbiter, device);
    if !blocking.is_empty() {
        awaited.push(format!("its program to release what it holds ({})", blocking.join(", ")));
    }
    awaited.push("a reset".into());
    awaited
}

/// The rules say which kinds block, so try each on a like device that nothing else stands against.
fn blocking_kinds(arbiter: &Arbiter, device: Device) -> Vec<&'static str> {
    let Ok(view) = arbiter.device(device) else { return Vec::new() };
    let Ok(info) = arbiter.object_info(view.object()) else { return Vec::new() };
    let blocks = |&kind: &Resource| {
        let mut trial = Arbiter::<1, 1, 1, u8>::new();
        let held = trial
            .create_object(info.api, info.quirks)
            .and_then(|object| trial.create_device(DeviceRequest::new(object, Mode::Windowed)))
            .and_then(|alone| trial.hold(alone, kind).map(|()| alone));
        view.held(kind) > 0
            && held.is_ok_and(|alone| trial.check_reset(alone, Mode::Windowed).is_err())
    };
    let kinds = [Resource::DefaultPool, Resource::SwapChain, Resource::StateBlock];
    kinds.into_iter().filter(blocks).map(Resource::word).collect()
}
