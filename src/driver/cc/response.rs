//! Response files, read as clang reads them. Whatever is wrong with one is left for clang to report.

use std::{
    ffi::{OsStr, OsString},
    fs,
    os::unix::ffi::{OsStrExt, OsStringExt},
    path::Path,
};

/// Replaces each `@file` with the words in the file.
pub fn expand(arguments: &[OsString]) -> Vec<OsString> {
    expand_within(arguments, &[])
}

fn expand_within(arguments: &[OsString], open: &[&OsStr]) -> Vec<OsString> {
    let expanded = |argument: &OsString| {
        let path = OsStr::from_bytes(argument.as_bytes().strip_prefix(b"@")?);
        // A pipe can be read only once, and clang must be the one to read it.
        (Path::new(path).is_file() && !open.contains(&path)).then_some(())?;
        Some(expand_within(&words(&fs::read(path).ok()?), &[open, &[path]].concat()))
    };
    arguments.iter().flat_map(|word| expanded(word).unwrap_or_else(|| vec![word.clone()])).collect()
}

/// Splits at white space, with GNU quotes and backslashes.
fn words(text: &[u8]) -> Vec<OsString> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<Vec<u8>>, None);
    let mut bytes = text.strip_prefix(b"\xef\xbb\xbf").unwrap_or(text).iter().copied();
    while let Some(byte) = bytes.next() {
        match (byte, quote) {
            (b'\\', _) => word.get_or_insert_default().push(bytes.next().unwrap_or(byte)),
            (b'"' | b'\'', None) => {
                word.get_or_insert_default();
                quote = Some(byte);
            }
            _ if quote == Some(byte) => quote = None,
            (_, None) if byte.is_ascii_whitespace() => words.extend(word.take()),
            _ => word.get_or_insert_default().push(byte),
        }
    }
    words.into_iter().chain(word).map(OsString::from_vec).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn quotes_and_backslashes_keep_a_word_together() {
        let words = super::words(br#"-c  "a b.c" -DX='"y"' c\ d """#);
        assert_eq!(words, ["-c", "a b.c", "-DX=\"y\"", "c d", ""]);
    }
}
