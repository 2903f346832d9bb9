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

pub fn size(text: &str) -> Result<u64, &'static str> {
    eliminant_check::parse_size(text).ok_or("expected a positive size, such as 500M or 4G")
}
