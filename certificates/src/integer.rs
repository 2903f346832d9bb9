//! Integers of any size, as they are stored: zigzag varints in binary, decimal strings in JSON.

use std::fmt;
use std::str::FromStr;

use num_bigint::{BigInt, BigUint, Sign};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::error::{FormatError, malformed};
use crate::limits;
use crate::wire::{Bytes, Text};

/// An integer of any size. Build it with `From`, so that equal values compare equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Integer {
    /// One that fits in a word.
    Small(i64),
    /// One that does not.
    Big(Box<BigInt>),
}

impl From<i64> for Integer {
    fn from(value: i64) -> Self {
        Self::Small(value)
    }
}

impl From<BigInt> for Integer {
    fn from(value: BigInt) -> Self {
        i64::try_from(&value).map_or_else(|_| Self::Big(Box::new(value)), Self::Small)
    }
}

impl From<&Integer> for BigInt {
    fn from(value: &Integer) -> Self {
        match value {
            Integer::Small(small) => Self::from(*small),
            Integer::Big(big) => (**big).clone(),
        }
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Small(small) => small.fmt(f),
            Self::Big(big) => big.fmt(f),
        }
    }
}

impl FromStr for Integer {
    type Err = FormatError;

    fn from_str(text: &str) -> Result<Self, FormatError> {
        if let Ok(small) = text.parse() {
            return Ok(Self::Small(small));
        }
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        // A digit is over three bits, and parsing is quadratic: refuse before it starts.
        if digits.len() as u64 * 3 > limits::INTEGER_BITS {
            return Err(too_long());
        }
        match BigInt::from_str(text) {
            Ok(big) if digits.bytes().all(|b| b.is_ascii_digit()) => Self::within_limit(big),
            _ => Err(malformed(format!(
                "{:?} is not an integer",
                text.chars().take(40).collect::<String>()
            ))),
        }
    }
}

fn too_long() -> FormatError {
    malformed(format!("an integer is past the limit of {} bits", limits::INTEGER_BITS))
}

impl Integer {
    fn within_limit(big: BigInt) -> Result<Self, FormatError> {
        if big.bits() > limits::INTEGER_BITS { Err(too_long()) } else { Ok(big.into()) }
    }

    pub(crate) fn encode(&self, out: &mut Vec<u8>) {
        match self {
            Self::Small(small) => write_varint(((small << 1) ^ (small >> 63)) as u64, out),
            Self::Big(big) => {
                let zigzag = (big.magnitude() << 1u8) - u8::from(big.sign() == Sign::Minus);
                let digits = zigzag.to_radix_le(128);
                let last = digits.len() - 1;
                out.extend(digits.iter().enumerate().map(|(i, d)| d | u8::from(i < last) << 7));
            }
        }
    }

    #[inline]
    pub(crate) fn decode(bytes: &mut &[u8]) -> Result<Self, FormatError> {
        match read_varint(bytes) {
            Some(zigzag) => Ok(Self::Small((zigzag >> 1) as i64 ^ -((zigzag & 1) as i64))),
            None => Self::decode_big(bytes),
        }
    }

    #[cold]
    fn decode_big(bytes: &mut &[u8]) -> Result<Self, FormatError> {
        let last = bytes.iter().position(|byte| byte & 0x80 == 0);
        let (varint, rest) =
            bytes.split_at(1 + last.ok_or_else(|| malformed("an integer is cut short"))?);
        if varint.len() as u64 > limits::INTEGER_BITS / 7 + 2 {
            return Err(too_long());
        }
        *bytes = rest;
        let digits: Vec<u8> = varint.iter().map(|byte| byte & 0x7f).collect();
        let half = BigInt::from(BigUint::from_radix_le(&digits, 128).unwrap_or_default() >> 1u8);
        Self::within_limit(if digits[0] & 1 == 0 { half } else { !half })
    }
}

/// Seven bits to a byte, lowest first; the top bit says that more follow.
pub(crate) fn write_varint(mut value: u64, out: &mut Vec<u8>) {
    while value >= 0x80 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    out.push(value as u8);
}

/// Takes one varint off the front, unless it is cut short or does not fit in 64 bits.
#[inline]
pub(crate) fn read_varint(bytes: &mut &[u8]) -> Option<u64> {
    let mut value = 0;
    for (i, &byte) in bytes.iter().take(10).enumerate() {
        value |= u64::from(byte & 0x7f) << (7 * i);
        if byte < 0x80 && (i < 9 || byte < 2) {
            *bytes = &bytes[i + 1..];
            return Some(value);
        } else if byte < 0x80 {
            break;
        }
    }
    None
}

impl Serialize for Integer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            return serializer.collect_str(self);
        }
        let mut bytes = Vec::new();
        self.encode(&mut bytes);
        serializer.serialize_bytes(&bytes)
    }
}

impl<'de> Deserialize<'de> for Integer {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let integer = if deserializer.is_human_readable() {
            Text::deserialize(deserializer)?.0.parse()
        } else {
            let mut bytes = Bytes::deserialize(deserializer)?.0;
            let integer = Self::decode(&mut bytes);
            if bytes.is_empty() {
                integer
            } else {
                integer.and(Err(malformed("bytes follow an integer")))
            }
        };
        integer.map_err(crate::wire::relay::<D::Error>)
    }
}
