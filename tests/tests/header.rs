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
