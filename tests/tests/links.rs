//! The links between the project's Markdown files lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{BrokenLink, Event, Options, Parser, Tag, TagEnd};
use vidarb_tests::project;

#[derive(Default)]
struct Page {
    /// Where its links and images lead, leaving out those to other sites.
    links: Vec<String>,
    anchors: Vec<String>,
}

fn read(path: &Path) -> Page {
    let text = fs::read_to_string(path).unwrap();
    // `[text][label]` with no such label becomes a link to the label, which is then not found.
    let undefined = |link: BrokenLink<'_>| {
        let is_meant = text[link.span].contains("][");
        is_meant.then(|| (link.reference.into_static(), "".into()))
    };
    let (mut page, mut heading) = (Page::default(), String::new());
    let options = Options::ENABLE_TABLES;
    for event in Parser::new_with_broken_link_callback(&text, options, Some(undefined)) {
        match event {
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. })
                if !dest_url.contains(':') =>
            {
                page.links.push(dest_url.into_string());
            }
            Event::Start(Tag::Heading { .. }) => heading.clear(),
            Event::Text(words) | Event::Code(words) => heading += &words,
            Event::End(TagEnd::Heading(_)) => page.anchors.push(anchor(&heading, &page.anchors)),
            _ => {}
        }
    }
    page
}

/// The anchor that GitHub gives a heading. It numbers those that repeat.
fn anchor(heading: &str, earlier: &[String]) -> String {
    let mut plain = heading.to_lowercase().replace(' ', "-");
    plain.retain(|letter| letter.is_alphanumeric() || "-_".contains(letter));
    let numbered = (1..).map(|number| format!("{plain}-{number}"));
    [plain.clone()].into_iter().chain(numbered).find(|name| !earlier.contains(name)).unwrap()
}

fn resolves(page: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.into() } else { page.parent().unwrap().join(file) };
    let has_anchor = || target.is_file() && read(&target).anchors.iter().any(|name| name == anchor);
    !file.starts_with('/') && target.exists() && (anchor.is_empty() || has_anchor())
}

/// Leaves out what Cargo, CMake and Meson have built or fetched.
fn pages_under(folder: &Path) -> Vec<PathBuf> {
    let marks = ["CACHEDIR.TAG", "CMakeCache.txt", "meson-info", ".cargo-checksum.json"];
    if folder.ends_with("target") || marks.iter().any(|mark| folder.join(mark).exists()) {
        return Vec::new();
    }
    let mut pages = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        if entry.file_type().unwrap().is_dir() {
            pages.extend(pages_under(&entry.path()));
        } else if entry.path().extension() == Some("md".as_ref()) {
            pages.push(entry.path());
        }
    }
    pages
}

#[test]
fn every_relative_link_and_anchor_resolves() {
    let (mut checked, mut broken) = (0, Vec::new());
    for page in pages_under(&project("")) {
        for link in read(&page).links {
            checked += 1;
            if !resolves(&page, &link) {
                broken.push(format!("{}: {link}", page.canonicalize().unwrap().display()));
            }
        }
    }
    assert!(broken.is_empty(), "these links lead nowhere:\n{}", broken.join("\n"));
    assert!(checked >= 60, "only {checked} links were found");
}

#[test]
fn the_readme_links_to_every_page_of_the_manual() {
    let links = read(&project("README.md")).links;
    for page in pages_under(&project("docs")) {
        let link = format!("docs/{}", page.strip_prefix(project("docs")).unwrap().display());
        assert!(links.contains(&link), "README.md has no link to {link}");
    }
}

/// A kit has these two pages and none of the others.
#[test]
fn the_concepts_and_the_rules_link_only_to_each_other() {
    let pair = ["concepts.md", "rules.md"];
    for page in pair {
        for link in read(&project("docs").join(page)).links {
            let file = link.split('#').next().unwrap();
            assert!(file.is_empty() || pair.contains(&file), "{page} links to {link}");
        }
    }
}
