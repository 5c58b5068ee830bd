//! Turns the bytes of a file into text whose lines end in `\n`.

use std::io;

/// Returns the text of a file in any supported encoding, with `\n` for every line end.
///
/// # Errors
///
/// Fails if the bytes are those of a workbook or an archive.
pub(super) fn text(bytes: Vec<u8>) -> io::Result<String> {
    /// The first bytes of a zip file (such as .xlsx), of an old Office file (.xls) and of a gzip
    /// file.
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

/// Decodes `bytes` as their byte-order mark says, or else as UTF-16 if zero bytes suggest it, or
/// else as UTF-8. Invalid UTF-8 is read as Windows-1252. If the code page was another, that garbles
/// only titles and comments, since digits are ASCII in all of them.
fn decode(bytes: Vec<u8>) -> String {
    let utf32 = |code_point: fn([u8; 4]) -> u32| {
        let character =
            |&chunk| char::from_u32(code_point(chunk)).unwrap_or(char::REPLACEMENT_CHARACTER);
        let (chunks, _incomplete) = bytes.as_chunks();
        chunks.iter().map(character).collect()
    };
    match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => utf32(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(u32::from_be_bytes),
        [0, _, ..] => decode_as(encoding_rs::UTF_16BE, &bytes),
        [_, 0, ..] => decode_as(encoding_rs::UTF_16LE, &bytes),
        _ => String::from_utf8(bytes)
            .unwrap_or_else(|not_utf8| decode_as(encoding_rs::WINDOWS_1252, not_utf8.as_bytes())),
    }
}

/// Decodes `bytes` as `encoding`, unless they start with the byte-order mark of UTF-8 or UTF-16.
fn decode_as(encoding: &'static encoding_rs::Encoding, bytes: &[u8]) -> String {
    let (text, _encoding_used, _has_errors) = encoding.decode(bytes);
    text.into()
}
