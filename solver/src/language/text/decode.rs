//! Text in the encodings that editors save, and in the archives that benchmarks are kept in.

use std::borrow::Cow;
use std::io::Read;

use super::diagnostic::ParseError;

/// The largest file.
pub const MOST_BYTES: usize = 64 << 20;

/// Windows-1252 from 0x80 to 0x9F. Its other bytes are their own code points.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Formats that are not plain text, each as the offset of its magic bytes, those bytes, and what to tell the user.
const NOT_TEXT: [(usize, &[u8], &str); 8] = [
    (0, b"\x1f\x8b", "compressed twice; unpack it first"),
    (0, b"\xfd7zXZ", "compressed with xz; unpack it first"),
    (0, b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"),
    (257, b"ustar\0", "a tar archive; take the game out of it first"),
    (257, b"ustar  \0", "a tar archive; take the game out of it first"),
    (0, b"PK\x03\x04", "a zip archive or an office document; save the game as plain text"),
    (0, b"%PDF-", "a PDF document; copy the game into a plain text file"),
    (0, b"{\\rtf", "rich text; save the game as plain text"),
];

/// Refuses a file by its size, before it is read.
///
/// # Errors
/// If it has more than [`MOST_BYTES`].
pub fn check_size(bytes: u64) -> Result<(), ParseError> {
    if bytes <= MOST_BYTES as u64 {
        return Ok(());
    }
    Err(ParseError { over_limit: true, ..ParseError::whole_file("the file is larger than the limit of 64 MiB") })
}

/// Decodes UTF-8 or UTF-16, with or without a byte order mark, or Windows-1252. Unpacks gzip and bzip2 first.
///
/// # Errors
/// If the file is too large, packed or not, or is damaged or not text.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ParseError> {
    check_size(bytes.len() as u64)?;
    let unpacked = match bytes {
        [0x1f, 0x8b, ..] => unpack(bytes, "gzip", |rest| Box::new(flate2::bufread::GzDecoder::new(rest)))?,
        // After bzip2's header comes the magic number of a block, or that of the end of an empty stream.
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..] | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, b'r', ..] => {
            unpack(bytes, "bzip2", |rest| Box::new(bzip2::bufread::BzDecoder::new(rest)))?
        }
        _ => return plain(bytes),
    };
    into_text(unpacked).map(Cow::Owned)
}

/// Reads one packed stream off the front of the bytes.
type Decoder = for<'a> fn(&'a mut &[u8]) -> Box<dyn Read + 'a>;

/// Unpacks one stream after another. Stops one byte past the limit, however much more the file would unpack to.
fn unpack(mut packed: &[u8], tool: &str, decoder: Decoder) -> Result<Vec<u8>, ParseError> {
    let mut bytes = Vec::new();
    while !packed.is_empty() {
        let room = (MOST_BYTES + 1 - bytes.len()) as u64;
        decoder(&mut packed).take(room).read_to_end(&mut bytes).map_err(|cause| {
            ParseError::whole_file(format!("the file is compressed with {tool}, but is damaged or cut short ({cause})"))
        })?;
        if bytes.len() > MOST_BYTES {
            let error = ParseError::whole_file("unpacked, the file is larger than the limit of 64 MiB");
            return Err(ParseError { over_limit: true, ..error });
        }
        // Tools that write whole blocks fill the last one with zeros.
        packed = &packed[packed.iter().take_while(|&&byte| byte == 0).count()..];
    }
    Ok(bytes)
}

/// Decodes the bytes, without a copy if they are plain UTF-8.
fn into_text(bytes: Vec<u8>) -> Result<String, ParseError> {
    match plain(&bytes)? {
        Cow::Borrowed(text) if text.len() == bytes.len() => Ok(String::from_utf8(bytes).unwrap_or_default()),
        text => Ok(text.into_owned()),
    }
}

fn plain(bytes: &[u8]) -> Result<Cow<'_, str>, ParseError> {
    let is_marked =
        |&&(at, mark, _): &&(usize, &[u8], &str)| bytes.get(at..).is_some_and(|rest| rest.starts_with(mark));
    if let Some((.., what)) = NOT_TEXT.iter().find(is_marked) {
        return Err(ParseError::whole_file(format!("the file is binary or formatted, not plain text: it is {what}")));
    }
    // A binary AIGER file starts with a line of text, which is enough for it to be named.
    if bytes.starts_with(b"aig ")
        && let Some(zero) = memchr::memchr(0, bytes)
    {
        let header = memchr::memchr(b'\n', &bytes[..zero]).map(|end| &bytes[..end]);
        if let Some(header) = header.filter(|line| line[4..].iter().all(|byte| b" 0123456789".contains(byte))) {
            return Ok(single_bytes(header));
        }
    }
    // Keywords and separators are ASCII, so UTF-16 without a mark shows its zeros on one side.
    let zeros = |side: usize| bytes.iter().take(4096).skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ if zeros(1) > 4 * zeros(0) + 3 => utf16(bytes, u16::from_le_bytes),
        _ if zeros(0) > 4 * zeros(1) + 3 => utf16(bytes, u16::from_be_bytes),
        _ => Some(single_bytes(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes))),
    };
    text.filter(|text| memchr::memchr(0, text.as_bytes()).is_none())
        .ok_or_else(|| ParseError::whole_file("the file is binary, not text in UTF-8, UTF-16 or Windows-1252"))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<Cow<'static, str>> {
    // `echo >>` adds a one-byte line end to a file of two-byte units.
    let (units, [] | [b'\n']) = bytes.as_chunks::<2>() else { return None };
    char::decode_utf16(units.iter().map(|&pair| unit(pair))).collect::<Result<String, _>>().ok().map(Cow::Owned)
}

/// Only the bytes that are not UTF-8 are read as Windows-1252, as a file may be pasted together from both.
fn single_bytes(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return Cow::Borrowed(text);
    }
    let legacy = |&byte: &u8| WINDOWS_1252.chars().nth(usize::from(byte).wrapping_sub(0x80)).unwrap_or(byte.into());
    bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(legacy))).collect()
}
