//! The trace's lines, and what it does when full.

use vidarb::{
    Answer, Arbiter, Call, Causes, DeviceRequest, Error, Mode, Object, Trace, TraceLine, Window,
};
use vidarb_tests::{files, play, play_watching};

fn drain<const N: usize>(trace: &mut Trace<N>) -> Vec<String> {
    std::iter::from_fn(|| trace.next_line()).take(N + 2).map(|line| line.to_string()).collect()
}

#[test]
fn the_trace_of_each_scenario_replays_with_the_same_answers() {
    for path in files("tests/scenarios", "scn") {
        let (mut text, mut calls) = (String::new(), Vec::new());
        play_watching(<Arbiter>::new(), &std::fs::read(&path).unwrap(), |_, step| {
            let Some(call) = step.call else { return };
            let line = TraceLine::call(call, step.result).to_string();
            assert!(line.contains(" => "), "{line}");
            let unrepeatable =
                matches!(step.result, Err(Error::Stale | Error::Full | Error::AdapterOutOfRange));
            assert_eq!(line.starts_with("# "), unrepeatable, "{line}");
            calls.extend((!unrepeatable).then_some(std::mem::discriminant(&call)));
            text += &(line + "\n");
        })
        .unwrap();
        let mut replayed = Vec::new();
        let watch = |_, step: &vidarb_replay::Step<'_>| {
            replayed.extend(step.call.as_ref().map(std::mem::discriminant))
        };
        assert_eq!(play_watching(<Arbiter>::new(), text.as_bytes(), watch).err(), None, "{text}");
        assert_eq!(replayed, calls, "{}", path.display());
    }
}

#[test]
fn overflow_keeps_the_oldest_calls_and_says_how_many_are_missing() {
    let mut trace = Trace::<2>::new();
    (8..12).for_each(|adapter| trace.record(Call::Plug(adapter), Ok(Answer::OK)));
    assert_eq!(trace.next_line().unwrap().as_str(), "plug 8 => OK");
    // There is room now, but a call recorded here would hide where the gap is.
    trace.record(Call::Suspend, Ok(Answer::OK));
    assert_eq!(drain(&mut trace), ["plug 9 => OK", "# trace overflow: calls missing here: 3"]);

    trace.record(Call::Plug(10), Ok(Answer::OK));
    trace.record_discontinuity();
    let lines = drain(&mut trace);
    assert_eq!(
        lines,
        ["plug 10 => OK", "# snapshot restored or windows rebound: what follows may not replay"]
    );
    assert_eq!(trace.dropped(), 3);
    play(<Arbiter>::new(), lines.join("\n").as_bytes()).unwrap();
}

#[test]
fn the_longest_line_is_whole() {
    let request = DeviceRequest::new(Object::from_raw(u32::MAX), Mode::Fullscreen);
    let request = request.adapter(u32::MAX).focus(Window(u64::MAX)).multihead(true);
    assert_eq!(
        TraceLine::call(Call::CreateDevice(request), Err(Error::Lost(Causes::all()))).as_str(),
        "create refused object-ffffffff adapter=4294967295 focus=window-ffffffffffffffff \
         fullscreen multihead => DEVICELOST # device lost: other-object other-window \
         adapter-taken background suspended removed"
    );
    let line = TraceLine::call(Call::Activate(Window(0x10A)), Ok(Answer::OK));
    assert_eq!(line.as_str(), "activate window-10a => OK");
}
