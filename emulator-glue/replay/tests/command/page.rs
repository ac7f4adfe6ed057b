//! What `--html` gives the page's script to draw. `.ci/run d3d9` checks the drawing.

use serde_json::{Value, json};

/// The page's sheets, and its ending.
fn page(scenario: &str) -> (Vec<Value>, Value) {
    let output = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    crate::run(&["--quiet", "--html", output.to_str().unwrap(), "-"], scenario);
    let html = std::fs::read_to_string(&output).unwrap();
    let blocks = html.lines().filter(|line| line.starts_with("<script type"));
    let mut blocks: Vec<Value> = blocks
        .map(|line| line.split_once('>').unwrap().1.strip_suffix("</script>").unwrap())
        .map(|json| serde_json::from_str(json).unwrap())
        .collect();
    let ending = blocks.pop().unwrap();
    (blocks, ending)
}

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

/// A line for each row, and under it one for each of its notes and changes.
fn spelt_out(sheet: &Value) -> String {
    let text = |index: &Value| sheet["texts"][index.as_u64().unwrap() as usize].as_str().unwrap();
    let mut out = String::new();
    for row in items(&sheet["rows"]) {
        out += format!("{} [{}] {}", row[0], row[2].as_str().unwrap(), text(&row[1])).trim_end();
        out += "\n";
        for note in items(&row[3]) {
            out += &format!("  # {}\n", text(note));
        }
        for change in items(&row[4]) {
            let lane = items(&sheet["lanes"]).iter().find(|lane| lane[0] == change[0]).unwrap();
            let [name, class, label, cause] =
                [&lane[1], &change[1], &change[2], &change[3]].map(text);
            out += format!("  {name} [{class}] {label}; {cause}").trim_end_matches([';', ' ']);
            out += "\n";
        }
    }
    out
}

const STORY: &str = "\
adapters 2
object game
object player d3d9ex
create menu game adapter=1 windowed
create film player windowed
test menu => OK
create view game focus=main fullscreen
reset menu windowed
# refused

# on its own
test menu => OK
destroy view
suspend
resume
mode-change 0
unplug 0
destroy player
unplug 5
";

const ROWS: &str = "\
1 [] adapters 2 => OK
  monitor 0 [free] free
  monitor 1 [free] free
4 [] create menu game adapter=1 windowed => OK
  menu [drawing] drawing
5 [] create film player windowed => OK
  film [drawing] drawing
7 [] create view game focus=main fullscreen => OK
  menu [lost] lost; the owner has another focus window
  film [lost] occluded; another device took its monitor
  view [held] drawing full-screen
  monitor 0 [held] full-screen; view
  monitor 1 [free] owned, and not in use; game
8 [refused] reset menu windowed => DEVICELOST (device lost: other-window)
  # refused
11 []
  # on its own
12 [wrong] test menu => DEVICELOST, but OK was expected
13 [] destroy view => OK
  view [] destroyed
  menu [reset] needs a reset
  film [drawing] drawing
  monitor 0 [free] free
  monitor 1 [free] free
14 [] suspend => OK
  menu [lost] lost; the system is suspended
  film [lost] occluded; the system is suspended
  monitor 0 [lost] suspended
  monitor 1 [lost] suspended
15 [] resume => OK
  menu [reset] needs a reset
  film [drawing] drawing
  monitor 0 [free] free
  monitor 1 [free] free
16 [] mode-change 0 => OK
  film [reset] mode changed
17 [] unplug 0 => OK
  film [removed] removed; its monitor was unplugged
  monitor 0 [removed] unplugged
18 [] destroy player => OK
  film [] destroyed
";

#[test]
fn there_is_a_row_for_each_change_refusal_and_note() {
    let (sheets, ending) = page(STORY);
    assert_eq!(sheets.iter().map(spelt_out).collect::<Vec<_>>(), [ROWS]);
    let why = "it was lost or invalidated, and has not been reset";
    assert_eq!(
        (&ending["stuck"], &ending["problem"]),
        (
            &json!([{ "name": "menu", "since": 7, "why": why, "waitingFor": "a reset", "notes": ["refused"] }]),
            &Value::Null
        )
    );
}

#[test]
fn a_file_that_stops_early_says_why() {
    let (_, ending) = page("suspend\nnonsense\n");
    assert!(ending["problem"].as_str().unwrap().contains("nonsense"), "{ending}");
}

fn rows_of_each(sheets: &[Value]) -> Vec<usize> {
    sheets.iter().map(|sheet| items(&sheet["rows"]).len()).collect()
}

#[test]
fn a_sheet_has_250_rows_and_starts_with_every_lane() {
    let events = "suspend\nresume\n".repeat(124);
    let scenario = format!("object a\ncreate b a windowed\n{events}plug 1\nunplug 1\n");
    let (sheets, _) = page(&scenario);
    assert_eq!(rows_of_each(&sheets), [250, 2]);
    let first = "251 [] plug 1 => OK\n  monitor 0 [free] free\n  monitor 1 [free] free\n  \
        b [reset] needs a reset\n252 ";
    assert!(spelt_out(&sheets[1]).starts_with(first), "{}", spelt_out(&sheets[1]));

    let scenario = format!("object a\ncreate b a windowed\n{events}destroy b\nsuspend\n");
    assert_eq!(rows_of_each(&page(&scenario).0), [251, 1]);
}

#[test]
fn lanes_and_notes_are_bounded_too() {
    let round: String = (0..50).map(|name| format!("create d{name} a windowed\n")).collect();
    let (sheets, _) = page(&format!("object a\n{round}destroy a\n").repeat(4));
    assert_eq!(items(&sheets[0]["lanes"]).len(), 192);

    let (sheets, _) = page(&format!("suspend\n{}", "# note\n".repeat(41)));
    let notes = items(&sheets[0]["rows"]).iter().map(|row| items(&row[3]).len());
    assert_eq!(notes.collect::<Vec<_>>(), [40, 1]);
}

#[test]
fn a_sheet_ends_after_a_mebibyte_of_notes_or_calls_and_none_is_lost() {
    let long = "9".repeat(60_000);
    for line in [format!("# {long}\n"), format!("plug {long}\n")] {
        let (sheets, _) = page(&line.repeat(40));
        let counts = sheets.iter().map(|sheet| spelt_out(sheet).matches(&long).count());
        assert_eq!(counts.collect::<Vec<_>>(), [18, 18, 4]);
    }
}

#[test]
fn a_long_name_is_shown_in_part() {
    let [object, device, window, program] = ["o", "d", "w", "p"].map(|letter| letter.repeat(201));
    let scenario = format!(
        "object {object}\n# {object} belongs to {program}\n\
         create {device} {object} focus={window} fullscreen\ndeactivate {window}"
    );
    let stuck = &page(&scenario).1["stuck"][0];
    assert_eq!(stuck["name"], format!("{}... of {}...", &device[1..], &program[1..]));
    assert!(stuck["waitingFor"].as_str().unwrap().contains(&format!(" {}... ", &window[1..])));
}
