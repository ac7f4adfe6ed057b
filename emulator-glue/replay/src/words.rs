//! Splitting a statement into words, and showing a file's words safely.

use std::fmt::{self, Display, Write};

/// Text from a file, shown with anything that a terminal would obey written as an escape.
pub struct Printable<'a>(pub &'a str);

impl Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            return f.write_str(self.0);
        }
        self.0.chars().try_for_each(|c| match c {
            '\t' => f.write_char(' '),
            // The marks that reorder text, and the line and paragraph separators.
            '\u{61C}'
            | '\u{200E}'
            | '\u{200F}'
            | '\u{2028}'..='\u{202E}'
            | '\u{2066}'..='\u{2069}' => c.escape_unicode().fmt(f),
            _ if c.is_control() => c.escape_unicode().fmt(f),
            _ => f.write_char(c),
        })
    }
}

/// At most so many letters of a word, and dots if it has more.
pub(crate) fn shortened(word: &str, letters: usize) -> String {
    word.char_indices().nth(letters).map_or(word.into(), |(cut, _)| format!("{}...", &word[..cut]))
}

/// A word for an error message: quoted, printable and short.
pub(crate) fn quoted(word: &str) -> String {
    format!("`{}`", Printable(&shortened(word, 60)))
}

pub(crate) fn unexpected(wanted: &str, found: &str) -> String {
    format!("expected {wanted}, found {}", quoted(found))
}

/// White space, and what files pick up unseen: a byte-order mark where two were joined, a
/// zero-width space, and the Ctrl-Z that ends a DOS file.
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}' | '\u{1A}')
}

/// The one of `choices` that `word` spells, in any letter case.
pub(crate) fn choose<T: Copy>(
    word: &str,
    choices: &[T],
    spelling: impl Fn(T) -> &'static str,
) -> Option<T> {
    choices.iter().copied().find(|&choice| spelling(choice).eq_ignore_ascii_case(word))
}

/// The one of `choices` that `word` is most likely a slip for, or the start of, if any is close.
pub(crate) fn nearest(word: &str, choices: &[&'static str]) -> Option<&'static str> {
    // No choice is anywhere near this long, and comparing takes time for each letter.
    let word = word.chars().take(32).collect::<String>().to_lowercase();
    let slips = |choice: &str| strsim::osa_distance(&word, choice);
    let is_close = |choice: &&str| {
        slips(choice) <= choice.len() / 3 || (word.len() >= 3 && choice.starts_with(&word))
    };
    // People seldom get the first letter wrong, so that settles a tie.
    let unlikeness = |choice: &&str| (slips(choice), choice.chars().next() != word.chars().next());
    choices.iter().copied().filter(is_close).min_by_key(unlikeness)
}

/// What follows `prefix` in `word`, in any letter case.
pub(crate) fn after<'a>(prefix: &str, word: &'a str) -> Option<&'a str> {
    let (start, rest) = word.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// A decimal number. One too large to hold is past every capacity, so it saturates.
pub(crate) fn number(word: &str) -> Result<u32, String> {
    if word.is_empty() || !word.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(unexpected("a number", word));
    }
    Ok(word.parse().unwrap_or(u32::MAX))
}

/// The words of a statement or of an answer.
pub(crate) struct Words<'a>(pub(crate) &'a str);

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let text = self.0.trim_start_matches(is_blank);
        let word;
        (word, self.0) = text.split_once(is_blank).unwrap_or((text, ""));
        (!word.is_empty()).then_some(word)
    }
}

impl<'a> Words<'a> {
    pub(crate) fn required(&mut self, wanted: &str) -> Result<&'a str, String> {
        self.next().ok_or_else(|| format!("expected {wanted}, found nothing more"))
    }

    /// If `word` begins `key=VALUE`, with any spaces round the sign, takes and gives the value.
    pub(crate) fn setting(&mut self, key: &str, word: &'a str) -> Option<&'a str> {
        let mut rest = Words(self.0);
        let signed = Some(after(key, word)?).filter(|it| !it.is_empty()).or_else(|| rest.next())?;
        let value =
            Some(signed.strip_prefix('=')?).filter(|it| !it.is_empty()).or_else(|| rest.next())?;
        *self = rest;
        Some(value)
    }

    pub(crate) fn number(&mut self) -> Result<u32, String> {
        number(self.required("a number")?)
    }

    pub(crate) fn end(&mut self, wanted: &str) -> Result<(), String> {
        self.next().map_or(Ok(()), |word| Err(unexpected(wanted, word)))
    }
}
