//! The committed header is what cbindgen makes of the sources.

use vidarb_tests::project;

/// Puts each one-line comment on one line, and runs of constants together.
fn tidy(header: &str) -> String {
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
    let config = cbindgen::Config::from_file(project("ffi/cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config).with_src(project("ffi/src/lib.rs"));
    let mut generated = Vec::new();
    builder.generate().unwrap().write(&mut generated);
    let generated = tidy(&String::from_utf8(generated).unwrap());

    let path = project("include/vidarb.h");
    if std::env::var_os("VIDARB_BLESS").is_some() {
        std::fs::write(&path, &generated).unwrap();
    }
    assert!(
        std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n") == generated,
        "include/vidarb.h is stale: run VIDARB_BLESS=1 cargo test -p vidarb-tests --test header"
    );
}
