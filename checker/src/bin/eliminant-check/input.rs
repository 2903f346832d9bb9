//! Reading a file of unknown origin in bounded memory.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use eliminant_certificates::{Certificate, FormatError};

use crate::outcome::Failure;

/// The bytes that tell a certificate from an endless stream of something else.
const OPENING: u64 = 1 << 16;

/// The certificate in a file, and the file's length.
pub fn read(path: &Path, memory: u64) -> Result<(Certificate, u64), Failure> {
    let (mut source, length): (Box<dyn Read>, u64) = if path == Path::new("-") {
        (Box::new(io::stdin()), 0)
    } else {
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        (Box::new(file), length)
    };
    let mut bytes = Vec::new();
    source.by_ref().take(OPENING).read_to_end(&mut bytes)?;
    if let Err(error @ (FormatError::NotACertificate | FormatError::NewerVersion(_))) =
        Certificate::from_bytes(&bytes)
    {
        return Err(Failure::Refused(error.into()));
    }
    // Decoding holds the file and what it says at once, and small records take several times their bytes.
    let limit = memory / 8;
    if length <= limit && bytes.len() as u64 == OPENING {
        source.take((limit + 1).saturating_sub(OPENING)).read_to_end(&mut bytes)?;
    }
    if length.max(bytes.len() as u64) > limit {
        return Err(Failure::TooLong { limit });
    }
    let certificate = Certificate::from_bytes(&bytes).map_err(|e| Failure::Refused(e.into()))?;
    Ok((certificate, bytes.len() as u64))
}

/// A number of bytes, such as `4096`, `500M`, `1.5GB` or `4 GiB`. Units are powers of 1024.
pub fn size(text: &str) -> Result<u64, &'static str> {
    let text = text.trim().to_ascii_uppercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let prefix = unit.strip_suffix("IB").or(unit.strip_suffix('B')).unwrap_or(unit);
    let power = ["", "K", "M", "G", "T"].iter().position(|known| *known == prefix);
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number > 0.0 => {
            Ok((number * 1024f64.powi(power as i32)) as u64)
        }
        _ => Err("expected a positive size, such as 500M or 4G"),
    }
}
