//! C and C++ programs, and the samples in the docs, built against the archive and run.
//!
//! This needs only Cargo and a compiler, so it links the plain archive. `.ci/run package` covers
//! the sealed one.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use vidarb::Arbiter;
use vidarb_tests::{files, play, project};

const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

fn output(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

static ARCHIVE: LazyLock<PathBuf> = LazyLock::new(|| {
    let arguments = "rustc --locked -p vidarb-ffi --crate-type staticlib --profile archive \
                     --features panic-handler,trace --target-dir";
    output(Command::new(env!("CARGO")).args(arguments.split_whitespace()).arg(SCRATCH));
    Path::new(SCRATCH).join("archive/libvidarb_ffi.a")
});

/// Builds one source file with warnings as errors, runs it, and gives what it printed.
fn run(source: &Path) -> String {
    let (variable, compiler, flags) = match source.extension().unwrap().to_str() {
        Some("c") => ("CC", "cc", ["-std=c99"].as_slice()),
        _ => ("CXX", "c++", ["-std=c++11", "-fno-exceptions"].as_slice()),
    };
    let program = Path::new(SCRATCH).join(source.file_name().unwrap()).with_extension(variable);
    let mut command = Command::new(std::env::var(variable).unwrap_or(compiler.into()));
    command.args(flags).args(["-Wall", "-Wextra", "-Wpedantic", "-Werror", "-DVIDARB_TRACE", "-I"]);
    output(command.arg(project("include")).arg(source).arg(&*ARCHIVE).arg("-o").arg(&program));
    output(&mut Command::new(program))
}

#[test]
fn the_examples_tell_the_two_monitor_story() {
    let story = fs::read_to_string(project("tests/fixtures/two_monitors.txt")).unwrap();
    for example in ["ffi/examples/two_monitors.c", "ffi/examples/two_monitors.cpp"] {
        assert_eq!(run(&project(example)), story, "{example}");
    }
}

#[test]
fn the_cpp_wrapper_works() {
    assert_eq!(run(&project("tests/c/wrapper.cpp")), "");
}

#[test]
fn the_cpp_wrapper_names_every_status() {
    let statuses = fs::read_to_string(project("ffi/src/status.rs")).unwrap();
    let wrapper = fs::read_to_string(project("include/vidarb.hpp")).unwrap();
    let names =
        statuses.lines().filter_map(|line| line.strip_prefix("pub const ")?.split(':').next());
    assert!(names.clone().count() > 30);
    for name in names {
        assert!(wrapper.contains(&format!(" = {name},")), "vidarb.hpp lacks {name}");
    }
}

/// A whole C or C++ program is run, and must print the `text` block that follows it, if any.
/// A scenario is played. Any other code must be an excerpt of a file that CI builds, which the
/// block's first line names.
#[test]
fn every_sample_in_the_docs_works() {
    let mut checked = 0;
    for page in files("docs", "md").into_iter().chain([project("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        let blocks = text.split("```").skip(1).step_by(2);
        let blocks: Vec<_> = blocks.map(|block| block.split_once('\n').unwrap()).collect();
        for (index, &(language, code)) in blocks.iter().enumerate() {
            let name = format!("{}-{index}", page.file_stem().unwrap().display());
            match language {
                "sh" | "text" | "mermaid" => continue,
                "scenario" => {
                    assert_eq!(play(<Arbiter>::new(), code.as_bytes()).err(), None, "{name}")
                }
                "c" | "cpp" if code.contains("int main(") => {
                    let source = Path::new(SCRATCH).join(format!("{name}.{language}"));
                    fs::write(&source, code).unwrap();
                    let shown = blocks.get(index + 1).filter(|(language, _)| *language == "text");
                    assert_eq!(run(&source), shown.map_or("", |(_, text)| text), "{name}");
                }
                _ => assert_is_excerpt(code, &name),
            }
            checked += 1;
        }
    }
    assert!(checked >= 8, "only {checked} samples were found");
}

fn assert_is_excerpt(code: &str, name: &str) {
    let (heading, code) = code.split_once('\n').unwrap();
    let path =
        heading.split(' ').find(|word| word.contains('/') && word.contains(char::is_alphabetic));
    let file = fs::read_to_string(project(path.unwrap_or_else(|| panic!("{name} names no file"))));
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words(&file.unwrap()).contains(&words(code)), "{name} is not in {heading}");
}
