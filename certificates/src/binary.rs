//! The binary form: magic number, version, body, checksum.

use std::io::{self, Write};

use bincode::config::{self, Config};
use bincode::error::{DecodeError, EncodeError};

use crate::error::{FormatError, malformed};
use crate::{Certificate, VERSION};

const MAGIC: &[u8; 8] = b"ELIMCERT";

fn layout() -> impl Config {
    config::standard().with_little_endian().with_fixed_int_encoding()
}

/// Whether the bytes begin as a binary certificate does, however few they are.
pub(crate) fn recognises(bytes: &[u8]) -> bool {
    bytes.iter().zip(MAGIC).all(|(a, b)| a == b)
}

pub(crate) fn read(bytes: &[u8]) -> Result<Certificate, FormatError> {
    let version =
        bytes.get(MAGIC.len()..).and_then(<[u8]>::first_chunk).ok_or(FormatError::Checksum)?;
    // The version comes first because a later one may end differently.
    match u32::from_le_bytes(*version) {
        VERSION => {}
        0 => return Err(malformed("there is no format version 0")),
        newer => return Err(FormatError::NewerVersion(newer.into())),
    }
    let (content, checksum) = bytes.split_last_chunk::<32>().ok_or(FormatError::Checksum)?;
    let body = content.get(MAGIC.len() + version.len()..).ok_or(FormatError::Checksum)?;
    if blake3::hash(content) != *checksum {
        return Err(FormatError::Checksum);
    }
    match bincode::serde::borrow_decode_from_slice(body, layout()) {
        Ok((certificate, length)) if length == body.len() => Ok(certificate),
        Ok(_) => Err(malformed("bytes follow its end")),
        Err(DecodeError::UnexpectedEnd { .. }) => {
            Err(malformed("a length in it runs past its end"))
        }
        Err(DecodeError::OtherString(why)) => Err(malformed(why)),
        Err(other) => Err(malformed(other)),
    }
}

pub(crate) fn write(certificate: &Certificate, out: impl Write) -> io::Result<()> {
    // BLAKE3 is several times faster on long, aligned inputs than on a block at a time.
    let mut out = Checksummed { out, hasher: blake3::Hasher::new(), pending: Vec::new() };
    out.write_all(MAGIC)?;
    out.write_all(&VERSION.to_le_bytes())?;
    bincode::serde::encode_into_std_write(certificate, &mut out, layout()).map_err(|error| {
        match error {
            EncodeError::Io { inner, .. } => inner,
            other => io::Error::other(other),
        }
    })?;
    let Checksummed { mut out, mut hasher, mut pending } = out;
    let checksum = hasher.update(&pending).finalize();
    pending.extend_from_slice(checksum.as_bytes());
    out.write_all(&pending)?;
    out.flush()
}

struct Checksummed<W> {
    out: W,
    hasher: blake3::Hasher,
    pending: Vec<u8>,
}

impl<W: Write> Write for Checksummed<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const PIECE: usize = 1 << 17;
        if self.pending.len() == PIECE {
            self.flush()?;
        }
        let taken = bytes.len().min(PIECE - self.pending.len());
        self.pending.extend_from_slice(&bytes[..taken]);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(&self.pending)?;
        self.hasher.update(&self.pending);
        self.pending.clear();
        Ok(())
    }
}
