//! The base protocol: headers and JSON bodies. Reading goes on after a malformed message.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

const LENGTH_HEADER: &str = "content-length:";
const LONGEST_HEADER: u64 = 1 << 16;
/// Room for the largest file with every character escaped.
const LONGEST_BODY: u64 = 6 * crate::parse::MAX_FILE_BYTES as u64;

#[derive(Debug)]
pub enum Incoming {
    /// A request or a notification.
    Request(Request),
    Response(Response),
    /// A message that cannot be read, with the error response to send back.
    Malformed(Response),
}

/// The next message, or `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let Some(length) = read_headers(input)? else { return Ok(None) };
    let Some(length) = length.parse().ok().filter(|&length| length <= LONGEST_BODY) else {
        return Ok(Some(unreadable(format!("`{length}` is no usable Content-Length"))));
    };
    let mut body = Vec::new();
    let complete = input.take(length).read_to_end(&mut body)? as u64 == length;
    Ok(complete.then(|| decode(&body)))
}

pub fn write(output: &mut impl Write, body: &str) -> io::Result<()> {
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

/// The stated length of the next body. The header is looked for anywhere in a line, since what is
/// left of a broken message comes before it with no line break.
fn read_headers(input: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut length = None;
    let mut bytes = Vec::new();
    loop {
        bytes.clear();
        if input.take(LONGEST_HEADER).read_until(b'\n', &mut bytes)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&bytes).to_ascii_lowercase();
        if let Some((_, value)) = line.rsplit_once(LENGTH_HEADER) {
            length = Some(value.trim().to_owned());
        } else if line.trim().is_empty() && length.is_some() {
            return Ok(length);
        }
    }
}

/// Broken characters are replaced and not refused: after a lost edit, the server's text would
/// differ from the editor's for good.
fn decode(body: &[u8]) -> Incoming {
    let body = String::from_utf8_lossy(body);
    let parsed = serde_json::from_str::<Value>(&body)
        .or_else(|_| serde_json::from_str(&replace_lone_surrogates(&body)));
    let message = match parsed {
        Ok(message) => message,
        Err(error) => return unreadable(format!("the message is not JSON: {error}")),
    };
    let id = message.get("id").and_then(|id| serde_json::from_value(id.clone()).ok());
    let is_response = message.get("method").is_none() && id.is_some();
    let incoming = if is_response {
        serde_json::from_value(with_result(message)).map(Incoming::Response)
    } else {
        serde_json::from_value(message).map(Incoming::Request)
    };
    incoming.unwrap_or_else(|error| {
        let id = id.filter(|_| !is_response).unwrap_or(Id::Null);
        let error = Error { message: error.to_string().into(), ..Error::invalid_request() };
        Incoming::Malformed(Response::from_error(id, error))
    })
}

/// Some clients leave out a null result.
fn with_result(mut response: Value) -> Value {
    if response.get("result").is_none() && response.get("error").is_none() {
        response["result"] = Value::Null;
    }
    response
}

fn unreadable(message: String) -> Incoming {
    let error = Error { message: message.into(), ..Error::parse_error() };
    Incoming::Malformed(Response::from_error(Id::Null, error))
}

/// U+FFFD is as long as a surrogate, so positions stay right.
fn replace_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut repaired = String::with_capacity(json.len());
    let mut rest = json;
    while let Some(escape) = rest.find('\\') {
        repaired.push_str(&rest[..escape]);
        rest = &rest[escape..];
        let (length, replacement) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (12, None),
            (Some(0xD800..0xE000), _) => (6, Some("\u{FFFD}")),
            _ if rest.starts_with("\\\\") => (2, None),
            _ => (1, None),
        };
        repaired.push_str(replacement.unwrap_or(&rest[..length]));
        rest = &rest[length..];
    }
    repaired + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_lone_surrogates_are_replaced() {
        let repaired = replace_lone_surrogates(r#""\ud835\udd38 \ud835 \\ud835 \udd38\n""#);
        let text: String = serde_json::from_str(&repaired).unwrap();
        assert_eq!(text, "𝔸 \u{FFFD} \\ud835 \u{FFFD}\n");
    }

    #[test]
    fn a_body_cut_short_ends_the_input() {
        assert!(read(&mut &b"Content-Length: 10\r\n\r\n{}"[..]).unwrap().is_none());
    }
}
