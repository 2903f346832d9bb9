//! The JSON form, which holds the same contents for people and scripts to read.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, BufWriter, Write};

use serde::de::{self, SeqAccess, Visitor};
use serde::ser::{self, SerializeSeq};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::ser::Formatter;

use crate::error::{FormatError, malformed};
use crate::wire::{list, relay};
use crate::{Certificate, Integer, Polynomial, Terms, VERSION};

const FORMAT: &str = "eliminant-certificate";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Document<C> {
    format: Cow<'static, str>,
    version: u32,
    certificate: C,
}

/// What every version has, so that a newer file is told from a broken one.
#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u64>,
}

pub(crate) fn read(bytes: &[u8]) -> Result<Certificate, FormatError> {
    let text = utf8(bytes);
    if !text.trim_ascii_start().starts_with(b"{") {
        return Err(FormatError::NotACertificate);
    }
    let header: Header = serde_json::from_slice(&text).map_err(malformed)?;
    match header.version {
        _ if header.format.as_deref() != Some(FORMAT) => Err(FormatError::NotACertificate),
        Some(newer) if newer > VERSION.into() => Err(FormatError::NewerVersion(newer)),
        Some(0) => Err(malformed("there is no format version 0")),
        _ => Ok(serde_json::from_slice::<Document<_>>(&text).map_err(malformed)?.certificate),
    }
}

/// Editors and shells on Windows add a byte-order mark, or save as UTF-16.
fn utf8(bytes: &[u8]) -> Cow<'_, [u8]> {
    let (units, decode): (_, fn([u8; 2]) -> u16) = match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => return rest.into(),
        [0xff, 0xfe, rest @ ..] => (rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => (rest, u16::from_be_bytes),
        [b'{', 0, ..] => (bytes, u16::from_le_bytes),
        [0, b'{', ..] => (bytes, u16::from_be_bytes),
        _ => return bytes.into(),
    };
    let units: Vec<u16> = units.as_chunks().0.iter().map(|&unit| decode(unit)).collect();
    String::from_utf16_lossy(&units).into_bytes().into()
}

pub(crate) fn write(certificate: &Certificate, out: &mut dyn Write) -> io::Result<()> {
    // Not generic, so that it is compiled here, where the inlining is best.
    let mut out = BufWriter::with_capacity(1 << 16, out);
    let document = Document { format: FORMAT.into(), version: VERSION, certificate };
    document.serialize(&mut serde_json::Serializer::with_formatter(&mut out, FieldPerLine(0)))?;
    out.write_all(b"\n")?;
    out.flush()
}

/// Indents objects and keeps lists on one line: a line per exponent would be unreadable.
struct FieldPerLine(usize);

impl Formatter for FieldPerLine {
    fn begin_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.0 += 1;
        out.write_all(b"{")
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        write!(out, "{}\n{}", if first { "" } else { "," }, "  ".repeat(self.0))
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.0 -= 1;
        write!(out, "\n{}}}", "  ".repeat(self.0))
    }
}

pub(crate) fn write_polynomial<S: Serializer>(
    polynomial: &Polynomial,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Plain<'a> {
        variables: &'a [String],
        #[serde(serialize_with = "write_terms")]
        terms: &'a Polynomial,
    }
    Plain { variables: polynomial.variables(), terms: polynomial }.serialize(serializer)
}

fn write_terms<S: Serializer>(polynomial: &&Polynomial, serializer: S) -> Result<S::Ok, S::Error> {
    let mut terms = serializer.serialize_seq(None)?;
    for block in polynomial.blocks() {
        block
            .map_err(ser::Error::custom)?
            .iter()
            .try_for_each(|term| terms.serialize_element(&term))?;
    }
    terms.end()
}

pub(crate) fn read_polynomial<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Polynomial, D::Error> {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Plain {
        #[serde(deserialize_with = "list")]
        variables: Vec<String>,
        #[serde(deserialize_with = "read_terms")]
        terms: Terms,
    }
    let Plain { variables, terms } = Plain::deserialize(deserializer)?;
    Polynomial::from_terms(variables, terms.iter()).map_err(relay)
}

fn read_terms<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Terms, D::Error> {
    struct Flatten;

    impl<'de> Visitor<'de> for Flatten {
        type Value = Terms;

        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            f.write_str("a list of terms, each [\"coefficient\", [exponents]]")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Terms, A::Error> {
            let mut terms = Terms::default();
            while let Some((coefficient, exponents)) = list.next_element::<(Integer, Vec<u32>)>()? {
                if terms.coefficients.is_empty() {
                    terms.variables = exponents.len();
                } else if exponents.len() != terms.variables {
                    return Err(de::Error::custom(format!(
                        "a term has {} exponents, and the first has {}",
                        exponents.len(),
                        terms.variables
                    )));
                }
                terms.coefficients.push(coefficient);
                terms.exponents.extend(exponents);
            }
            Ok(terms)
        }
    }

    deserializer.deserialize_seq(Flatten)
}
