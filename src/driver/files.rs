//! Reads sources as people save them, and writes results without risking what is there.

use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};
use std::{
    fs::{self, File, OpenOptions, Permissions},
    io::{self, ErrorKind, Write},
    os::fd::AsRawFd,
    path::Path,
};

/// Turns text in any Unicode encoding into UTF-8 with no byte-order mark. Other bytes, such as
/// bytecode or comments in a legacy code page, stay as they are.
pub fn decode(bytes: Vec<u8>) -> Result<Vec<u8>, String> {
    // Without a mark, the zeros around the first character show the encoding.
    let (width, big_endian) = match bytes[..] {
        [0xEF, 0xBB, 0xBF, ..] => return Ok(bytes[3..].to_vec()),
        [0xFF, 0xFE, 0, 0, ..] | [1..=0xFF, 0, 0, 0, ..] => (4, false),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0xFF, ..] => (4, true),
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => (2, false),
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => (2, true),
        _ => return Ok(bytes),
    };
    let units = bytes.chunks(width).map(|unit| {
        let append = |number: u32, &byte: &u8| number << 8 | u32::from(byte);
        if big_endian { unit.iter().fold(0, append) } else { unit.iter().rfold(0, append) }
    });
    let text: Option<String> = match width {
        _ if !bytes.len().is_multiple_of(width) => None,
        2 => char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).collect(),
        _ => units.map(char::from_u32).collect(),
    };
    let text = text.ok_or(format!("it starts as UTF-{0} but is not valid UTF-{0}", 8 * width))?;
    Ok(text.trim_start_matches('\u{FEFF}').into())
}

/// Gives `path` new contents in one step, so that a full disk leaves the old ones. A symbolic
/// link is followed, and a device or a pipe is simply written.
pub fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let old = match fs::metadata(path) {
        Ok(old) if old.is_file() && !names_a_descriptor(path) => old,
        Err(error) if error.kind() == ErrorKind::NotFound && !path.is_symlink() => {
            return write_beside(path, contents, None);
        }
        _ => return fs::write(path, contents),
    };
    // A rename would not notice that the file is read-only.
    OpenOptions::new().write(true).open(path)?;
    match write_beside(&path.canonicalize()?, contents, Some(old.permissions())) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied => fs::write(path, contents),
        outcome => outcome,
    }
}

fn names_a_descriptor(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|root| path.starts_with(root))
}

fn write_beside(path: &Path, contents: &[u8], permissions: Option<Permissions>) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    let fill = |mut file: &File| {
        permissions.iter().try_for_each(|it| file.set_permissions(it.clone()))?;
        file.write_all(contents)
    };
    // Where it can, the file gets a name only once it is whole, so a signal leaves nothing behind.
    let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    if let Ok(file) =
        open(folder, OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC, Mode::from(0o666))
            .map(File::from)
    {
        fill(&file)?;
        let source = format!("/proc/self/fd/{}", file.as_raw_fd());
        let link = |name: &Path| Ok(linkat(CWD, &source, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
        if let Ok(named) = tempfile::Builder::new().make_in(folder, link) {
            return Ok(named.persist(path)?);
        }
    }
    let file = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
    fill(file.as_file())?;
    file.persist(path)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::decode;

    const TEXT: &str = "// é 𝛼\nmodule {}\n";

    #[test]
    fn every_unicode_encoding_gives_the_same_text() {
        for text in [TEXT.to_string(), format!("\u{FEFF}{TEXT}")] {
            let encodings: [Vec<u8>; 5] = [
                text.bytes().collect(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
                text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
            ];
            for bytes in encodings {
                assert_eq!(decode(bytes), Ok(TEXT.into()));
            }
        }
    }

    #[test]
    fn other_bytes_are_kept() {
        for bytes in [&b""[..], b"ML\xEFR\x0D\0\0\0", b"// caf\xE9\n"] {
            assert_eq!(decode(bytes.into()), Ok(bytes.into()));
        }
    }

    #[test]
    fn broken_utf16_is_named() {
        for bytes in [&b"\xFF\xFEm\0o"[..], b"\xFF\xFEm\0\0\xD8"] {
            assert!(decode(bytes.into()).unwrap_err().contains("UTF-16"));
        }
    }
}
