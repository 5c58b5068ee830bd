//! The bytes of a file as text whose lines end in `\n`.

use std::io;

pub(super) fn text(bytes: Vec<u8>) -> io::Result<String> {
    const ARCHIVES: [&[u8]; 3] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b"];
    if ARCHIVES.iter().any(|magic| bytes.starts_with(magic)) {
        let advice = "it is a workbook or an archive; save the column as CSV or plain text";
        return Err(io::Error::other(advice));
    }
    let mut text = decode(bytes);
    // Byte-order marks, end-of-file marks and spaces of no width, which joined files have anywhere.
    text.retain(|c| !matches!(c, '\u{feff}' | '\u{1a}' | '\u{200b}'));
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

/// By the byte-order mark, or else as UTF-16 if zero bytes say so, or else as UTF-8. A legacy code
/// page can garble only titles and comments, since digits are ASCII in all of them.
fn decode(bytes: Vec<u8>) -> String {
    let utf32 = |word: fn([u8; 4]) -> u32| {
        let character = |&chunk| char::from_u32(word(chunk)).unwrap_or(char::REPLACEMENT_CHARACTER);
        bytes.as_chunks().0.iter().map(character).collect()
    };
    match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => utf32(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(u32::from_be_bytes),
        [0, _, ..] => encoding_rs::UTF_16BE.decode(&bytes).0.into(),
        [_, 0, ..] => encoding_rs::UTF_16LE.decode(&bytes).0.into(),
        _ => String::from_utf8(bytes)
            .unwrap_or_else(|other| encoding_rs::WINDOWS_1252.decode(other.as_bytes()).0.into()),
    }
}
