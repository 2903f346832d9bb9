//! Certificates as files.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use eliminant_certificates::{Certificate, FormatError};

use super::{Cause, Context, Fault, Result};

// TEMPORARY: `cx` becomes `&Context` when no caller gives a number.
pub trait Bound {
    fn bound(self) -> u64;
}
impl Bound for u64 {
    fn bound(self) -> u64 {
        self
    }
}
impl Bound for &Context<'_> {
    fn bound(self) -> u64 {
        self.max_memory()
    }
}

/// Reads a certificate in either form from a file, or from standard input for `-`, judging no
/// mathematics. One that would need more than `max_memory` bytes is refused.
pub fn read_certificate(path: impl AsRef<Path>, cx: impl Bound) -> Result<Certificate> {
    let max_memory = cx.bound();
    let path = path.as_ref();
    let is_stdin = path == Path::new("-");
    let place = if is_stdin { "standard input".into() } else { path.display().to_string() };
    let failed = |source| Fault::io(place.clone(), source);
    let refused = |why: FormatError| Cause::Syntax.fault(format!("{place}: {why}"));
    let too_large = || {
        Cause::Memory.fault(format!(
            "{place} is too large to read within the memory limit; raise --max-memory"
        ))
    };
    // What a file says can take several times its own size in memory.
    let limit = max_memory / 8;

    let (mut source, size): (Box<dyn Read>, _) = if is_stdin {
        (Box::new(std::io::stdin().lock()), 0)
    } else {
        let file = File::open(path).map_err(failed)?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        (Box::new(file), size)
    };
    // The start tells another kind of file, so an endless one is not read on.
    let mut bytes = Vec::new();
    source.by_ref().take(1 << 16).read_to_end(&mut bytes).map_err(failed)?;
    if let Err(why @ FormatError::NotACertificate) = Certificate::from_bytes(&bytes) {
        return Err(refused(why));
    }
    if size > limit {
        return Err(too_large());
    }
    bytes.reserve(size as usize);
    source.take(limit).read_to_end(&mut bytes).map_err(failed)?;
    if bytes.len() as u64 > limit {
        return Err(too_large());
    }
    Certificate::from_bytes(&bytes).map_err(refused)
}
