//! The committed headers are what cbindgen makes of the sources.

use vidarb_tests::project;

/// Puts each one-line comment on one line, and runs of constants together.
fn tidy(header: &str) -> String {
    // cbindgen puts a conditional field's semicolon outside the condition, which is not valid C.
    let header = header.replace("\n#endif\n    ;", ";\n#endif");
    let mut lines: Vec<String> = Vec::new();
    for line in header.lines() {
        lines.push(line.into());
        if let [.., open, text, close] = &lines[..]
            && open.trim() == "/**"
            && close.trim() == "*/"
        {
            let joined = format!("{open} {} */", text.trim().trim_start_matches("* "));
            lines.truncate(lines.len() - 3);
            lines.push(joined);
        }
        if let [.., earlier, blank, _, later] = &lines[..]
            && blank.is_empty()
            && family(earlier).is_some_and(|earlier| family(later) == Some(earlier))
        {
            lines.remove(lines.len() - 3);
        }
    }
    lines.join("\n") + "\n"
}

/// `API` for `#define VIDARB_API_D3D9 0`, and nothing for a constant of one word.
fn family(line: &str) -> Option<&str> {
    let name = line.strip_prefix("#define VIDARB_")?.split(' ').next()?;
    Some(name.split_once('_').map_or("", |(family, _)| family))
}

#[test]
fn the_header_is_current() {
    is_current("ffi/cbindgen.toml", "ffi/src/lib.rs", "include/vidarb.h");
}

#[test]
fn the_header_for_guests_is_current() {
    let port = "emulator-glue/guest-port";
    is_current(
        &format!("{port}/cbindgen.toml"),
        &format!("{port}/src/registers.rs"),
        "include/vidarb_registers.h",
    );
}

/// A comment makes sense without the manual, and says so in words when it points to a rule there.
#[test]
fn the_header_has_no_bare_rule_labels() {
    let [header, rules] = ["include/vidarb.h", "docs/rules.md"]
        .map(|file| std::fs::read_to_string(project(file)).unwrap());
    let is_separator = |c: char| !c.is_alphanumeric() && c != '_';
    let words: Vec<_> = header.split(is_separator).filter(|word| !word.is_empty()).collect();
    for pair in words.windows(2) {
        if let [b'A'..=b'Z', b'1'..=b'9'] = pair[1].as_bytes() {
            assert!(pair[0].eq_ignore_ascii_case("rule"), "a bare label in {pair:?}");
            assert!(rules.contains(&format!("| {} |", pair[1])), "there is no rule {}", pair[1]);
        }
    }
}

fn is_current(config: &str, source: &str, header: &str) {
    let config = cbindgen::Config::from_file(project(config)).unwrap();
    let builder = cbindgen::Builder::new().with_config(config).with_src(project(source));
    let mut generated = Vec::new();
    builder.generate().unwrap().write(&mut generated);
    let generated = tidy(&String::from_utf8(generated).unwrap());

    let path = project(header);
    if std::env::var_os("VIDARB_BLESS").is_some() {
        std::fs::write(&path, &generated).unwrap();
    }
    assert!(
        std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n") == generated,
        "{header} is stale: run VIDARB_BLESS=1 cargo test -p vidarb-tests --test header"
    );
}
