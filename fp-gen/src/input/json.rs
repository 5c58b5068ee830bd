//! Reads D from JSON: an object with a field `d`, or an array of such objects or of numbers in
//! strings.

use crate::error::{Error, Result};
use serde_json::value::RawValue;
use std::collections::BTreeMap;

/// The values of D in one JSON value.
pub(super) struct JsonValue<'a> {
    /// The length in bytes of the JSON value's text, with any white space before it.
    pub length: usize,
    /// The text of each D, or an error for a row that has none. A number is not parsed as JSON,
    /// since that would round a long one.
    pub cells: Vec<Result<&'a str>>,
}

/// Returns whether `text` starts as JSON does, and not as a list of numbers in brackets.
pub(super) fn starts(text: &str) -> bool {
    let mut marks = text.chars().filter(|c| !c.is_whitespace());
    matches!((marks.next(), marks.next()), (Some('{'), Some('"')) | (Some('['), Some('{' | '"')))
}

/// Reads the JSON value that `text` starts with.
///
/// # Errors
///
/// Fails if that value is not valid JSON.
pub(super) fn first_value(text: &str) -> Result<JsonValue<'_>> {
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<&RawValue>();
    let value = values.next().transpose().map_err(|error| {
        Error::Malformed(format!("the JSON that starts here is malformed: {error} of it"))
    })?;
    let rows = value.into_iter().flat_map(elements);
    Ok(JsonValue { length: values.byte_offset(), cells: rows.map(d_of).collect() })
}

/// Returns the elements of an array, or the value itself if it is not an array.
fn elements(value: &RawValue) -> Vec<&RawValue> {
    serde_json::from_str(value.get()).unwrap_or_else(|_| vec![value])
}

/// Returns the text of the D in a row: the field `d` or `D` of an object, or else the row itself.
/// Fails unless that is a number or a string.
fn d_of(row: &RawValue) -> Result<&str> {
    let value = match serde_json::from_str::<BTreeMap<String, &RawValue>>(row.get()) {
        Ok(fields) => fields.get("d").or(fields.get("D")).copied(),
        Err(_) => Some(row),
    };
    let is_scalar =
        |text: &&str| text.starts_with(|c: char| c.is_ascii_digit() || "-\"".contains(c));
    value.map(RawValue::get).filter(is_scalar).ok_or_else(|| {
        Error::Malformed(
            "this JSON has a row without a field d that holds a number or a string".into(),
        )
    })
}
