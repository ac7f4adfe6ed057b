//! Writes scenarios as C, for scenarios.c in tests/firmware and tests/kernel to include.
//!
//! Usage: firmware-table [--all] SNAPSHOT SCENARIO... The expectations are the files' own, and are
//! checked only on the target. Running here just finds the handles, and which scenarios fit the
//! firmware's capacities; `--all` is for a target with the default ones.

use std::fs;

use vidarb::{Answer, Arbiter, Call, Code, Error};
use vidarb_replay::{Expected, Machine};
use vidarb_tests::c_abi::{c_create_mode, c_kind, c_mode};
use vidarb_tests::for_each_step;

type Step = (u64, Option<Call>, Result<Answer, Error>, Option<Expected>);

fn steps(machine: impl Machine, scenario: &[u8]) -> Result<Vec<Step>, String> {
    let mut steps = Vec::new();
    for_each_step(machine, scenario, |_, number, step| {
        steps.push((number, step.call, step.result, step.expected.map(|it| it.0)));
        Ok(())
    })?;
    Ok(steps)
}

fn c_call(call: Call) -> String {
    let (name, arguments) = match call {
        Call::Restart(adapters) => ("init", format!(", {adapters}")),
        Call::GroupHeads(master, heads) => ("group_heads", format!(", {master}, {heads}u")),
        Call::CreateObject(api, quirks) => (
            "create_object",
            format!(", VIDARB_API_{}, {}, &word", api.word().to_uppercase(), quirks.bits()),
        ),
        Call::CreateDevice(new) => {
            let (object, mode) = (new.object.raw(), c_create_mode(new));
            (
                "create_device",
                format!(", {object}, {}u, {}, {mode}, &word", new.adapter, new.focus.0),
            )
        }
        Call::Reset(it, mode) => ("reset", format!(", {}, {}", it.raw(), c_mode(mode))),
        Call::FailedReset(it, mode) => {
            ("report_failed_reset", format!(", {}, {}", it.raw(), c_mode(mode)))
        }
        Call::DestroyObject(it) => ("destroy_object", format!(", {}", it.raw())),
        Call::DestroyDevice(it) => ("destroy_device", format!(", {}", it.raw())),
        Call::Hold(it, kind) => ("hold", format!(", {}, {}", it.raw(), c_kind(kind))),
        Call::Drop(it, kind) => ("drop", format!(", {}, {}", it.raw(), c_kind(kind))),
        Call::Activate(window) => ("activate", format!(", {}", window.0)),
        Call::Deactivate(window) => ("deactivate", format!(", {}", window.0)),
        Call::Suspend => ("suspend", String::new()),
        Call::Resume => ("resume", String::new()),
        Call::Plug(adapter) => ("plug", format!(", {adapter}u")),
        Call::Unplug(adapter) => ("unplug", format!(", {adapter}u")),
        Call::ModeChange(adapter) => ("mode_change", format!(", {adapter}u")),
        Call::Test(it) => ("test", format!(", {}", it.raw())),
        Call::Present(it) => ("present", format!(", {}", it.raw())),
        Call::VideoMemory(it) => ("video_memory", format!(", {}", it.raw())),
        Call::Causes(it) => ("causes", format!(", {}, &word", it.raw())),
        Call::Owner => ("owner", ", &word, &window".into()),
        Call::Holder(adapter) => ("holder", format!(", {adapter}u, &word")),
        _ => panic!("no C function is known for {call:?}"),
    };
    format!("vidarb_{name}(&arbiter{arguments})")
}

fn c_condition(expected: Option<Expected>) -> String {
    let hresult = |bits: u32| format!("(uint32_t)vidarb_hresult(status) == {bits}u");
    let word = |word: u32| format!("status == VIDARB_OK && word == {word}");
    match expected {
        None => "1".into(),
        Some(Expected::Hresult(bits)) => hresult(bits),
        Some(Expected::Code(Code::Stale)) => "status == VIDARB_ERR_STALE".into(),
        Some(Expected::Code(code)) => hresult(code.hresult()) + " && status != VIDARB_ERR_STALE",
        Some(Expected::Answer(answer)) => match answer {
            Answer::VideoMemory(true) => "status == VIDARB_OK".into(),
            Answer::VideoMemory(false) => "status == VIDARB_DENIED".into(),
            Answer::Causes(causes) => word(causes.bits().into()),
            Answer::Holder(holder) => word(holder.map_or(0, |device| device.raw())),
            Answer::Owner(None) => word(0),
            Answer::Owner(Some(it)) => {
                format!("{} && window == {}", word(it.object.raw()), it.window.0)
            }
            _ => panic!("no scenario can expect {answer:?}"),
        },
    }
}

fn main() {
    let mut arguments = std::env::args().skip(1).peekable();
    let all = arguments.next_if_eq("--all").is_some();
    let paths: Vec<_> = arguments.collect();
    let (snapshot, scenarios) =
        paths.split_first().expect("usage: firmware-table [--all] SNAPSHOT SCENARIO...");
    let bytes = format!("{:?}", fs::read(snapshot).unwrap());
    println!(
        "static const unsigned char from_the_host[] = {{{}}};",
        bytes.trim_matches(['[', ']'])
    );

    println!("static void run_scenarios(void) {{");
    let mut fitting = 0;
    for path in scenarios {
        let scenario = fs::read(path).unwrap();
        let steps_here = steps(<Arbiter>::new(), &scenario).unwrap();
        if !all && steps(Arbiter::<4, 4, 8, u8>::new(), &scenario).as_ref() != Ok(&steps_here) {
            println!("board_print(\"too large: {path}\\n\");");
            continue;
        }
        fitting += 1;
        println!("STEP(\"{path}\", vidarb_init(&arbiter, 1), status == VIDARB_OK);");
        for (line, call, _, expected) in steps_here {
            let call = call.map_or("run_reload()".into(), c_call);
            println!("STEP(\"{path}:{line}\", {call}, {});", c_condition(expected));
        }
    }
    println!("board_print(\"{fitting} of {} scenarios fit, and hold\\n\");\n}}", scenarios.len());
}
