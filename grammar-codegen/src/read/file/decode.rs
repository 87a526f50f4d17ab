//! From the bytes of a file, however it was saved, to its text.

/// The characters that Windows-1252 has at `0x80..0xa0`, where Latin-1 has controls that no one
/// types.
const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

pub struct Decoded {
    /// The text, with no byte-order mark, and with `\n` after each line.
    pub text: String,
    /// Whether it is in no form of Unicode, and was taken for Windows-1252.
    pub is_guessed: bool,
}

pub fn decode(bytes: &[u8]) -> Result<Decoded, String> {
    let mut is_guessed = false;
    // A grammar is mostly ASCII, so UTF-16 without a mark shows in its zero bytes.
    let zeros_from = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?,
        [0, 0, 0xfe, 0xff, ..] => utf32(bytes, u32::from_be_bytes)?,
        [0xff, 0xfe, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] => utf16(bytes, u16::from_be_bytes)?,
        [0xef, 0xbb, 0xbf, ..] => str::from_utf8(bytes)
            .map_err(|error| format!("it is marked as UTF-8, but has an {error}"))?
            .into(),
        _ if zeros_from(1) > bytes.len() / 4 => utf16(bytes, u16::from_le_bytes)?,
        _ if zeros_from(0) > bytes.len() / 4 => utf16(bytes, u16::from_be_bytes)?,
        _ => str::from_utf8(bytes)
            .map(str::to_owned)
            .inspect_err(|_| is_guessed = true)
            .or_else(|_| western(bytes))?,
    };
    if text.contains('\0') {
        return Err("it has a zero byte, so it is not text".into());
    }
    // DOS tools end a file with a Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n") + "\n";
    Ok(Decoded { text, is_guessed })
}

/// `bytes` as Latin-1, unless they are UTF-8 with a stray byte.
fn western(bytes: &[u8]) -> Result<String, String> {
    let mut lines = bytes.split(|&byte| byte == b'\n');
    let has_utf8 = lines.clone().any(|line| !line.is_ascii() && str::from_utf8(line).is_ok());
    let is_mixed = |line: &[u8]| {
        line.utf8_chunks().any(|chunk| {
            chunk.valid().contains(|it| ('\u{a0}'..='ÿ').contains(&it) || it > '\u{7ff}')
        })
    };
    match lines.position(|line| str::from_utf8(line).is_err() && (has_utf8 || is_mixed(line))) {
        Some(line) => Err(format!(
            "line {} is not UTF-8, though other text is; save it all as UTF-8",
            line + 1
        )),
        None => Ok(bytes.iter().map(|&byte| latin(byte)).collect()),
    }
}

fn latin(byte: u8) -> char {
    byte.checked_sub(0x80)
        .and_then(|index| WINDOWS.chars().nth(index.into()))
        .unwrap_or(byte.into())
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (units, rest) = bytes.as_chunks();
    let text = char::decode_utf16(units.iter().copied().map(unit)).collect::<Result<_, _>>();
    text.ok()
        .filter(|_| rest.is_empty())
        .ok_or_else(|| "it starts as UTF-16, but is not valid UTF-16".into())
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, String> {
    let (units, rest) = bytes.as_chunks();
    let text = units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect::<Option<_>>();
    text.filter(|_| rest.is_empty())
        .ok_or_else(|| "it starts as UTF-32, but is not valid UTF-32".into())
}
